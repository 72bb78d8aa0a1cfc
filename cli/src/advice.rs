//! The macro's advice is in the macro's syntax. This respells it for Bison and BNF files.

use crate::read::{Model, Notation};
use sentential_core::diagnostic::{Diagnostic, Severity};

/// What does the job of `#[prefer(shift)]`.
const YIELDING: &str = "%prec LOW";

/// `conflicts` are the shift/reduce and the reduce/reduce conflicts that the grammar has.
pub fn translate(model: &Model, diagnostics: &mut [Diagnostic], conflicts: (usize, usize)) {
    let is_bison = matches!(model.notation, Notation::Bison(_));
    for help in diagnostics.iter_mut().flat_map(|diagnostic| &mut diagnostic.helps) {
        let respell = |(index, piece)| match index % 2 {
            0 => precedence_lines(piece),
            _ => snippet(piece, is_bison, conflicts),
        };
        *help = help.split('`').enumerate().map(respell).collect::<Vec<_>>().join("`");
        if help.contains("`#[inline]`") {
            *help +=
                "\n(that is for `grammar!`; here, write the alternatives out where they are used)";
        } else if help.contains(YIELDING) {
            *help += "\nand declare `%precedence LOW`, and the token's precedence on a later line";
        }
    }
    let last_error = diagnostics.iter_mut().rfind(|found| found.severity == Severity::Error);
    if let Some(error) =
        last_error.filter(|_| is_bison && model.options.conflicts.is_none() && conflicts != (0, 0))
    {
        error
            .helps
            .push(format!("or accept all of the grammar's conflicts with `{}`", expect(conflicts)));
    }
}

fn expect(conflicts: (usize, usize)) -> String {
    match conflicts {
        (shift_reduce, 0) => format!("%expect {shift_reduce}"),
        (shift_reduce, reduce_reduce) => {
            format!("%expect {shift_reduce} %expect-rr {reduce_reduce}")
        }
    }
}

/// What stood between backticks.
fn snippet(code: &str, is_bison: bool, conflicts: (usize, usize)) -> String {
    let argument = |attribute: &str| code.strip_prefix(attribute)?.strip_suffix(")]");
    match (argument("#[parser("), argument("#[prec("), code) {
        (Some(name @ ("lalr" | "ielr")), ..) if is_bison => format!("%define lr.type {name}"),
        (Some(name), ..) if name.contains('(') => format!("--algorithm '{name}'"),
        (Some(name), ..) => format!("--algorithm {name}"),
        (_, Some(name), _) => format!("%prec {name}"),
        (.., "left" | "right" | "nonassoc" | "precedence") => format!("%{code}"),
        (.., "conflicts(...)") => "%expect".to_owned(),
        (.., "#[prefer(shift)]") => YIELDING.to_owned(),
        (.., "()") => "%empty".to_owned(),
        _ if code.starts_with("conflicts(") => expect(conflicts),
        _ => code.strip_prefix("rule ").unwrap_or(code).to_owned(),
    }
}

/// Turns each line like `left "+";` into `%left "+"`.
fn precedence_lines(text: &str) -> String {
    let respell = |line: &str| {
        let (indentation, code) = line.split_at(line.len() - line.trim_start().len());
        let is_level = ["left ", "right ", "nonassoc "].iter().any(|word| code.starts_with(word));
        match code.strip_suffix(';') {
            Some(level) if is_level => format!("{indentation}%{level}"),
            _ => line.to_owned(),
        }
    };
    text.split('\n').map(respell).collect::<Vec<_>>().join("\n")
}
