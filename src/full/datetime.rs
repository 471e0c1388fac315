//! The C API of `datetime`. Its capsule is outside the stable ABI, so for a later version the
//! library makes the same table from the module's classes.

use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::{NonNull, null_mut};

use pyo3_ffi::{self as ffi, PyObject};

use crate::compat::fallback::argument;
use crate::exports::arguments::{Function, new_reference, pointer, quiet};
use crate::runtime::{
    Class, Obj, Object, Owned, Result, Runtime, Type, errors_aside, intern, interpreter, raise,
};

const OBJECTS: [&CStr; 6] = [c"date", c"datetime", c"time", c"timedelta", c"tzinfo", c"UTC"];

/// `PyDateTime_CAPI`.
#[repr(C)]
struct Api {
    objects: [Obj; OBJECTS.len()],
    functions: [*const (); 9],
}

/// `PyDateTime_IMPORT`: returns a `PyDateTime_CAPI` that is never freed, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn slotshim_import_datetime() -> *mut c_void {
    pointer(|| {
        let runtime = Runtime::require()?;
        interpreter::require_imports(runtime)?;
        match runtime.version.is_known() {
            // SAFETY: the GIL is held.
            true => Ok(unsafe { ffi::PyCapsule_Import(c"datetime.datetime_CAPI".as_ptr(), 0) }),
            false => Ok(substitute(runtime)?.as_ptr().cast()),
        }
    })
}

/// There is one table for each set of classes, and it keeps them alive.
fn substitute(runtime: &Runtime) -> Result<NonNull<u8>> {
    let module = interpreter::import(runtime, c"datetime")?;
    let mut held = OBJECTS.map(|_| None);
    for (place, name) in held.iter_mut().zip(OBJECTS) {
        *place = Some(module.attribute(name)?);
    }
    let addresses = held.each_ref().map(|it| it.as_ref().map_or(0, |it| it.as_ptr::<u8>().addr()));
    let functions = [
        date as *const (),
        datetime as _,
        time as _,
        delta as _,
        timezone as _,
        datetime_from_timestamp as _,
        date_from_timestamp as _,
        datetime_with_fold as _,
        time_with_fold as _,
    ];
    intern(addresses.map(usize::to_ne_bytes).as_flattened(), size_of::<Api>(), |block| {
        let objects = held.map(|it| it.map_or(null_mut(), Owned::into_ptr));
        // SAFETY: the block has the size of the struct, and is aligned for pointers.
        unsafe { block.cast().write(Api { objects, functions }) };
    })
}

/// How far below `object` each of the module's classes is.
const DIRECT: usize = 1;
const BELOW_DATE: usize = 2;

/// The module's own class among the bases. The C API ignores what a subclass overrides.
fn own_class(class: Class, depth: usize) -> Option<Class> {
    class.chain().nth(class.chain().count().checked_sub(depth + 1)?)
}

/// Calls `__new__` of the module's own class. `args` starts with the class to instantiate.
///
/// # Safety
/// `cls` is NULL or an object, and `args` is a new reference, or NULL with an exception set.
unsafe fn construct(cls: Type, depth: usize, args: Obj, fold: c_int) -> Obj {
    new_reference(|| {
        // SAFETY: the caller's promises. A table exists only once the runtime is loaded.
        let (args, class) = unsafe { (Owned::new(args)?, Function("PyDateTimeAPI").class(cls)?) };
        let own = own_class(class, depth)
            .ok_or_else(|| raise!(Type, "'{class}' is not a class of the datetime module"))?;
        let new = own.attribute(c"__new__")?;
        // SAFETY: the values suit the format, and the result is a new reference.
        let keywords = (fold != 0).then(|| unsafe {
            Owned::new(ffi::Py_BuildValue(c"{si}".as_ptr(), c"fold".as_ptr(), fold))
        });
        let keywords = keywords.transpose()?;
        let keywords = keywords.as_ref().map_or(null_mut(), Owned::as_ptr);
        // SAFETY: the arguments are a tuple, and a dict or NULL.
        unsafe { Owned::new(ffi::PyObject_Call(new.as_ptr(), args.as_ptr(), keywords)) }
    })
}

type Int = c_int;

unsafe extern "C" fn date(year: Int, month: Int, day: Int, cls: Type) -> Obj {
    // SAFETY: the caller passes a class, and the values suit the format.
    unsafe {
        construct(cls, DIRECT, ffi::Py_BuildValue(c"Oiii".as_ptr(), cls, year, month, day), 0)
    }
}

