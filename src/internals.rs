//! What this project's own tests and fuzzer hold to CPython's headers and to a model. None of it
//! is promised to stay, and none of it can reach an interpreter.

pub use crate::field_table::SlotShim_FieldTable;
pub use crate::layout::ALIGN;
pub use crate::runtime::{Version, fields, flags};

pub mod slots {
    pub use crate::slots::table::{Data, Verdict};
    pub use crate::slots::walk::{Entry, Fault, MAX_DEPTH, Problem, Stop, walk};
    pub use crate::slots::{Description, Dialect, Id, Kind, LegacySlot, Place, Table};
}

pub mod module_def {
    pub use crate::modules::def::Fields;
    pub use crate::modules::hooks::Hooks;
}

pub mod class_record {
    pub use crate::types::inspect::record::{HIDES_DICT, HIDES_WEAKLIST, MAGIC, Record, VERSION};
}

pub mod module_record {
    pub use crate::modules::record::{FOR_AUTHOR, Head, MAGIC, Record, VERSION, VISIBLE};
}

pub mod custom_slots {
    pub use crate::custom_slots::extension::{Extension, TOKEN};
    pub use crate::custom_slots::offsets::SlotShim_Offsets;
}
