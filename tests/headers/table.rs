//! The rows of `api/names.txt`, and whether each version's headers agree with them.

use std::sync::OnceLock;

use libtest_mimic::{Failed, Trial};

use crate::declared::Declared;
use crate::support::gnu::{self, Api, fixture, none};
use crate::support::{self, ensure};

pub struct Row {
    pub name: String,
    pub kind: String,
    pub header: String,
    /// The first minor version that has the name, in the full and in the limited API.
    added: [u8; 2],
    /// The floors from which CPython's own is used.
    native: [u8; 2],
}

impl Row {
    pub fn is_full(&self) -> bool {
        self.header == "slotshim_full.h"
    }

    pub fn is_native(&self, api: Api) -> bool {
        api.floor() >= self.native[usize::from(api.limited.is_some())]
    }
}

pub fn rows() -> &'static [Row] {
    static ROWS: OnceLock<Vec<Row>> = OnceLock::new();
    let parse = |line: &str| {
        let words: Vec<_> = line.split('\t').collect();
        let pair = |at: usize| [at, at + 1].map(|index| words[index].parse().unwrap());
        Row {
            name: words[0].into(),
            kind: words[1].into(),
            header: words[2].into(),
            added: pair(3),
            native: pair(5),
        }
    };
    ROWS.get_or_init(|| {
        support::script("api", "import table; table.main()").lines().map(parse).collect()
    })
}

/// How the names start whose presence says nothing. Older limited APIs have forms of the first two
/// that do not compile, 3.11's dropped the third, and only some builds declare the others.
const UNDEPENDABLE: [&str; 5] =
    ["PySequence_Fast_", "Py_TRASHCAN_", "Py_MEMCPY", "PyUnstable_Module_SetGIL", "PyMutex"];

fn has_the_right_versions(api: Api) -> Result<(), Failed> {
    let header = fixture("cpython.h").to_string_lossy().into_owned();
    let (macros, declared) = (api.macros(&header)?, Declared::by(api, &header)?);
    ensure(rows().len() > 300, "the table was not understood")?;
    let is_wrong = |row: &&Row| {
        if UNDEPENDABLE.iter().any(|start| row.name.starts_with(start)) {
            return false;
        }
        let is_there = macros.contains_key(&row.name) || declared.in_code.contains(&row.name);
        is_there != (api.floor() >= row.added[usize::from(api.limited.is_some())])
    };
    none("api/names.txt has another version", rows().iter().filter(is_wrong).map(|row| &row.name))
}

pub fn trials() -> Vec<Trial> {
    let apis = support::sampled_headers().into_iter().flat_map(Api::usual);
    let apis = apis.filter(|api| api.floor() == api.python.minor && api.floor() <= 15);
    let trial = |api: Api| {
        let name = format!("{}::has_the_right_versions", api.label());
        gnu::trial(&name, &gnu::lacking(&[]), move || has_the_right_versions(api))
    };
    apis.map(trial).collect()
}
