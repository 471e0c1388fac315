//! A graph of slot tables, and how any string of bytes describes one.

use slotshim::internals::slots::Kind;

pub const OPTIONAL: u16 = 1;
pub const STATIC: u16 = 2;
pub const HAS_FALLBACK: u16 = 0x2000;
pub const SKIP_IF_NULL: u16 = 0x4000;
pub const SIZED_ARRAY: u16 = 0x8000;

pub const SUBSLOTS: i32 = 92;
pub const TP_SLOTS: i32 = 93;
pub const MOD_SLOTS: i32 = 94;
pub const CUSTOM_SLOTS: i32 = 0xFEC8;

/// Long chains need more tables than the reader's depth limit.
const TABLES: usize = 6;
const LONGEST: usize = 7;

/// A table with its terminator, or that many of its last entries without one.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub legacy: bool,
    pub table: usize,
    pub count: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum Value {
    Word(usize),
    Table(Link),
}

/// In a legacy table, the flags and the length are 0.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub id: i32,
    pub flags: u16,
    pub length: u32,
    pub value: Value,
}

#[derive(Debug)]
pub struct Case {
    pub kind: Kind,
    pub extras: bool,
    pub unsupported: Option<i32>,
    /// Whether the visitor lets the walk go on after a fault.
    pub goes_on: bool,
    pub root: Link,
    /// The `PySlot` tables, then the legacy ones.
    pub tables: [Vec<Vec<Slot>>; 2],
}

/// Gives zeros once the bytes run out.
struct Bytes<'a>(&'a [u8]);

impl Bytes<'_> {
    fn below(&mut self, limit: usize) -> usize {
        let (first, rest) = self.0.split_first().unwrap_or((&0, &[]));
        self.0 = rest;
        usize::from(*first) % limit
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    fn number(&mut self, bytes: usize) -> usize {
        (0..bytes).fold(0, |sum, _| (sum << 8) | self.below(256))
    }

    fn id(&mut self, legacy: bool) -> i32 {
        match self.below(16) {
            0..=4 => self.below(114) as i32,
            5..=8 => SUBSLOTS,
            9 => TP_SLOTS,
            10 => MOD_SLOTS,
            11 | 12 => [0, 1, 2, 3, 4, 56, 64, 72, 81, 85, 103, CUSTOM_SLOTS][self.below(12)],
            13 => 80 + self.below(32) as i32,
            // A legacy ID is an int, whose upper half must not be ignored.
            14 if legacy => ((self.number(2) << 16) | self.below(114)) as i32,
            _ => self.number(2) as i32,
        }
    }

    fn flags(&mut self) -> u16 {
        let known = [OPTIONAL, STATIC, 4, HAS_FALLBACK, SKIP_IF_NULL, SIZED_ARRAY];
        let bits = self.below(64) & self.below(64);
        let flags = (0..).zip(known).map(|(bit, flag)| flag * ((bits >> bit) & 1) as u16).sum();
        if self.one_in(16) { self.number(2) as u16 } else { flags }
    }

    fn link(&mut self, legacy: bool, sized: bool, lengths: &[[usize; TABLES]; 2]) -> Link {
        let table = self.below(TABLES);
        let length = lengths[usize::from(legacy)][table];
        Link { legacy, table, count: sized.then(|| length - self.below(length + 1)) }
    }

    fn slot(&mut self, legacy: bool, extras: bool, lengths: &[[usize; TABLES]; 2]) -> Slot {
        let id = self.id(legacy);
        let (flags, mut length) = if legacy { (0, 0) } else { (self.flags(), self.number(1)) };
        let value = if self.one_in(6) {
            Value::Word(0)
        } else if [SUBSLOTS, TP_SLOTS, MOD_SLOTS].contains(&id) {
            let link = self.link(id != SUBSLOTS, extras && flags & SIZED_ARRAY != 0, lengths);
            length = link.count.unwrap_or(length);
            Value::Table(link)
        } else {
            // Not an address: the reader has no business behind any other slot's value.
            Value::Word(self.number(1).rotate_right(self.number(1) as u32))
        };
        Slot { id, flags, length: length as u32, value }
    }
}

impl Case {
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut bytes = Bytes(bytes);
        let kind = if bytes.one_in(2) { Kind::Module } else { Kind::Class };
        let (extras, goes_on) = (bytes.one_in(2), bytes.one_in(2));
        let unsupported = bytes.one_in(2).then_some(81);
        let lengths = [(); 2].map(|()| [(); TABLES].map(|()| bytes.below(LONGEST + 1)));
        let legacy = bytes.one_in(4);
        let sized = !legacy && bytes.one_in(3);
        let root = bytes.link(legacy, sized, &lengths);
        let tables = [false, true].map(|legacy| {
            let table =
                |length| (0..length).map(|_| bytes.slot(legacy, extras, &lengths)).collect();
            lengths[usize::from(legacy)].map(table).into()
        });
        Self { kind, extras, unsupported, goes_on, root, tables }
    }

    pub fn entries(&self, link: Link) -> &[Slot] {
        let table = &self.tables[usize::from(link.legacy)][link.table];
        &table[link.count.map_or(0, |count| table.len() - count)..]
    }
}
