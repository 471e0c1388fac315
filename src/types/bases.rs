//! Chooses the base whose layout a class extends, and its metaclass.

use pyo3_ffi::PyMemberDef;

use super::{Draft, emulate, readied, slot, subtype};
use crate::layout::WORD;
use crate::runtime::{Class, Owned, Result, flags};
use crate::slots::{Id, refuse};

pub struct Bases {
    /// Of classes, and not empty.
    pub tuple: Owned,
    pub best: Class,
    /// Any base whose instances have a dict.
    pub with_dict: Option<Class>,
    /// Whether the metaclass of any base is not `type`.
    has_metaclass: bool,
}

impl Bases {
    pub fn check(draft: &Draft) -> Result<Self> {
        let subject = || draft.subject();
        let given = draft.arguments.bases.unwrap_or(*Class::object(draft.runtime));
        let tuple = if given.is(flags::TUPLE_SUBCLASS) {
            given.to_owned()
        } else {
            // A tuple looks at its item's class, which a static type lacks until it is ready.
            readied(given)?;
            Owned::singleton(given)?
        };
        let (mut best, mut with_dict, mut has_metaclass) = (None::<Class>, None, false);
        for item in tuple.items() {
            let Some(base) = readied(item)? else {
                return Err(refuse!(
                    subject(),
                    Type,
                    "bases must be types; got a '{}' object",
                    item
                ));
            };
            if !base.has(flags::READY) || !base.has(flags::BASETYPE) {
                return Err(refuse!(
                    subject(),
                    Type,
                    "type '{}' is not an acceptable base type",
                    base
                ));
            }
            if draft.flags & flags::IMMUTABLETYPE != 0 && is_mutable(base) {
                return Err(refuse!(
                    subject(),
                    Type,
                    "Creating immutable type {} from mutable base {} is an error; drop Py_TPFLAGS_IMMUTABLETYPE",
                    subject().name,
                    base
                ));
            }
            with_dict = if base.dict_offset() == 0 { with_dict } else { Some(base) };
            has_metaclass |= base.class() != Some(Class::type_(draft.runtime));
            best = Some(match best.map(|best| (best, solid_base(best), solid_base(base))) {
                Some((best, winner, rival)) if winner.extends(rival) => best,
                Some((best, winner, rival)) if !rival.extends(winner) => {
                    let (first, second) = (best, base);
                    return Err(refuse!(
                        subject(),
                        Type,
                        "multiple bases have instance lay-out conflict: '{}' and '{}'",
                        first,
                        second
                    ));
                }
                _ => base,
            });
        }
        let best = best.ok_or_else(|| {
            refuse!(subject(), System, "the tuple of bases is empty; leave it out")
        })?;
        Ok(Self { tuple, best, with_dict, has_metaclass })
    }

    /// The most derived of the given metaclass and those of the bases.
    pub fn metaclass(&self, draft: &Draft) -> Result<Class> {
        let (subject, type_) = (|| draft.subject(), Class::type_(draft.runtime));
        if draft.arguments.metaclass.is_none() && !self.has_metaclass {
            return Ok(type_);
        }
        let given = draft.arguments.metaclass.unwrap_or(*type_);
        let Some(mut winner) = readied(given)? else {
            return Err(refuse!(
                subject(),
                Type,
                "the metaclass must be a class; got a '{}' object",
                given
            ));
        };
        for rival in self.tuple.classes().filter_map(|base| base.class()) {
            if rival.extends(winner) {
                winner = rival;
            } else if !winner.extends(rival) {
                let (first, second) = (winner, rival);
                return Err(refuse!(
                    subject(),
                    Type,
                    "metaclass conflict: neither '{}' nor '{}' derives from the other; give a subclass of both",
                    first,
                    second
                ));
            }
        }
        if winner == type_ {
            return Ok(winner);
        }
        if !winner.extends(type_)
            || winner.size() < type_.size()
            || winner.item_size() != size_of::<PyMemberDef>()
        {
            return Err(refuse!(
                subject(),
                Type,
                "metaclass '{}' does not keep the layout of 'type'",
                winner
            ));
        }
        let new = slot::get(winner, Id::tp_new);
        if new.is_null() || new == slot::get(type_, Id::tp_new) {
            return Ok(winner);
        }
        match (draft.arguments.older, draft.runtime.version.has_from_metaclass()) {
            (false, _) => Err(refuse!(
                subject(),
                Type,
                "Metaclasses with custom tp_new are not supported. Metaclass '{}' has one",
                winner
            )),
            // The older constructors do as the running interpreter does.
            (true, true) => Ok(winner),
            (true, false) => Ok(type_),
        }
    }
}

fn is_mutable(class: Class) -> bool {
    // Before 3.10 no other C class could say that it is meant to be immutable.
    let could_say = || {
        class.runtime().version.has_restricting_flags()
            || subtype::has_default_traverse(class)
            || emulate::made(class)
    };
    class.has(flags::HEAPTYPE) && !class.has(flags::IMMUTABLETYPE) && could_say()
}

/// The nearest class in the chain that adds to the instances' layout.
fn solid_base(class: Class) -> Class {
    let Some(inherited) = class.base().map(solid_base) else { return class };
    if class.item_size() == inherited.item_size() && own_size(class, inherited) == inherited.size()
    {
        inherited
    } else {
        class
    }
}

/// The class's size without the final pointers that any subclass could keep elsewhere.
fn own_size(class: Class, solid: Class) -> usize {
    let version = class.runtime().version;
    let mut size = class.size();
    if version.manages_pointers() || class.item_size() > 0 || !class.has(flags::HEAPTYPE) {
        return size;
    }
    let mut discount = |offset: fn(Class) -> isize| {
        if offset(class) > 0 && offset(solid) == 0 && offset(class) as usize + WORD == size {
            size -= WORD;
        }
    };
    discount(Class::weaklist_offset);
    discount(Class::dict_offset);
    if version.discounts_pointers_in_any_order() {
        discount(Class::weaklist_offset);
    }
    size
}
