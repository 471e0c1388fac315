//! A case's tables as C arrays. Each ends where its allocation does, so that AddressSanitizer sees
//! a read past a terminator or a count.

use std::cell::Cell;
use std::ffi::c_void;

use slotshim::ffi::{PySlot, PySlot_END};
use slotshim::internals::slots::{LegacySlot, Table};

use super::case::{Case, Link, Slot, Value};

/// Each table without a terminator, then with one.
type Arrays<T> = Vec<[Box<[Cell<T>]>; 2]>;

pub struct Memory {
    root: Link,
    modern: Arrays<PySlot>,
    legacy: Arrays<LegacySlot>,
}

fn allocate<T: Copy>(tables: &[Vec<Slot>], end: T) -> Arrays<T> {
    let array = |length| vec![Cell::new(end); length].into();
    tables.iter().map(|table| [array(table.len()), array(table.len() + 1)]).collect()
}

fn fill<T>(arrays: &Arrays<T>, tables: &[Vec<Slot>], convert: impl Fn(&Slot) -> T) {
    for (forms, table) in arrays.iter().zip(tables) {
        for (place, slot) in forms.iter().flat_map(|array| array.iter().zip(table)) {
            place.set(convert(slot));
        }
    }
}

fn start<T>(arrays: &Arrays<T>, link: Link) -> *mut c_void {
    let [bare, terminated] = &arrays[link.table];
    let array = link.count.map_or(&terminated[..], |count| &bare[bare.len() - count..]);
    array.as_ptr().cast_mut().cast()
}

impl Memory {
    pub fn new(case: &Case) -> Self {
        let [modern, legacy] = &case.tables;
        let memory = Self {
            root: case.root,
            modern: allocate(modern, PySlot_END()),
            legacy: allocate(legacy, LegacySlot::END),
        };
        fill(&memory.modern, modern, |slot| {
            let mut written =
                PySlot { sl_id: slot.id as u16, sl_flags: slot.flags, ..PySlot_END() };
            written.anon1.sl_reserved = slot.length;
            written.anon2.sl_ptr = memory.address(slot.value);
            written
        });
        fill(&memory.legacy, legacy, |slot| LegacySlot {
            id: slot.id,
            value: memory.address(slot.value),
        });
        memory
    }

    fn address(&self, value: Value) -> *mut c_void {
        match value {
            Value::Word(word) => word as *mut c_void,
            Value::Table(link) if link.legacy => start(&self.legacy, link),
            Value::Table(link) => start(&self.modern, link),
        }
    }

    /// Valid while `self` is.
    pub fn root(&self) -> Table {
        let start = self.address(Value::Table(self.root));
        // SAFETY: each link leads to an array of its kind, with its count or a terminator.
        unsafe {
            if self.root.legacy {
                Table::legacy(start.cast(), None)
            } else {
                Table::new(start.cast(), self.root.count)
            }
        }
    }
}
