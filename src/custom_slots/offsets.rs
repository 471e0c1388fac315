//! What `customslots.h` needs to find a class's table inline under the limited API.

use crate::runtime::fields::{NB_RESERVED, tp};
use crate::runtime::{Once, Runtime};

/// Where the running interpreter keeps some fields, in bytes. `customslots.h` has the same struct.
#[derive(Clone, Copy)]
#[repr(C)]
#[allow(non_camel_case_types)]
pub struct SlotShim_Offsets {
    /// `ob_type`, in an object.
    pub class: isize,
    /// `tp_flags`, in a class.
    pub flags: isize,
    /// The word of a heap class that holds `extension::TOKEN` if it is the shared metaclass.
    pub mark: isize,
    /// The `Extension`, in a class that has one.
    pub extension: isize,
}

static OFFSETS: Once<SlotShim_Offsets> = Once::new();

/// Returns `None` on a later version, whose fields must not be read.
pub fn find(runtime: &Runtime) -> Option<&'static SlotShim_Offsets> {
    if !runtime.version.is_known() {
        return None;
    }
    let mark = runtime.heap.token.unwrap_or(runtime.heap.as_number + NB_RESERVED);
    Some(OFFSETS.publish(SlotShim_Offsets {
        class: runtime.offsets.object_type() as isize,
        flags: runtime.offsets.type_field(tp::FLAGS) as isize,
        mark: runtime.offsets.type_field(mark) as isize,
        extension: runtime.offsets.type_size as isize,
    }))
}
