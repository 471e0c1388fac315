//! PEP 697's arithmetic and decision tree, on plain numbers.

#![forbid(unsafe_code)]

pub mod hidden;
mod max_align;
#[cfg(test)]
mod tests;

pub use max_align::ALIGN;

pub const WORD: usize = size_of::<usize>();

/// The largest size accepted. It leaves room for what subclasses and the allocator add, which
/// CPython sums without checking.
pub const MAX_SIZE: usize = isize::MAX as usize - (1 << 20);

/// Rounds up to `ALIGN`. `size` is at most `isize::MAX`, so the sum does not wrap.
pub const fn align(size: usize) -> usize {
    (size + (ALIGN - 1)) & !(ALIGN - 1)
}

/// The instance size that a definition asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Inherit,
    Total(usize),
    Extra(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub size: Size,
    pub item_size: usize,
    pub items_at_end: bool,
}

/// The instances of a class, existing or planned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// `tp_basicsize`.
    pub size: usize,
    /// `tp_itemsize`.
    pub item_size: usize,
    pub items_at_end: bool,
    /// How many of the last bytes of `size` hold pointers that the author did not declare.
    pub hidden: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutError {
    Overflow,
    BaseItemsNotAtEnd,
    ItemSizeWithExtra,
    NoRoomForWeaklist,
}

impl Request {
    /// The layout of a class with this request and that base.
    pub fn on(self, base: Layout) -> Result<Layout, LayoutError> {
        let items_at_end = self.items_at_end || base.items_at_end;
        let (size, hidden) = match self.size {
            Size::Inherit => (base.size, base.hidden),
            Size::Total(total) => (total, 0),
            Size::Extra(_) if self.item_size > 0 => return Err(LayoutError::ItemSizeWithExtra),
            Size::Extra(_) if base.item_size > 0 && !items_at_end => {
                return Err(LayoutError::BaseItemsNotAtEnd);
            }
            Size::Extra(extra) => (align(base.size).saturating_add(align(within_limit(extra)?)), 0),
        };
        let item_size = if self.item_size > 0 { self.item_size } else { base.item_size };
        Ok(Layout {
            size: within_limit(size)?,
            item_size: within_limit(item_size)?,
            items_at_end,
            hidden,
        })
    }
}

impl Layout {
    /// The size that the class would have on an interpreter that manages pointers itself.
    pub const fn declared_size(self) -> usize {
        self.size.saturating_sub(self.hidden)
    }

    /// Whether the word at `offset` lies before the end of what the author declared.
    pub const fn holds_word_at(self, offset: isize) -> bool {
        offset.saturating_add(WORD as isize) <= self.declared_size() as isize
    }
}

/// `PyType_GetTypeDataSize`, from a class's declared size and its base's whole size.
pub const fn data_size(declared_size: usize, base_size: usize) -> usize {
    declared_size.saturating_sub(align(base_size))
}

const fn within_limit(size: usize) -> Result<usize, LayoutError> {
    if size <= MAX_SIZE { Ok(size) } else { Err(LayoutError::Overflow) }
}
