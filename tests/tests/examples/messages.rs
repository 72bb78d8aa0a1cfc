//! What users of Python and Lua read for everyday mistakes.
//!
//! Each case of `messages.txt` is a file's name, its text, and its errors.
//! `SENTENTIAL_SNAPSHOTS=overwrite` rewrites the errors.

use crate::lua::grammar::Lua;
use crate::python::grammar::Python;

#[test]
fn messages_are_as_they_were_read() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/examples/messages.txt");
    let (stored, mut fresh) = (std::fs::read_to_string(path).unwrap(), String::new());
    for case in stored.split("==== ").skip(1) {
        let (name, rest) = case.split_once('\n').unwrap();
        let (text, _) = rest.split_once("----\n").unwrap();
        let errors = match name.ends_with(".py") {
            true => Python.recover_file(text).render(name, text).to_string(),
            false => Lua.recover_block(text).render(name, text).to_string(),
        };
        fresh += &format!("==== {name}\n{text}----\n{errors}\n\n");
    }
    if std::env::var("SENTENTIAL_SNAPSHOTS").is_ok_and(|it| it == "overwrite") {
        std::fs::write(path, &fresh).unwrap();
    } else {
        fresh.split("==== ").zip(stored.split("==== ")).for_each(|(a, b)| assert_eq!(a, b));
    }
}
