//! The parser struct. Its fields are the parameters of the original grammar.

use super::code::Code;
use super::draft::{ARM, Draft, ITEM};
use super::spelling::struct_name;
use crate::text::Names;
use sentential_core::machine::options::Algorithm;

/// What the attributes of the struct say.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub algorithm: Option<Algorithm>,
    /// Shift/reduce and reduce/reduce.
    pub conflicts: (usize, usize),
    pub allows_unused: bool,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub ty: String,
}

#[derive(Clone, Default)]
pub struct Header {
    /// Each lifetime or type parameter, perhaps with bounds.
    pub generics: Vec<String>,
    pub parameters: Vec<Parameter>,
    /// What follows `where`.
    pub bounds: String,
}

impl Header {
    /// Opens the macro call. `stem` names the struct.
    pub fn write(&self, draft: &mut Draft, stem: &str, settings: Settings) {
        draft.blank_line();
        draft.line("sentential::grammar! {");
        let (shift, reduce) = settings.conflicts;
        let counts = [("shift", shift), ("reduce", reduce)].into_iter().filter(|it| it.1 > 0);
        let counts = Vec::from_iter(counts.map(|(kind, count)| format!("{kind}_reduce = {count}")));
        let conflicts = (!counts.is_empty()).then(|| format!("conflicts({})", counts.join(", ")));
        if conflicts.is_some() {
            draft.advise(
                "Look at the conflicts by removing `conflicts(...)`. With it, a shift wins, and \
                 then the earliest arm.",
            );
        }
        let algorithm = settings.algorithm.map(|algorithm| algorithm.to_string());
        let options = Vec::from_iter(algorithm.into_iter().chain(conflicts));
        if !options.is_empty() {
            draft.line(format!("{ITEM}#[parser({})]", options.join(", ")));
        }
        if settings.allows_unused {
            draft.line(format!("{ITEM}#[allow(unused)]"));
        }
        let (generics, fields) = self.generics_and_fields();
        let mut head = format!("{ITEM}pub struct {}", struct_name(stem));
        if !generics.is_empty() {
            head += &format!("<{}>", generics.join(", "));
        }
        if !self.bounds.is_empty() {
            head += &format!(" where {}", self.bounds);
        }
        if fields.is_empty() {
            draft.line(head + ";");
        } else {
            draft.line(head + " {");
            fields.iter().for_each(|it| draft.line(format!("{ARM}pub {}: {},", it.name, it.ty)));
            draft.line(format!("{ITEM}}}"));
        }
        draft.blank_line();
    }

    /// A field can elide no lifetime, and a struct must use each of its generics.
    fn generics_and_fields(&self) -> (Vec<String>, Vec<Parameter>) {
        let mut generics = self.generics.clone();
        generics.retain(|generic| generic != "'input");
        let mut lifetimes = Names::default();
        for name in generics.iter().map(|it| generic_name(it)).chain(["'input", "'static"]) {
            lifetimes.claim(name);
        }
        let mut fields = self.parameters.clone();
        for field in &mut fields {
            let mut fresh = || {
                generics.insert(0, lifetimes.claim(&format!("'{}", field.name.replace('#', "_"))));
                generics[0].clone()
            };
            field.ty = name_lifetimes(&Code::of(&field.ty), &mut fresh);
        }
        let types = Vec::from_iter(fields.iter().map(|field| field.ty.as_str())).join(",");
        let has = |code: &str, name: &str| Code::of(code).contains(&name.replace('\'', "' "));
        if has(&format!("{types}, {}", self.bounds), "'input") {
            generics.insert(0, "'input".to_owned());
        }
        let unused = generics.iter().map(|it| generic_name(it)).filter(|name| !has(&types, name));
        let marks =
            unused.map(|it| if it.starts_with('\'') { format!("&{it} ()") } else { it.into() });
        let marks = Vec::from_iter(marks);
        if !marks.is_empty() {
            let ty = format!("std::marker::PhantomData<({},)>", marks.join(", "));
            fields.push(Parameter { name: "marker".to_owned(), ty });
        }
        (generics, fields)
    }