unsafe extern "C" fn datetime(
    y: Int,
    mo: Int,
    d: Int,
    h: Int,
    m: Int,
    s: Int,
    us: Int,
    zone: Obj,
    cls: Type,
) -> Obj {
    // SAFETY: the caller's own arguments.
    unsafe { datetime_with_fold(y, mo, d, h, m, s, us, zone, 0, cls) }
}

unsafe extern "C" fn datetime_with_fold(
    y: Int,
    mo: Int,
    d: Int,
    h: Int,
    m: Int,
    s: Int,
    us: Int,
    zone: Obj,
    fold: Int,
    cls: Type,
) -> Obj {
    // SAFETY: the caller passes objects, and the values suit the format.
    unsafe {
        let args = ffi::Py_BuildValue(c"OiiiiiiiO".as_ptr(), cls, y, mo, d, h, m, s, us, zone);
        construct(cls, BELOW_DATE, args, fold)
    }
}

unsafe extern "C" fn time(h: Int, m: Int, s: Int, us: Int, zone: Obj, cls: Type) -> Obj {
    // SAFETY: the caller's own arguments.
    unsafe { time_with_fold(h, m, s, us, zone, 0, cls) }
}

unsafe extern "C" fn time_with_fold(
    h: Int,
    m: Int,
    s: Int,
    us: Int,
    zone: Obj,
    fold: Int,
    cls: Type,
) -> Obj {
    // SAFETY: the caller passes objects, and the values suit the format.
    unsafe {
        construct(cls, DIRECT, ffi::Py_BuildValue(c"OiiiiO".as_ptr(), cls, h, m, s, us, zone), fold)
    }
}

/// A caller that asks for no normalising passes numbers that need none.
unsafe extern "C" fn delta(days: Int, s: Int, us: Int, _normalise: Int, cls: Type) -> Obj {
    // SAFETY: the caller passes a class, and the values suit the format.
    unsafe { construct(cls, DIRECT, ffi::Py_BuildValue(c"Oiii".as_ptr(), cls, days, s, us), 0) }
}

unsafe extern "C" fn timezone(offset: Obj, name: Obj) -> Obj {
    new_reference(|| {
        // SAFETY: the caller passes an object, and an object or NULL.
        let (offset, name) = unsafe { (argument(offset)?, Object::new(name)) };
        let class = interpreter::import(offset.runtime(), c"datetime")?.attribute(c"timezone")?;
        name.map_or_else(|| class.call(&[offset]), |name| class.call(&[offset, name]))
    })
}

unsafe extern "C" fn datetime_from_timestamp(cls: Obj, args: Obj, keywords: Obj) -> Obj {
    // SAFETY: the caller passes a class, a tuple, and a dict or NULL.
    new_reference(|| unsafe {
        let method = argument(cls)?.attribute(c"fromtimestamp")?;
        Owned::new(ffi::PyObject_Call(method.as_ptr(), args, keywords))
    })
}

unsafe extern "C" fn date_from_timestamp(cls: Obj, args: Obj) -> Obj {
    // SAFETY: the caller's own arguments.
    unsafe { datetime_from_timestamp(cls, args, null_mut()) }
}

/// Reads a field through the descriptor of the module's own class. Never raises.
///
/// # Safety
/// `obj` is an instance of a class at that depth, and `name` is a C string.
unsafe fn field(obj: Obj, depth: c_int, name: *const c_char) -> Option<Owned> {
    // SAFETY: the caller's promises.
    let (object, name) = unsafe { (quiet(obj)?, CStr::from_ptr(name)) };
    let own = own_class(object.class()?, depth as usize)?;
    errors_aside(|| own.attribute_for(name, object)).ok()
}

/// Returns a number of a date, time or timedelta (`depth` 1), or of a datetime (2). Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_datetime_number(
    obj: *mut PyObject,
    depth: c_int,
    name: *const c_char,
) -> c_int {
    // SAFETY: the caller's own arguments, which name an `int`.
    unsafe { field(obj, depth, name).map_or(-1, |it| ffi::PyLong_AsSsize_t(it.as_ptr()) as c_int) }
}

/// Returns a borrowed reference to the `tzinfo` of a time or a datetime. Never raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slotshim_datetime_zone(obj: *mut PyObject, depth: c_int) -> *mut PyObject {
    // SAFETY: the caller's own arguments. The object keeps its zone alive.
    unsafe { field(obj, depth, c"tzinfo".as_ptr()) }.map_or(null_mut(), |zone| zone.as_ptr())
}
