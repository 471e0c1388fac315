//! What a definition says at one time, and the heap class that behaves most like it.

use core::ffi::{CStr, c_int, c_void};
use core::ptr::null_mut;

use pyo3_ffi::{self as ffi, PyGetSetDef, PyMemberDef, PyMethodDef, PyType_Spec};

use super::definition::Definition;
use crate::runtime::fields::tp;
use crate::runtime::{
    Buffer, Class, Object, Owned, Result, Runtime, before_terminator, flags, members, raise,
};
use crate::slots::{Id, LegacySlot};
use crate::types::build;
use crate::types::inspect::slot;
use crate::types::plan::SpecArguments;

/// A heap class is given these fields as members.
const OFFSETS: [(u8, &CStr); 3] = [
    (tp::DICTOFFSET, c"__dictoffset__"),
    (tp::WEAKLISTOFFSET, c"__weaklistoffset__"),
    (tp::VECTORCALL_OFFSET, c"__vectorcalloffset__"),
];

/// Each field is a word, so equal snapshots have equal bytes.
#[repr(C)]
pub struct Snapshot {
    definition: usize,
    name: *const c_void,
    size: usize,
    item_size: usize,
    flags: usize,
    metaclass: *mut c_void,
    offsets: [usize; 3],
    /// Of the methods, members and getsets, which an author may fill in at run time.
    lengths: [usize; 3],
    slots: [*mut c_void; Id::LIMIT],
}

impl Snapshot {
    /// Stands in for a definition that no class can be made from.
    pub fn empty(definition: Definition) -> Self {
        Self {
            definition: definition.address(),
            name: c"slotshim.unfinished".as_ptr().cast(),
            size: 0,
            item_size: 0,
            flags: flags::DISALLOW_INSTANTIATION as usize,
            metaclass: null_mut(),
            offsets: [0; 3],
            lengths: [0; 3],
            slots: [null_mut(); Id::LIMIT],
        }
    }

    pub fn take(
        definition: Definition,
        base: Class<'static>,
        metaclass: Class<'static>,
        room: usize,
    ) -> Result<Self> {
        let runtime = base.runtime();
        let mut snapshot = Self::empty(definition);
        for &id in Id::ALL {
            let value = match (id, own_slot(runtime, definition, id)) {
                (Id::tp_base, _) => base.as_ptr(),
                // A heap class would get a function that cannot be called for a subclass.
                (Id::tp_dealloc, own) if own.is_null() => slot::get(base, id),
                // A heap class would put it in the place of its instances' attribute.
                (Id::tp_doc, _) if getsets(definition).iter().any(is_doc) => null_mut(),
                (_, own) => own,
            };
            snapshot.slots.get_mut(id.index()).into_iter().for_each(|slot| *slot = value);
        }
        let mut flags = definition.flags() | flags::IMMUTABLETYPE;
        if base == Class::object(runtime) && snapshot.slot(Id::tp_new).is_null() {
            flags |= flags::DISALLOW_INSTANTIATION;
        }
        let is_bare = definition.has_no_fields(runtime, room) && base.is_bare()?;
        Ok(Self {
            name: definition.word(tp::NAME),
            size: if is_bare { 0 } else { definition.word(tp::BASICSIZE) as usize },
            item_size: definition.word(tp::ITEMSIZE) as usize,
            flags: flags as usize,
            metaclass: metaclass.as_ptr(),
            offsets: OFFSETS.map(|(field, _)| definition.word(field) as usize),
            lengths: lengths(definition),
            ..snapshot
        })
    }

    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the struct has no padding.
        unsafe { core::slice::from_raw_parts((&raw const *self).cast(), size_of::<Self>()) }
    }

    pub fn create(&self, runtime: &'static Runtime) -> Result<Owned> {
        let (name, members) = (self.full_name()?, self.members()?);
        let entry = |&id: &Id| {
            let value =
                if id == Id::tp_members { members.terminated().cast() } else { self.slot(id) };
            (!value.is_null()).then(|| LegacySlot::new(id, value))
        };
        let mut slots = LegacySlot::array::<{ Id::LIMIT }>(Id::ALL.iter().filter_map(entry));
        let int = |size| {
            c_int::try_from(size)
                .map_err(|_| raise!(System, "a static class's size {size} is out of range"))
        };
        let mut spec = PyType_Spec {
            name: name.terminated().cast(),
            basicsize: int(self.size)?,
            itemsize: int(self.item_size)?,
            flags: self.flags as u32,
            slots: slots.as_mut_ptr().cast(),
        };
        // SAFETY: the metaclass is NULL or a class. The interpreter copies the name and members.
        unsafe {
            let metaclass = Object::new(self.metaclass);
            build::from_spec(
                runtime,
                &raw mut spec,
                SpecArguments { metaclass, ..Default::default() },
            )
        }
    }

    fn slot(&self, id: Id) -> *mut c_void {
        self.slots.get(id.index()).copied().unwrap_or(null_mut())
    }

    /// A static class whose name has no dot is in `builtins`. A heap class would be in no module.
    fn full_name(&self) -> Result<Buffer<u8>> {
        if self.name.is_null() {
            return Err(raise!(System, "a static class needs a tp_name"));
        }
        // SAFETY: `tp_name` is a C string.
        let own = unsafe { CStr::from_ptr(self.name.cast()) }.to_bytes();
        let module: &[u8] = if own.contains(&b'.') { b"" } else { b"builtins." };
        let mut name = Buffer::with_capacity(module.len() + own.len())?;
        name.extend(module);
        name.extend(own);
        Ok(name)
    }

    fn members(&self) -> Result<Buffer<PyMemberDef>> {
        // SAFETY: `tp_members` is NULL or a static table.
        let own = unsafe { members(self.slot(Id::tp_members).cast()) };
        let mut all = Buffer::with_capacity(own.len() + OFFSETS.len())?;
        all.extend(own);
        for ((_, name), offset) in OFFSETS.into_iter().zip(self.offsets).filter(|it| it.1 != 0) {
            all.push(PyMemberDef {
                name: name.as_ptr(),
                type_code: ffi::Py_T_PYSSIZET,
                offset: offset as isize,
                flags: ffi::Py_READONLY,
                doc: core::ptr::null(),
            });
        }
        Ok(all)
    }
}

fn own_slot(runtime: &Runtime, definition: Definition, id: Id) -> *mut c_void {
    let Some((field, index)) = slot::path(runtime.version, id) else { return null_mut() };
    match (definition.word(field), index) {
        // SAFETY: the field points to the struct that has this slot.
        (group, Some(index)) if !group.is_null() => unsafe {
            *group.cast::<*mut c_void>().add(index.into())
        },
        (value, _) => value,
    }
}

fn getsets(definition: Definition) -> &'static [PyGetSetDef] {
    let is_end = |entry: &PyGetSetDef| entry.name.is_null();
    // SAFETY: the field is NULL or a static, terminated table.
    unsafe { before_terminator(definition.word(tp::GETSET).cast(), is_end) }
}

fn is_doc(entry: &PyGetSetDef) -> bool {
    // SAFETY: every entry before the terminator has a name.
    c"__doc__" == unsafe { CStr::from_ptr(entry.name) }
}

fn lengths(definition: Definition) -> [usize; 3] {
    let is_end = |entry: &PyMethodDef| entry.ml_name.is_null();
    // SAFETY: each field is NULL or a terminated table.
    let (methods, members) = unsafe {
        (
            before_terminator(definition.word(tp::METHODS).cast(), is_end),
            members(definition.word(tp::MEMBERS).cast()),
        )
    };
    [methods.len(), members.len(), getsets(definition).len()]
}