    /// `action` with each parameter taken from `self`, but those that it `hides`. Where a plain
    /// replacement could go wrong, a `let` is added to `statements` instead.
    pub fn through_self(
        &self,
        action: &str,
        hides: impl Fn(&str) -> bool,
        statements: &mut Vec<String>,
    ) -> String {
        let (code, mut edits) = (Code::of(action), Vec::new());
        for Parameter { name, ty } in self.parameters.iter().filter(|it| !hides(&it.name)) {
            let is_path = |at: usize| code.has(at + 1, ": :");
            let is_macro = |at: usize| code.has(at + 1, "!") && !code.has(at + 2, "=");
            let is_label = |at: usize| {
                code.has(at + 1, ":") && ["{", ","].iter().any(|mark| code.follows(at, mark))
            };
            let uses = code.uses(name).filter(|&at| !(is_path(at) || is_macro(at) || is_label(at)));
            let uses = Vec::from_iter(uses);
            if is_redeclared(&code, &uses) {
                continue;
            } else if code.formats(name) || uses.iter().any(|&at| !is_plain_use(&code, at)) {
                let ty = Code::of(ty);
                let is_mutable = ty.has(0, "& mut") || ty.has(0, "& '") && ty.has(3, "mut");
                let reborrow = if is_mutable { "&mut *" } else { "" };
                statements.push(format!("let {name} = {reborrow}self.{name};"));
            } else {
                edits.extend(uses.into_iter().map(|at| (at..at + 1, format!("self.{name}"))));
            }
        }
        edits.sort_by_key(|edit| edit.0.start);
        code.edited(edits)
    }
}

fn generic_name(generic: &str) -> &str {
    generic.split(':').next().unwrap_or_default().trim()
}

fn name_lifetimes(ty: &Code, fresh: &mut impl FnMut() -> String) -> String {
    let (mut edits, mut at) = (Vec::new(), 0);
    while ty.kind(at).is_some() {
        if ty.has(at, "' _") {
            edits.push((at..at + 2, fresh()));
        } else if ty.has(at, "&") && !ty.has(at + 1, "'") {
            edits.push((at..at + 1, format!("&{} ", fresh())));
        }
        // A signature has elision of its own.
        let is_signature = ["Fn", "FnMut", "FnOnce", "fn"].contains(&ty.get(at));
        at = if is_signature { ty.end(at + 1, &[","], true) } else { at + 1 };
    }
    ty.edited(edits)
}

/// Whether the first of `uses` declares a variable, and the others are of that.
pub fn is_redeclared(code: &Code, uses: &[usize]) -> bool {
    let Some((&first, others)) = uses.split_first() else { return false };
    let scope = code.end(first, &[";"], false)..code.end(first, &[], false);
    (code.follows(first, "let") || code.follows(first, "let mut"))
        && others.iter().all(|at| scope.contains(at))
}

/// Whether the name at `at` is surely a value: not a pattern, a field's shorthand or a callee.
fn is_plain_use(code: &Code, at: usize) -> bool {
    if code.follows(at, "*") || code.has(at + 1, ".") && !code.has(at + 2, ".") {
        return true;
    }
    let follows = |marks: &[&str]| marks.iter().any(|mark| code.follows(at, mark));
    let mut next = code.end(at, &[";", "=", "|", "in", "if"], false);
    let is_shorthand = follows(&["{", ","]) && code.get(next) == "}";
    // What comes after the brackets around a pattern shows it to be one.
    while matches!(code.get(next), ")" | "]" | "}") {
        next += 1;
    }
    let binds = match code.get(next) {
        "=" => !code.has(next + 1, "=") && !code.follows(next, "!"),
        "|" | "in" | "if" => !code.follows(next, ","),
        _ => false,
    };
    let is_callee = code.get(at + 1) == "(";
    !(is_shorthand || binds || is_callee || follows(&["let", "let mut", "ref", "|"]))
}
