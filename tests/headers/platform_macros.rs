//! No identifier of the headers is a macro of some platform, whose header may come first.

use std::collections::BTreeSet;
use std::path::Path;

use libtest_mimic::{Failed, Trial};

use crate::support::gnu::{self, Api, identifiers, none};
use crate::support::{self, ensure, root};

/// Plain words that are macros elsewhere, by the platform or library that defines them.
const ELSEWHERE: [(&str, &str); 7] = [
    (
        "Windows",
        "small hyper near far pascal cdecl interface min max environ s_addr s_host s_net \
         exception_code exception_info abnormal_termination IN OUT OPTIONAL CONST VOID ERROR \
         DELETE IGNORE STRICT PURE THIS ABSOLUTE RELATIVE",
    ),
    ("macOS", "check verify require nil Nil"),
    ("Solaris and AIX", "sun sparc unix hz open truncate func_data major minor"),
    ("gcc", "linux i386 mips powerpc vector pixel"),
    ("C", "bool true false complex imaginary I and or not xor compl noreturn alignas"),
    ("X11", "None Bool Status True False Success Always Above Below Complex"),
    ("Qt", "signals emit foreach forever"),
];

const SYSTEM_HEADERS: &str = "aio.h arpa/inet.h curses.h dirent.h dlfcn.h fcntl.h netdb.h net/if.h \
    netinet/in.h poll.h pthread.h pwd.h regex.h signal.h sys/ioctl.h sys/mman.h sys/param.h \
    sys/socket.h sys/stat.h sys/sysmacros.h sys/wait.h syslog.h termios.h";

/// The identifiers in the code of each header in a folder, with the header's name.
fn words_in(folder: &Path) -> Result<BTreeSet<(String, String)>, Failed> {
    let mut words = BTreeSet::new();
    for path in std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()) {
        if path.is_dir() {
            words.extend(words_in(&path)?);
        }
        if path.extension() != Some("h".as_ref()) {
            continue;
        }
        let (text, name) = (std::fs::read_to_string(&path)?, path.display().to_string());
        let code =
            text.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, after)| after));
        let code: String = code.collect();
        let code = code.split('"').step_by(2);
        words.extend(code.flat_map(identifiers).map(|word| (word.to_owned(), name.clone())));
    }
    Ok(words)
}

/// The lower-case macros without parameters that this machine's headers add to those of Python.h.
fn of_this_system(api: Api) -> Result<Vec<String>, Failed> {
    let include = |name| format!("#if __has_include(<{name}>)\n#include <{name}>\n#endif\n");
    let path = gnu::product("system.h");
    let text: String = SYSTEM_HEADERS.split_whitespace().map(include).collect();
    std::fs::write(&path, format!("#include <Python.h>\n{text}"))?;
    let (before, mut after) = (api.macros("Python.h")?, api.macros(&path.to_string_lossy())?);
    after.retain(|name, meaning| {
        !before.contains_key(name)
            && name.starts_with(char::is_lowercase)
            && !meaning.starts_with('(')
    });
    ensure(after.len() > 10, "the system's macros were not found")?;
    Ok(after.into_keys().collect())
}

fn none_is_used(api: Api) -> Result<(), Failed> {
    let mut macros: BTreeSet<_> = of_this_system(api)?.into_iter().collect();
    macros.extend(ELSEWHERE.iter().flat_map(|(_, words)| identifiers(words)).map(String::from));
    let words = words_in(&root().join("include"))?;
    ensure(words.iter().any(|(word, _)| word == "overflow"), "the headers were not understood")?;
    none("a platform's macro", words.iter().filter(|(word, _)| macros.contains(word)))
}

pub fn trials() -> Vec<Trial> {
    let api = Api { python: support::with_headers()[0], limited: None };
    vec![gnu::trial("none_is_used", &gnu::lacking(&[]), move || none_is_used(api))]
}
