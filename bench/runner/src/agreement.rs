//! Makes sure that no contestant gains time by doing less than the others.

use std::fs;

use bench_common::inputs::{Workload, data, files_in};
use bench_common::{Contestant, Language};

/// Texts that a lax parser would accept.
const BAD_JSON: &[&str] =
    &["", "[1,]", "01", "1.", "1e", "[1] 2", "\"\\x\"", "\"\\u12\"", "\"\t\"", "{1:2}", "[\x0C1]"];
const BAD_ARITHMETIC: &[&str] = &["1", ";", "1 2;", "1 +;", "(1;", "1);", "+1;", "1; x"];
const BAD_LUA: &[&str] = &["a = ", "a", "a = [[", "f(1,)", "if a then", "a = 'b"];

pub fn check(
    workload: &Workload,
    texts: &[String],
    contestants: &[Contestant],
) -> Result<(), String> {
    for (index, text) in texts.iter().enumerate() {
        check_equal(text, &format!("text {index} of {}", workload.name), contestants)?;
    }
    let bad_texts = match workload.language {
        Language::Json => check_conformance(contestants).map(|()| BAD_JSON)?,
        Language::Arithmetic => BAD_ARITHMETIC,
        Language::Lua => BAD_LUA,
    };
    bad_texts.iter().try_for_each(|text| check_refused(text, &format!("{text:?}"), contestants))
}

fn check_conformance(contestants: &[Contestant]) -> Result<(), String> {
    let Some(folder) = data("json-conformance") else { return Ok(()) };
    for path in files_in(&folder, "json") {
        // What is not UTF-8 reaches no parser.
        let Ok(text) = fs::read_to_string(&path) else { continue };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        match name.split_once('_') {
            Some(("y", _)) => check_equal(&text, &name, contestants)?,
            Some(("n", _)) => check_refused(&text, &name, contestants)?,
            _ => {}
        }
    }
    Ok(())
}

fn check_equal(text: &str, label: &str, contestants: &[Contestant]) -> Result<(), String> {
    let parse = |one: &Contestant| (one.parse)(text).ok_or(format!("{} refuses {label}", one.name));
    let [first, others @ ..] = contestants else { return Ok(()) };
    let expected = parse(first)?;
    for other in others {
        if !parse(other)?.agrees_with(&expected) {
            return Err(format!("{} and {} disagree on {label}", first.name, other.name));
        }
    }
    Ok(())
}

fn check_refused(text: &str, label: &str, contestants: &[Contestant]) -> Result<(), String> {
    match contestants.iter().find(|contestant| (contestant.parse)(text).is_some()) {
        Some(lax) => Err(format!("{} accepts {label}", lax.name)),
        None => Ok(()),
    }
}
