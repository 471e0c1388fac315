//! Constants and struct layouts of the library, as data that a test can compare or print.

#![allow(unused_macros, unused_imports)]

/// A constant's name, and its value as C would write a number.
pub type Constant = (&'static str, String);

pub struct Field {
    pub name: &'static str,
    pub offset: usize,
    pub size: usize,
}

pub struct Struct {
    pub size: usize,
    pub fields: Vec<Field>,
}

/// `constants!(module: A B)` lists those constants of a module that is in scope.
macro_rules! constants {
    ($module:ident: $($name:ident)*) => {
        vec![$((stringify!($name), format!("{:?}", $module::$name))),*]
    };
}

/// `layout!(Type: a b)` measures the struct and those of its fields.
macro_rules! layout {
    ($type:ty: $($field:ident)*) => {
        $crate::support::items::Struct {
            size: size_of::<$type>(),
            fields: vec![$($crate::support::items::Field {
                name: stringify!($field),
                offset: std::mem::offset_of!($type, $field),
                size: $crate::support::items::size_of_field(|whole: &$type| &whole.$field),
            }),*],
        }
    };
}

pub(crate) use {constants, layout};

pub fn size_of_field<Whole, Part>(_: fn(&Whole) -> &Part) -> usize {
    size_of::<Part>()
}

/// Panics if a file of `src` has a constant of that type that is not among the `listed` ones.
pub fn assert_all_listed(file: &str, kind: &str, listed: &[Constant]) {
    let source = std::fs::read_to_string(crate::support::root().join("src").join(file)).unwrap();
    let declared = source.lines().filter_map(|line| line.trim().strip_prefix("pub const "));
    for (name, _) in declared.filter_map(|line| line.split_once(&format!(": {kind} ="))) {
        assert!(listed.iter().any(|(known, _)| *known == name), "{name} of {file} is not tested");
    }
}
