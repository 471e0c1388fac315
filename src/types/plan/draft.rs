//! What the caller asked for, from either a `PyType_Spec` or a slot array.

use core::ffi::{c_int, c_void};

use pyo3_ffi::PyType_Spec;

use crate::layout::{Request, Size};
use crate::runtime::{Object, Result, Runtime, flags, raise};
use crate::slots::{Definition, Description, Dialect, Id, Kind, Observer, Subject, Table, refuse};

/// What the `PyType_Spec` constructors take beside the specification.
#[derive(Clone, Copy, Default)]
pub struct SpecArguments<'a> {
    pub metaclass: Option<Object<'a>>,
    pub module: Option<Object<'a>>,
    pub bases: Option<Object<'a>>,
    /// Whether the call is to one of the three constructors that are older than `PyType_FromMetaclass`.
    pub older: bool,
}

/// A class's definition, checked as far as that is possible without looking at its bases.
pub struct Draft<'a> {
    pub runtime: &'static Runtime,
    pub definition: Definition,
    pub arguments: SpecArguments<'a>,
    pub request: Request,
    pub flags: u32,
    pub token: *mut c_void,
}

impl<'a> Draft<'a> {
    pub fn new(runtime: &'static Runtime) -> Self {
        Self {
            runtime,
            definition: Definition::new(Kind::Class),
            arguments: SpecArguments::default(),
            request: Request { size: Size::Inherit, item_size: 0, items_at_end: false },
            flags: 0,
            token: core::ptr::null_mut(),
        }
    }

    pub fn slots(&self) -> &Description {
        &self.definition.slots
    }

    pub fn subject(&self) -> Subject<'_> {
        self.definition.subject()
    }

    /// Whether the slot is given and not NULL.
    pub fn defines(&self, id: Id) -> bool {
        !self.slots().get::<c_void>(id).is_null()
    }

    /// # Safety
    /// `spec` is NULL or a valid specification that outlives the draft.
    pub unsafe fn read_spec(
        &mut self,
        spec: *const PyType_Spec,
        arguments: SpecArguments<'a>,
    ) -> Result {
        // SAFETY: the caller's promise.
        let Some(spec) = (unsafe { spec.as_ref() }).filter(|spec| !spec.name.is_null()) else {
            return Err(raise!(System, "a class needs a PyType_Spec with a name; got NULL"));
        };
        // SAFETY: a valid specification has a C string and a terminated array, or NULL.
        let table = unsafe {
            self.definition.set_name(spec.name);
            Table::legacy(spec.slots.cast(), None)
        };
        self.read(table, false, &mut check_in_spec)?;
        if spec.basicsize == c_int::MIN || spec.itemsize < 0 {
            let (subject, size, item_size) = (self.subject(), spec.basicsize, spec.itemsize);
            let problem = "is out of range";
            return Err(refuse!(
                subject,
                System,
                "basicsize {size} or itemsize {item_size} {problem}"
            ));
        }
        let size = spec.basicsize.unsigned_abs() as usize;
        let size = match spec.basicsize {
            ..0 => Size::Extra(size),
            0 => Size::Inherit,
            1.. => Size::Total(size),
        };
        if self.slots().has(Id::tp_token) && self.token.is_null() {
            // A NULL token is `Py_TP_USE_SPEC`.
            self.token = core::ptr::from_ref(spec).cast_mut().cast();
        }
        self.finish(size, spec.itemsize as usize, spec.flags, arguments)
    }

    /// `extras` admits the flags and slots of the `SlotShim_` functions.
    pub fn read_slots(&mut self, table: Table, extras: bool) -> Result {
        self.read(table, extras, &mut check_in_array)?;
        if !self.definition.has_name() {
            return Err(self.subject().refuse_slot(Id::tp_name, "slot is required"));
        }
        let number = |id| self.slots().number(id) as usize;
        let size = match (number(Id::tp_basicsize), number(Id::tp_extra_basicsize)) {
            (0, 0) => Size::Inherit,
            (total, 0) => Size::Total(total),
            (0, extra) => Size::Extra(extra),
            _ => {
                return Err(self.subject().refuse_slot(
                    Id::tp_basicsize,
                    "and Py_tp_extra_basicsize are mutually exclusive",
                ));
            }
        };
        let arguments = SpecArguments {
            metaclass: self.object(Id::tp_metaclass),
            module: self.object(Id::tp_module),
            ..SpecArguments::default()
        };
        self.finish(size, number(Id::tp_itemsize), number(Id::tp_flags) as u32, arguments)
    }

    fn read(&mut self, table: Table, extras: bool, observe: &mut Observer<'_>) -> Result {
        let version = self.runtime.version;
        let unsupported = (!version.has_am_send()).then_some(Id::am_send);
        let dialect = Dialect { kind: Kind::Class, extras, unsupported };
        self.definition.read(table, dialect, observe)?;
        self.token = self.slots().get(Id::tp_token);
        // Without slotshim, `#ifdef Py_am_send` would leave this slot out of a legacy table. So it
        // is dropped there too, as long as the class can still be iterated.
        if unsupported.is_some_and(|id| self.defines(id)) && !self.defines(Id::tp_iternext) {
            return Err(self
                .subject()
                .refuse_slot(Id::am_send, "needs CPython 3.10; add Py_tp_iternext as a fallback"));
        }
        Ok(())
    }

    fn finish(
        &mut self,
        size: Size,
        item_size: usize,
        flags: u32,
        arguments: SpecArguments<'a>,
    ) -> Result {
        if flags & (flags::READY | flags::READYING) != 0 {
            return Err(refuse!(
                self.subject(),
                System,
                "Py_TPFLAGS_READY and Py_TPFLAGS_READYING are set by the interpreter; remove them"
            ));
        }
        let bases_slot = if self.slots().has(Id::tp_bases) { Id::tp_bases } else { Id::tp_base };
        self.arguments =
            SpecArguments { bases: arguments.bases.or(self.object(bases_slot)), ..arguments };
        self.request = Request { size, item_size, items_at_end: flags & flags::ITEMS_AT_END != 0 };
        self.flags = flags;
        Ok(())
    }

    fn object(&self, id: Id) -> Option<Object<'a>> {
        // SAFETY: this is called for the slots that hold an object, which the caller keeps alive.
        unsafe { Object::new(self.slots().get::<c_void>(id)) }
    }
}

fn check_in_spec(subject: Subject<'_>, id: Id, _: *mut c_void) -> Result {
    if !id.belongs_in_spec() {
        return Err(
            subject.refuse_slot(id, "does not belong in a PyType_Spec; use PyType_FromSlots")
        );
    }
    Ok(())
}

fn check_in_array(subject: Subject<'_>, id: Id, value: *mut c_void) -> Result {
    match id {
        Id::tp_token if value.is_null() => {
            Err(subject.refuse_slot(id, "must not be NULL; Py_TP_USE_SPEC needs a PyType_Spec"))
        }
        Id::tp_basicsize | Id::tp_extra_basicsize | Id::tp_itemsize if value as isize <= 0 => {
            Err(subject.refuse_slot(id, "must be positive; leave it out to inherit"))
        }
        _ => Ok(()),
    }
}
