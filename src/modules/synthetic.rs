//! The `PyModuleDef` that stands in for a slot array, or for a definition with newer slots.

use core::ffi::{CStr, c_int, c_void};
use core::mem::{offset_of, transmute};
use core::ptr::{NonNull, null_mut};

use pyo3_ffi::{self as ffi, PyModuleDef, PyObject};

use super::def::{self, Fields};
use super::def_slots;
use super::hooks::{self, Hooks, Source};
use crate::layout::WORD;
use crate::runtime::{Buffer, Object, Owned, Raised, Result, Runtime, intern};
use crate::slots::abi::LegacySlot;
use crate::slots::{Definition, Id, Kind, Subject, refuse};

const MAGIC: [u8; 4] = *b"shim";
const VERSION: u16 = 1;
/// The author asked for a definition, so `PyModule_GetDef` returns it.
const VISIBLE: u16 = 1;
/// The token is the author's own definition, which `PyModule_GetDef` returns in place of this one.
const FOR_AUTHOR: u16 = 2;
pub const ABI_VERSION: c_int = 3;

type Create = unsafe extern "C" fn(*mut PyObject, *mut PyModuleDef) -> *mut PyObject;
type Exec = unsafe extern "C" fn(*mut PyObject) -> c_int;

/// Which call a definition serves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// An export hook that returned this array.
    Hook(*mut c_void),
    DefFromSlots,
    /// `PyModule_FromSlotsAndSpec`.
    Slots,
    /// `PyModule_FromDefAndSpec` with this definition.
    Author(NonNull<PyModuleDef>),
}

/// Copies of every release read this, between the definition and its `m_slots`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Record {
    magic: [u8; 4],
    version: u16,
    flags: u16,
    pub token: *mut c_void,
    pub state_size: isize,
}

/// Follows the object header, and is followed by the name and the doc.
#[repr(C)]
struct Synthetic {
    fields: Fields,
    record: Record,
    slots: [LegacySlot; 5],
    // The rest is read only by this copy's own functions below.
    create: Option<Create>,
    exec: Option<Exec>,
    hooks: Hooks,
    has_token_slot: bool,
    /// Whether the definition belongs to one module, and dies with it.
    is_private: bool,
    /// Whether the interpreter has begun to run this definition's slots, and so may be reading it.
    is_executed: bool,
    /// For a private definition, what `create` made: a strong reference until creation ends.
    created: *mut PyObject,
}

impl Record {
    pub fn of(runtime: &Runtime, def: NonNull<PyModuleDef>) -> Option<Self> {
        let synthetic = def::fields(runtime, def).cast::<Synthetic>();
        let slots = synthetic.wrapping_byte_add(offset_of!(Synthetic, slots)).cast();
        // SAFETY: the record is only read if it lies between a definition and its slots, a few
        // words apart, and any bits are a record.
        let record =
            unsafe { ((*synthetic.cast::<Fields>()).slots == slots).then(|| (*synthetic).record)? };
        (record.magic == MAGIC).then_some(record)
    }

    /// The author's own definition, if the record's stands in for one.
    fn author(self) -> Option<NonNull<PyModuleDef>> {
        NonNull::new(self.token.cast()).filter(|_| self.flags & FOR_AUTHOR != 0)
    }

    /// What `PyModule_GetDef` returns, given the definition that has this record.
    pub fn shown(self, def: NonNull<PyModuleDef>) -> Option<NonNull<PyModuleDef>> {
        self.author().or((self.flags & VISIBLE != 0).then_some(def))
    }
}

/// The definition for these slots. Like a static one, it serves every import in every interpreter.
pub fn shared_def(
    runtime: &Runtime,
    definition: &Definition,
    origin: Origin,
) -> Result<*mut PyModuleDef> {
    let (name, doc) = texts(definition);
    let hook = if let Origin::Hook(array) = origin { array as usize } else { 0 };
    let mut key = Buffer::with_capacity((WORD + 1) * Id::LIMIT + name.len() + doc.len())?;
    key.extend(&hook.to_ne_bytes());
    for id in definition.slots.ids() {
        if !matches!(id, Id::mod_name | Id::mod_doc | Id::mod_abi) {
            key.extend(&[id.index() as u8]);
            key.extend(&definition.slots.number(id).to_ne_bytes());
        }
    }
    // No slot has index 0, so this separates the slots from the texts.
    key.extend(&[0]);
    key.extend(name);
    key.extend(doc);

    // SAFETY: `intern` passes that many zeroed bytes, aligned for any field.
    let fill = &mut |def: NonNull<u8>| unsafe { fill(runtime, def.cast(), definition, origin) };
    Ok(intern(&key, size(runtime, definition), fill)?.as_ptr().cast())
}

