//! Flattens nested slot tables into the entries that take effect.

use core::ffi::c_void;

use super::array::{Table, Written};
use super::table::{Data, Id, Kind};
use crate::abi::slot::{
    PySlot_INTPTR, PySlot_OPTIONAL, PySlot_STATIC, SlotShim_HAS_FALLBACK, SlotShim_SIZED_ARRAY,
    SlotShim_SKIP_IF_NULL,
};

/// The outermost table and four nested ones, as in 3.15.
pub const MAX_DEPTH: u8 = 5;
const MAX_ENTRIES: u32 = 1 << 20;

const CPYTHON_FLAGS: u16 = PySlot_OPTIONAL | PySlot_STATIC | PySlot_INTPTR;
const ALL_FLAGS: u16 =
    CPYTHON_FLAGS | SlotShim_HAS_FALLBACK | SlotShim_SKIP_IF_NULL | SlotShim_SIZED_ARRAY;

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
    let in_module_def = table.is_legacy() && dialect.kind == Kind::Module;
    Walk { dialect, in_module_def, budget: MAX_ENTRIES, visit }.table(table, 1)
}

struct Walk<'a, 'b> {
    dialect: Dialect,
    /// Whether the outermost table is the `m_slots` of a `PyModuleDef`, where all must be static.
    in_module_def: bool,
    /// How many more entries may be read.
    budget: u32,
    visit: &'a mut Visitor<'b>,
}

/// Where the walk is in relation to a block of `SlotShim_HAS_FALLBACK` slots.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    Outside,
    /// Every slot of the block so far was passed over.
    Searching,
    /// One slot has been taken, so the rest of the block is left out.
    Satisfied,
}

impl Walk<'_, '_> {
    fn fault(&mut self, problem: Problem, number: i32) -> Result<(), Stop> {
        (self.visit)(Err(Fault(problem, number)))
    }

    fn table(&mut self, table: Table, depth: u8) -> Result<(), Stop> {
        let (mut block, mut last_number) = (Block::Outside, 0);
        // SAFETY: the loop below ends at the entry that ends the table.
        for mut slot in (0..).map_while(|index| unsafe { table.get(index) }) {
            if !self.dialect.extras {
                // 3.15 ignores the flags that it has not assigned.
                slot.flags &= CPYTHON_FLAGS;
            }
            if slot.number == 0 {
                match (slot.has(PySlot_OPTIONAL), self.dialect.extras, table.has_length()) {
                    // `SlotShim_OPTIONAL_END` closes a block, and not the table.
                    (true, true, _) => {}
                    (true, false, _) => return self.fault(Problem::OptionalEnd, 0),
                    (false, _, true) => return self.fault(Problem::EndInSizedArray, 0),
                    (false, _, false) => break,
                }
            }
            self.count(slot)?;
            let is_satisfied =
                block == Block::Satisfied || (slot.number != 0 && self.take(slot, table, depth)?);
            block = match (slot.has(SlotShim_HAS_FALLBACK), is_satisfied) {
                (false, _) => Block::Outside,
                (true, false) => Block::Searching,
                (true, true) => Block::Satisfied,
            };
            last_number = slot.number;
        }
        match block {
            Block::Outside => Ok(()),
            _ => self.fault(Problem::OpenFallback, last_number),
        }
    }

    /// Ends the walk at the limit of entries, even if the visitor would go on.
    fn count(&mut self, slot: Written) -> Result<(), Stop> {
        if self.budget == 0 {
            self.fault(Problem::TooMany, slot.number)?;
            return Err(Stop);
        }
        self.budget -= 1;
        Ok(())
    }

    /// Visits one slot, or its fault, or the table that it nests. Returns false if the slot's flags
    /// let it be passed over.
    fn take(&mut self, slot: Written, table: Table, depth: u8) -> Result<bool, Stop> {
        let id = self.identify(slot.number, table);
        let holds_bits = id.is_ok_and(|id| id.rule().data == Data::Bits);
        let value = if holds_bits { slot.bits() } else { slot.word() };
        if (slot.has(SlotShim_SKIP_IF_NULL) && value.is_null())
            || (id.is_err() && slot.has(PySlot_OPTIONAL | SlotShim_HAS_FALLBACK))
        {
            return Ok(false);
        }
        let entry = id.and_then(|id| check_flags(id, slot)).map(|id| Entry {
            id,
            value,
            length: slot.has(SlotShim_SIZED_ARRAY).then_some(slot.length),
            is_static: slot.has(PySlot_STATIC) || table.is_legacy(),
        });
        match entry {
            Err(problem) => self.fault(problem, slot.number)?,
            Ok(entry) if matches!(entry.id.rule().data, Data::Slots | Data::LegacySlots) => {
                self.descend(entry, depth)?
            }
            Ok(entry) => (self.visit)(Ok(entry))?,
        }
        Ok(true)
    }

    fn identify(&self, number: i32, table: Table) -> Result<Id, Problem> {
        let Dialect { kind, extras, unsupported } = self.dialect;
        let id = Id::resolve(number, kind).ok_or(Problem::Unknown)?;
        if id == Id::tp_custom_slots && !extras {
            Err(Problem::Unknown)
        } else if ![kind, Kind::Either].contains(&id.rule().kind) {
            Err(Problem::WrongKind)
        } else if Some(id) == unsupported && !table.is_legacy() {
            // A legacy table cannot mark a slot optional, so its reader decides.
            Err(Problem::Unsupported)
        } else {
            Ok(id)
        }
    }

    fn descend(&mut self, entry: Entry, depth: u8) -> Result<(), Stop> {
        if entry.value.is_null() {
            return Ok(());
        } else if self.in_module_def && !entry.is_static {
            return self.fault(Problem::NotStatic, entry.id.number());
        } else if depth == MAX_DEPTH {
            return self.fault(Problem::TooDeep, entry.id.number());
        }
        let length = entry.length.map(|length| length as usize);
        // SAFETY: the outer table promises that the value is what its ID and flags say.
        let nested = unsafe {
            match entry.id.rule().data {
                Data::LegacySlots => Table::legacy(entry.value.cast(), length),
                _ => Table::new(entry.value.cast(), length),
            }
        };
        self.table(nested, depth + 1)
    }
}

fn check_flags(id: Id, slot: Written) -> Result<Id, Problem> {
    if slot.has(!ALL_FLAGS) {
        Err(Problem::UnknownFlags)
    } else if slot.has(SlotShim_SIZED_ARRAY) && !id.rule().data.is_array() {
        Err(Problem::NotAnArray)
    } else {
        Ok(id)
    }
}
