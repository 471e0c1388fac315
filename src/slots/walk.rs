//! Flattens nested slot tables into the entries that take effect.

use core::ffi::c_void;

use super::abi::{LegacySlot, PySlot, flag};
use super::table::{Data, Id, Kind};

/// The outermost table and four nested ones, as in 3.15.
const MAX_DEPTH: u8 = 5;
const MAX_ENTRIES: u32 = 1 << 20;

#[derive(Clone, Copy)]
pub struct Table {
    start: *const c_void,
    /// `None` for a terminated table.
    length: Option<usize>,
    legacy: bool,
}

impl Table {
    /// # Safety
    /// For as long as the value is used, `start` is NULL or an array of that length (or terminated),
    /// and the value of each slot is what its ID and flags say.
    pub unsafe fn new(start: *const PySlot, length: Option<usize>) -> Self {
        Self { start: start.cast(), length, legacy: false }
    }

    /// # Safety
    /// As for `new`.
    pub unsafe fn legacy(start: *const LegacySlot) -> Self {
        Self { start: start.cast(), length: None, legacy: true }
    }

    pub fn is_legacy(self) -> bool {
        self.legacy
    }

    /// The ID and the rest of the entry at `index`.
    ///
    /// # Safety
    /// No entry before `index` ends the table.
    unsafe fn get(self, index: usize) -> Option<(i32, PySlot)> {
        if self.start.is_null() || self.length == Some(index) {
            return None;
        }
        if !self.legacy {
            // SAFETY: the index is in the array.
            let slot = unsafe { *self.start.cast::<PySlot>().add(index) };
            return Some((slot.id.into(), slot));
        }
        // SAFETY: the index is in the array.
        let slot = unsafe { *self.start.cast::<LegacySlot>().add(index) };
        let value = super::abi::Value { word: slot.value };
        Some((slot.id, PySlot { id: 0, flags: flag::INTPTR, length: 0, value }))
    }
}

/// How to read a definition.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub kind: Kind,
    /// The flags and slots that only the `SlotShim_` functions take.
    pub extras: bool,
    /// A slot that the running version cannot honour.
    pub unsupported: Option<Id>,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub id: Id,
    pub value: *mut c_void,
    /// The number of elements, if the value is an array without a terminator.
    pub length: Option<u32>,
    /// Marked static, or from a legacy table, which cannot say.
    pub is_static: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    Unknown,
    WrongKind,
    Unsupported,
    TooDeep,
    TooMany,
    OptionalEnd,
    EndInSizedArray,
    OpenFallback,
    UnknownFlags,
    NotAnArray,
    NotStatic,
    Null,
    Repeated,
}

/// A problem with the slot that has this number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault(pub Problem, pub i32);

/// Why a walk ended early. The visitor keeps the reason.
pub struct Stop;

/// Takes each entry or fault in order. After a fault it may let the walk go on past that entry.
pub type Visitor<'a> = dyn FnMut(Result<Entry, Fault>) -> Result<(), Stop> + 'a;

pub fn walk(table: Table, dialect: Dialect, visit: &mut Visitor<'_>) -> Result<(), Stop> {
    let in_module_def = table.legacy && dialect.kind == Kind::Module;
    Walk { dialect, in_module_def, budget: MAX_ENTRIES, visit }.table(table, 1)
}

struct Walk<'a, 'b> {
    dialect: Dialect,
    in_module_def: bool,
    budget: u32,
    visit: &'a mut Visitor<'b>,
}

/// Where the walk is in relation to a `HAS_FALLBACK` block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    Outside,
    Searching,
    Satisfied,
}

impl Walk<'_, '_> {
    fn fault(&mut self, problem: Problem, number: i32) -> Result<(), Stop> {
        (self.visit)(Err(Fault(problem, number)))
    }