/// A module with a definition of its own.
pub fn module(
    definition: &Definition,
    origin: Origin,
    spec: Object,
    api_version: c_int,
) -> Result<Owned> {
    let runtime = spec.runtime();
    let memory = Buffer::<u64>::with_capacity(size(runtime, definition).div_ceil(8))?;
    let def = NonNull::new(memory.terminated()).ok_or(Raised)?.cast();
    let synthetic = def::fields(runtime, def).cast::<Synthetic>();
    // SAFETY: the memory is zeroed and large enough, and both results are new references.
    let (result, created) = unsafe {
        fill(runtime, def, definition, origin);
        let result =
            Owned::new(ffi::PyModule_FromDefAndSpec2(def.as_ptr(), spec.as_ptr(), api_version));
        (result, Owned::new((*synthetic).created))
    };
    // Even after a failure, a module that points to the definition may live on in a cycle.
    if created.as_ref().is_ok_and(|created| created.is_module() && def::of(**created) == Some(def))
    {
        memory.into_raw();
        // SAFETY: the module now owns the definition, and is kept alive by `created`.
        let synthetic = unsafe { &mut *synthetic };
        // CPython skips `m_free` while state that `m_size` asks for is missing, which would leak
        // the definition. So `m_size` asks for none, and `exec` allocates the state.
        synthetic.fields.size = -1;
        synthetic.fields.hooks.free = Some(free_with_definition);
        synthetic.slots = [LegacySlot::END; 5];
        synthetic.slots[0] = LegacySlot { id: Id::mod_exec.number(), value: exec as *mut c_void };
    }
    result
}

/// Gives a module its state and the author's own definition, if it has a stand-in for that.
pub fn retire(module: Object, author: NonNull<PyModuleDef>) -> Result {
    let runtime = module.runtime();
    let Some(def) = def::of(module) else { return Ok(()) };
    let Some(record) = Record::of(runtime, def).filter(|record| record.author() == Some(author))
    else {
        return Ok(());
    };
    let synthetic = def::fields(runtime, def).cast::<Synthetic>();
    // SAFETY: the record shows that a copy of the library made the definition, and the function
    // that this one did.
    let is_free_to_go = unsafe {
        let free = (*synthetic.cast::<Fields>()).hooks.free.map(|free| free as *const ());
        free == Some(free_with_definition as *const ()) && !(*synthetic).is_executed
    };
    if is_free_to_go {
        def::allocate_state(module, record.state_size)?;
        // SAFETY: stand-ins for a definition exist only where modules have this field. The module
        // was the one owner of the stand-in.
        unsafe {
            *def::place(module) = Some(author);
            ffi::PyMem_Free(def.as_ptr().cast());
        }
    }
    Ok(())
}

/// The name, and the doc if any, each with its NUL.
#[inline(never)]
fn texts(definition: &Definition) -> (&[u8], &[u8]) {
    let name = definition.text(Id::mod_name).unwrap_or(definition.subject().name);
    (name.to_bytes_with_nul(), definition.text(Id::mod_doc).map_or(&[], CStr::to_bytes_with_nul))
}

fn size(runtime: &Runtime, definition: &Definition) -> usize {
    let (name, doc) = texts(definition);
    runtime.offsets.object_size + size_of::<Synthetic>() + name.len() + doc.len()
}

/// # Safety
/// `def` is `size(runtime, definition)` zeroed bytes that nothing else uses.
#[inline(never)]
unsafe fn fill(
    runtime: &Runtime,
    def: NonNull<PyModuleDef>,
    definition: &Definition,
    origin: Origin,
) {
    let (slots, (name, doc)) = (&definition.slots, texts(definition));
    let start = def::fields(runtime, def).cast::<Synthetic>();
    // SAFETY: zeroes are a valid `Synthetic`, and the texts fit after it.
    let (synthetic, name_copy) = unsafe {
        let name_copy = start.add(1).cast::<u8>();
        name_copy.copy_from_nonoverlapping(name.as_ptr(), name.len());
        name_copy.add(name.len()).copy_from_nonoverlapping(doc.as_ptr(), doc.len());
        (&mut *start, name_copy)
    };
    type Functions = (Option<Create>, Option<Exec>, Hooks);
    // SAFETY: each of these slots is NULL or a function of that type.
    let (user_create, user_exec, hooks): Functions = unsafe {
        let hooks = [Id::mod_state_traverse, Id::mod_state_clear, Id::mod_state_free]
            .map(|id| slots.get::<c_void>(id));
        (
            transmute::<*mut c_void, Option<Create>>(slots.get(Id::mod_create)),
            transmute::<*mut c_void, Option<Exec>>(slots.get(Id::mod_exec)),
            transmute::<[*mut c_void; 3], Hooks>(hooks),
        )
    };
    (synthetic.create, synthetic.exec, synthetic.hooks) = (user_create, user_exec, hooks);
    synthetic.has_token_slot = slots.has(Id::mod_token);
    synthetic.is_private = matches!(origin, Origin::Slots | Origin::Author(_));

    let (flags, token) = match origin {
        Origin::Slots => (0, null_mut()),
        Origin::Hook(array) => (0, array),
        Origin::DefFromSlots => (VISIBLE, def.as_ptr().cast()),
        Origin::Author(author) => (VISIBLE | FOR_AUTHOR, author.as_ptr().cast()),
    };
    let token = if synthetic.has_token_slot { slots.get(Id::mod_token) } else { token };
    let state_size = slots.number(Id::mod_state_size);
    synthetic.record = Record { magic: MAGIC, version: VERSION, flags, token, state_size };

    let passed_on =
        slots.ids().filter(|&id| id != Id::mod_create && def_slots::is_taken(runtime, id));
    let passed_on = passed_on.map(|id| LegacySlot { id: id.number(), value: slots.get(id) });
    let first = LegacySlot { id: Id::mod_create.number(), value: create as *mut c_void };
    synthetic
        .slots
        .iter_mut()
        .zip([first].into_iter().chain(passed_on))
        .for_each(|(place, slot)| *place = slot);

    synthetic.fields.name = name_copy.cast();
    synthetic.fields.doc =
        if doc.is_empty() { null_mut() } else { name_copy.wrapping_add(name.len()).cast() };
    synthetic.fields.size = state_size;
    synthetic.fields.methods = slots.get(Id::mod_methods);
    synthetic.fields.slots = start.wrapping_byte_add(offset_of!(Synthetic, slots)).cast();
    synthetic.fields.hooks = hooks.wrapped::<Synthetic>();
    // SAFETY: the definition is complete.
    unsafe { def::initialise(runtime, def) };
}

