//! Chooses the metaclass of a new class.

use pyo3_ffi::PyMemberDef;

use super::draft::Draft;
use crate::runtime::{Class, Object, Result};
use crate::slots::{Id, refuse};
use crate::types::inspect::slot;

/// The metaclass for a class with this tuple of bases.
pub fn choose<'a>(draft: &Draft<'a>, bases: Object<'a>) -> Result<Class<'a>> {
    let (subject, type_) = (draft.subject(), Class::type_(draft.runtime));
    let winner = most_derived(draft, bases)?;
    let keeps_layout = winner.extends(type_)
        && winner.size() >= type_.size()
        && winner.item_size() == size_of::<PyMemberDef>();
    if !keeps_layout {
        let problem = "must extend the layout of 'type' and keep its itemsize";
        return Err(refuse!(subject, Type, "metaclass '{winner}' {problem}"));
    }
    let new = slot::get(winner, Id::tp_new);
    if new.is_null() || new == slot::get(type_, Id::tp_new) {
        return Ok(winner);
    }
    match (draft.arguments.older, draft.runtime.version.has_from_metaclass()) {
        (false, _) => Err(refuse!(
            subject,
            Type,
            "Metaclasses with custom tp_new are not supported. Metaclass '{winner}' has one; use a \
             metaclass that inherits type's tp_new"
        )),
        // The older constructors do as the running interpreter does: it judges such a metaclass
        // itself, or else it ignores every metaclass.
        (true, true) => Ok(winner),
        (true, false) => Ok(type_),
    }
}

/// The one of the given metaclass and those of the bases that derives from all the others.
fn most_derived<'a>(draft: &Draft<'a>, bases: Object<'a>) -> Result<Class<'a>> {
    let given = draft.arguments.metaclass.unwrap_or(*Class::type_(draft.runtime));
    let mut winner = given.as_any_class().ok_or_else(|| {
        let kind = given.class_name();
        refuse!(draft.subject(), Type, "the metaclass must be a class; got a '{kind}' object")
    })?;
    for rival in bases.classes().filter_map(|base| base.class()) {
        if rival.extends(winner) {
            winner = rival;
        } else if !winner.extends(rival) {
            return Err(refuse!(
                draft.subject(),
                Type,
                "metaclass conflict: neither '{winner}' nor '{rival}' derives from the other; pass \
                 a metaclass that derives from both"
            ));
        }
    }
    Ok(winner)
}