    fn table(&mut self, table: Table, depth: u8) -> Result<(), Stop> {
        let (mut block, mut previous) = (Block::Outside, 0);
        let known_flags = if self.dialect.extras { u16::MAX } else { flag::CPYTHON };
        let mut index = 0;
        // SAFETY: the loop breaks at the entry that ends the table.
        while let Some((number, mut slot)) = unsafe { table.get(index) } {
            index += 1;
            slot.flags &= known_flags;
            if number == 0 {
                match (slot.flags & flag::OPTIONAL != 0, self.dialect.extras, table.length) {
                    (true, true, _) => {}
                    (true, false, _) => return self.fault(Problem::OptionalEnd, 0),
                    (false, _, Some(_)) => return self.fault(Problem::EndInSizedArray, 0),
                    (false, _, None) => break,
                }
            }
            if self.budget == 0 {
                self.fault(Problem::TooMany, number)?;
                return Err(Stop);
            }
            self.budget -= 1;

            if let (Block::Outside, Some(entry)) = (block, self.plain(number, slot, table)) {
                (self.visit)(Ok(entry))?;
                continue;
            }
            let taken = block == Block::Satisfied
                || (number != 0 && self.slot(number, slot, table, depth)?);
            block = match (slot.flags & flag::HAS_FALLBACK != 0, taken) {
                (false, _) => Block::Outside,
                (true, false) => Block::Searching,
                (true, true) => Block::Satisfied,
            };
            previous = number;
        }
        if block == Block::Outside { Ok(()) } else { self.fault(Problem::OpenFallback, previous) }
    }

    /// A short cut for what `slot` would make of most entries.
    #[inline(always)]
    fn plain(&self, number: i32, slot: PySlot, table: Table) -> Option<Entry> {
        let id = Id::resolve(number, self.dialect.kind)?;
        let rule = id.rule();
        if slot.flags > flag::CPYTHON
            || rule.kind != self.dialect.kind
            || !rule.data.is_plain()
            || Some(id) == self.dialect.unsupported
        {
            return None;
        }
        Some(Entry {
            id,
            // SAFETY: such a slot holds a word.
            value: unsafe { slot.value.word },
            length: None,
            is_static: table.legacy || slot.flags & flag::STATIC != 0,
        })
    }

    /// Applies one slot. False if it was passed over.
    #[inline(never)]
    fn slot(&mut self, number: i32, slot: PySlot, table: Table, depth: u8) -> Result<bool, Stop> {
        let has = |flags: u16| slot.flags & flags != 0;
        let identity = self.identify(number, table);
        // SAFETY: the ID and flags say which member was written, and any bits are a valid word.
        let value = unsafe {
            match identity {
                Ok((_, Data::Bits)) if !has(flag::INTPTR) => {
                    slot.value.bits as usize as *mut c_void
                }
                _ => slot.value.word,
            }
        };
        let is_static = has(flag::STATIC) || table.legacy;
        let problem = match identity {
            _ if has(flag::SKIP_IF_NULL) && value.is_null() => return Ok(false),
            Err(_) if has(flag::OPTIONAL | flag::HAS_FALLBACK) => return Ok(false),
            Err(problem) => problem,
            Ok(_) if has(!flag::ALL) => Problem::UnknownFlags,
            Ok((_, data)) if has(flag::SIZED_ARRAY) && !data.is_array() => Problem::NotAnArray,
            Ok((id, data)) => {
                let entry = Entry {
                    id,
                    value,
                    length: has(flag::SIZED_ARRAY).then_some(slot.length),
                    is_static,
                };
                match data {
                    Data::Slots | Data::LegacySlots => {
                        self.descend(number, entry, data == Data::LegacySlots, depth)?
                    }
                    _ => (self.visit)(Ok(entry))?,
                }
                return Ok(true);
            }
        };
        self.fault(problem, number).map(|()| true)
    }

    fn identify(&self, number: i32, table: Table) -> Result<(Id, Data), Problem> {
        let Dialect { kind, extras, unsupported } = self.dialect;
        let Some(id) = Id::resolve(number, kind) else { return Err(Problem::Unknown) };
        let rule = id.rule();
        if id == Id::tp_custom_slots && !extras {
            Err(Problem::Unknown)
        } else if rule.kind != kind && rule.kind != Kind::Either {
            Err(Problem::WrongKind)
        } else if Some(id) == unsupported && !table.legacy {
            // A legacy table cannot mark a slot optional, so its reader decides.
            Err(Problem::Unsupported)
        } else {
            Ok((id, rule.data))
        }
    }

    fn descend(&mut self, number: i32, entry: Entry, legacy: bool, depth: u8) -> Result<(), Stop> {
        if entry.value.is_null() {
            Ok(())
        } else if self.in_module_def && !entry.is_static {
            self.fault(Problem::NotStatic, number)
        } else if depth == MAX_DEPTH {
            self.fault(Problem::TooDeep, number)
        } else {
            let length = entry.length.map(|length| length as usize);
            self.table(Table { start: entry.value, length, legacy }, depth + 1)
        }
    }
}