unsafe extern "C" fn create(spec: *mut PyObject, def: *mut PyModuleDef) -> *mut PyObject {
    // SAFETY: CPython passes the spec, and the definition that this function came from.
    let Some((spec, def)) = (unsafe { Object::new(spec) }).zip(NonNull::new(def)) else {
        return null_mut();
    };
    let synthetic = def::fields(spec.runtime(), def).cast::<Synthetic>();
    // SAFETY: as above.
    let Synthetic { create, record, has_token_slot, is_private, .. } = *unsafe { &*synthetic };
    let shown = record.shown(def).map_or(null_mut(), NonNull::as_ptr);
    let made = match create {
        // SAFETY: a create function returns a new reference, or NULL.
        Some(create) => unsafe { Owned::new(create(spec.as_ptr(), shown)) },
        // SAFETY: the result is a new reference.
        None => spec
            .attribute(c"name")
            .and_then(|name| unsafe { Owned::new(ffi::PyModule_NewObject(name.as_ptr())) }),
    };
    let Ok(made) = made else { return null_mut() };
    if has_token_slot && !made.is_module() {
        // SAFETY: `fill` stored a C string.
        let subject =
            Subject::new(Kind::Module, unsafe { CStr::from_ptr((*synthetic).fields.name) });
        refuse!(
            subject,
            System,
            "it specifies a token, but Py_mod_create did not create a ModuleType instance"
        );
        return null_mut();
    }
    if is_private {
        // SAFETY: only the thread in `module` knows this definition.
        unsafe { (*synthetic).created = made.to_owned().into_ptr() };
    }
    made.into_ptr()
}

/// # Safety
/// `module` was made from a definition of this copy of the library.
unsafe fn of<'a>(module: Object) -> Option<&'a Synthetic> {
    // SAFETY: the caller's promise. The definition lives at least as long as the module.
    Some(unsafe { &*def::fields(module.runtime(), def::of(module)?).cast() })
}

impl Source for Synthetic {
    unsafe fn find(module: Object) -> Option<(Hooks, isize)> {
        // SAFETY: the caller's promise.
        unsafe { of(module) }.map(|synthetic| (synthetic.hooks, synthetic.record.state_size))
    }
}

unsafe extern "C" fn exec(module: *mut PyObject) -> c_int {
    // SAFETY: CPython calls a definition's functions with a module made from it.
    let Some(object) = (unsafe { Object::new(module) }) else { return 0 };
    let Some(def) = def::of(object) else { return 0 };
    let synthetic = def::fields(object.runtime(), def).cast::<Synthetic>();
    // SAFETY: as above, and only this module has the definition.
    let (record, exec) = unsafe {
        (*synthetic).is_executed = true;
        ((*synthetic).record, (*synthetic).exec)
    };
    if let Some(author) = record.author() {
        // SAFETY: the author's definition outlives its modules.
        return unsafe { def_slots::exec(object, author) }.map_or(-1, |()| 0);
    }
    match def::allocate_state(object, record.state_size) {
        // SAFETY: this is the author's function for this module.
        Ok(()) => exec.map_or(0, |exec| unsafe { exec(module) }),
        Err(Raised) => -1,
    }
}

unsafe extern "C" fn free_with_definition(module: *mut c_void) {
    // SAFETY: as in `exec`. CPython does not use the definition after `m_free`.
    unsafe {
        hooks::free::<Synthetic>(module);
        ffi::PyMem_Free(ffi::PyModule_GetDef(module.cast()).cast());
    }
}
