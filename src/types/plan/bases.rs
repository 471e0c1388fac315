//! Checks the bases of a new class, and chooses the one whose layout it extends.

use super::draft::Draft;
use crate::layout::WORD;
use crate::runtime::{Class, Name, Object, Owned, Result, flags};
use crate::slots::refuse;
use crate::types::inspect::{name, subtype};

pub struct Bases<'a> {
    /// A tuple of one or more classes.
    pub tuple: Owned,
    /// The base whose layout includes that of all the others. It becomes `tp_base`.
    pub best: Class<'a>,
}

impl<'a> Bases<'a> {
    pub fn check(draft: &Draft<'a>) -> Result<Self> {
        let given = draft.arguments.bases.unwrap_or(*Class::object(draft.runtime));
        let is_tuple = given.is(flags::TUPLE_SUBCLASS);
        let tuple =
            if is_tuple { given.to_owned() } else { Owned::tuple(draft.runtime, &[given])? };
        let mut best = None;
        for item in given.items().chain((!is_tuple).then_some(given)) {
            let base = check_base(draft, item)?;
            best = Some(best.map_or(Ok(base), |best| better_of(draft, best, base))?);
        }
        let empty =
            || refuse!(draft.subject(), System, "the tuple of bases is empty; leave it out");
        Ok(Self { best: best.ok_or_else(empty)?, tuple })
    }
}

fn check_base<'a>(draft: &Draft, item: Object<'a>) -> Result<Class<'a>> {
    let subject = draft.subject();
    let Some(base) = item.as_any_class() else {
        let kind = item.class_name();
        return Err(refuse!(subject, Type, "bases must be types; got a '{kind}' object"));
    };
    if !base.has(flags::READY) || !base.has(flags::BASETYPE) {
        return Err(refuse!(subject, Type, "type '{base}' is not an acceptable base type"));
    }
    if draft.flags & flags::IMMUTABLETYPE != 0 && is_mutable(base) {
        let name = Name(subject.name);
        return Err(refuse!(
            subject,
            Type,
            "Creating immutable type {name} from mutable base {base} is an error; drop \
             Py_TPFLAGS_IMMUTABLETYPE"
        ));
    }
    Ok(base)
}

/// Of two bases, the one whose layout includes the other's. The first wins a tie.
fn better_of<'a>(draft: &Draft, first: Class<'a>, second: Class<'a>) -> Result<Class<'a>> {
    let (first_solid, second_solid) = (solid_base(first), solid_base(second));
    if first_solid.extends(second_solid) {
        Ok(first)
    } else if second_solid.extends(first_solid) {
        Ok(second)
    } else {
        Err(refuse!(
            draft.subject(),
            Type,
            "multiple bases have instance lay-out conflict: '{first}' and '{second}'"
        ))
    }
}

/// Whether Python code may set attributes of the class. Before 3.10, call `subtype::learn` first.
pub fn is_mutable(class: Class) -> bool {
    if !class.has(flags::HEAPTYPE) || class.has(flags::IMMUTABLETYPE) {
        return false;
    }
    // Before 3.10, a C class that was made without slotshim had no way to set the flag. It gets the
    // benefit of the doubt.
    class.runtime().version.has_restricting_flags()
        || subtype::has_default_traverse(class)
        || name::is_emulated(class)
}

/// The nearest class in the chain that adds to the instances' layout.
fn solid_base(class: Class) -> Class {
    let Some(inherited) = class.base().map(solid_base) else { return class };
    let adds_nothing = class.item_size() == inherited.item_size()
        && own_size(class, inherited) == inherited.size();
    if adds_nothing { inherited } else { class }
}

/// The class's size without the final pointers that any subclass could keep elsewhere.
fn own_size<'a>(class: Class<'a>, solid: Class<'a>) -> usize {
    let version = class.runtime().version;
    let mut size = class.size();
    if version.manages_pointers() || class.item_size() > 0 || !class.has(flags::HEAPTYPE) {
        return size;
    }
    let mut discount = |offset: fn(Class<'a>) -> isize| {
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
