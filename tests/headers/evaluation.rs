//! Each macro of the limited API evaluates its arguments as often as 3.15's does.

use std::collections::BTreeMap;

use libtest_mimic::{Failed, Trial};

use crate::declared;
use crate::support::gnu::{self, Api, identifiers, none};
use crate::support::{self, ensure, run};

/// The first takes a constant. docs/reference.md notes the others.
const LISTED: [&str; 3] =
    ["Py_BUILD_ASSERT", "Py_BEGIN_CRITICAL_SECTION", "Py_BEGIN_CRITICAL_SECTION2"];

/// The code without the operands of these words, which are not evaluated.
fn evaluated(code: &str) -> String {
    let mut code = code.to_owned();
    let find = |code: &str| ["sizeof", "typeof"].iter().filter_map(|word| code.find(word)).min();
    while let Some(start) = find(&code) {
        let mut depth = 0;
        let length = code[start..].find(|character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            character == ')' && depth == 0
        });
        code.replace_range(start..=start + length.expect("the parentheses match"), " ");
    }
    code
}

/// For each public macro with parameters, how often its expansion evaluates each.
fn counts(api: Api, header: &str) -> Result<BTreeMap<String, Vec<usize>>, Failed> {
    let (mut source, mut arguments) = (format!("#include \"{header}\"\n"), BTreeMap::new());
    for (name, definition) in api.macros(header)? {
        // `macros` does not show whether a space came before the parenthesis.
        let parameters = definition.strip_prefix('(').and_then(|rest| rest.split_once(") "));
        if let Some((parameters, _)) = parameters.filter(|_| name.starts_with("Py")) {
            let words =
                (0..identifiers(parameters).count()).map(|index| format!("ARGUMENT{index}"));
            let words: Vec<_> = words.collect();
            source += &format!("@\"{name}\" {name}({})\n", words.join(", "));
            arguments.insert(name, words);
        }
    }
    let path = gnu::product(&format!("macros-{}-{header}.c", api.label().replace("::", "-")));
    std::fs::write(&path, source)?;
    let text = run(api.cc().args(["-E", "-P", "-DNDEBUG"]).arg(path))?;
    let count = |(name, code): (&str, &str)| {
        let code = evaluated(code);
        let uses = |word: &String| identifiers(&code).filter(|it| it == word).count();
        (name.to_owned(), arguments[name].iter().map(uses).collect())
    };
    Ok(text.split("@\"").skip(1).filter_map(|part| part.split_once('"')).map(count).collect())
}

fn is_as_on_3_15(api: Api, header: &str, reference: Api) -> Result<(), Failed> {
    static EXPECTED: std::sync::OnceLock<Result<BTreeMap<String, Vec<usize>>, Failed>> =
        std::sync::OnceLock::new();
    let expected = EXPECTED.get_or_init(|| counts(reference, "Python.h")).clone()?;
    ensure(expected["Py_CLEAR"] == [1] && expected["Py_MAX"] == [2, 2], "3.15 was misread")?;
    let public = &declared::Declared::by(reference, "Python.h")?.public;
    let mut found = counts(api, header)?;
    found.retain(|name, uses| {
        // What is no macro in 3.15 is a function there.
        let once = vec![1; uses.len()];
        public.contains(name)
            && !LISTED.contains(&&**name)
            && uses != expected.get(name).unwrap_or(&once)
    });
    none("these evaluate their arguments more or less often than 3.15's", found)
}

pub fn trials() -> Vec<Trial> {
    let Some(reference) = declared::reference() else {
        return vec![support::skipped("all", "needs the headers of 3.15")];
    };
    let (skip, mut trials) = (gnu::lacking(&[]), Vec::new());
    for python in support::sampled_headers().into_iter().filter(|it| !it.is_free_threaded()) {
        for (limited, header) in [(Some(8), "slotshim.h"), (None, "slotshim_compat.h")] {
            let api = Api { python, limited };
            trials.push(gnu::trial(&api.label(), &skip, move || {
                is_as_on_3_15(api, header, reference)
            }));
        }
    }
    trials
}
