//! LALRPOP grammars.
//!
//! `parse` reads the file, `expand` and `values` rewrite what `grammar!` has no like of, `types`
//! fills in the types, and the `Writer` respells the rest.

mod arms;
mod cursor;
mod expand;
mod parse;
mod symbols;
mod tokens;
mod tree;
mod types;
mod values;

use super::code::Code;
use super::draft::{Draft, ITEM, Place};
use super::header::{Parameter, Settings, is_redeclared};
use super::spelling::snake_case;
use super::{Conflicts, write_checked};
use crate::args::GrammarFile;
use crate::failure::Failure;
use crate::read::Findings;
use crate::render;
use crate::source::Source;
use crate::text::Names;
use std::collections::{HashMap, HashSet};
use tokens::Tokens;
use tree::{Fault, File, Origin, Rule, Symbol};
use values::Needs;

/// The function that the user writes if locations are not `usize`.
const TO_LOCATION: &str = "to_location";

struct Writer<'a> {
    source: &'a Source,
    file: &'a File,
    tokens: &'a Tokens,
    needs: &'a Needs,
    /// The new name of each rule, by its old one.
    names: &'a HashMap<String, String>,
    /// The rules that can match no token.
    nullable: &'a HashSet<String>,
    draft: Draft<'a>,
}

pub fn import(arguments: &GrammarFile) -> Result<String, Failure> {
    let source = &Source::of_grammar(&arguments.file)?;
    let report = |(range, message): Fault| {
        let mut findings = Findings::default();
        findings.error(range, message);
        render::show(source, &findings);
        Failure::Reported
    };
    let mut file = parse::parse(&source.text).map_err(report)?;
    require_utf8(source).map_err(report)?;
    expand::expand(&mut file).map_err(report)?;
    let mut taken = Names::default();
    taken.reserve(["error"]);
    let (tokens, needs) = (&Tokens::new(&mut file, &mut taken), &Needs::of(&file));
    values::keep(&mut file, tokens, needs);
    file.rules.iter_mut().for_each(keep_parameters_apart);
    types::infer(&mut file).map_err(report)?;
    adapt_parameters(&mut file);
    taken.reserve(file.rules.iter().flat_map(|rule| &rule.parameters).map(String::as_str));
    let mut names = HashMap::new();
    for rule in &file.rules {
        names.entry(rule.name.clone()).or_insert_with(|| taken.claim(&snake_case(&rule.name)));
    }
    let (file, names, nullable) = (&file, &names, &nullable_rules(&file));
    let stem = arguments.file.file_stem().unwrap_or_default().to_string_lossy();
    write_checked(arguments, Conflicts::Refused, |settings| {
        let draft = Draft::new(source);
        let mut writer = Writer { source, file, tokens, needs, names, nullable, draft };
        writer.write(&stem, settings);
        writer.draft
    })
}

/// Only comments may be in a code page.
fn require_utf8(source: &Source) -> Result<(), Fault> {
    let code = Code::of(&source.text);
    let is_guessed =
        |range: &std::ops::Range<usize>| source.guessed.iter().any(|it| range.contains(it));
    let found = code.indices().map(|it| code.range(it)).find(is_guessed);
    found.map_or(Ok(()), |range| Err((range, "this is not UTF-8".to_owned())))
}

fn is_of_lalrpop(line: &str) -> bool {
    let code = Code::of(line);
    code.has(0, "use lalrpop_util") || code.has(0, "use : : lalrpop_util")
}

/// In a template's action a parameter stands for a type, so it must hide none that is used there.
fn keep_parameters_apart(rule: &mut Rule) {
    let actions = rule.arms.iter().flat_map(|arm| arm.action.clone());
    let code = actions.chain(rule.ty.clone()).collect::<Vec<_>>();
    let actions = &code[..code.len() - usize::from(rule.ty.is_some())];
    for place in 0..rule.parameters.len() {
        let old = rule.parameters[place].clone();
        let is_in = |code: &[String], name: &str| code.iter().any(|it| Code::of(it).mentions(name));
        if !is_in(actions, &old) {
            continue;
        }
        let mut new = format!("{old}Arg");
        while is_in(&code, &new) || rule.parameters.contains(&new) {
            new.push('_');
        }
        rule.ty = rule.ty.as_ref().map(|ty| Code::of(ty).substituted(&[(&old, new.clone())]));
        let mut rename = |symbol: &mut Symbol| {
            if matches!(symbol, Symbol::Parameter(name) if *name == old) {
                *symbol = Symbol::Parameter(new.clone());
            }
        };
        rule.arms.iter_mut().for_each(|arm| arm.visit(&mut rename));
        rule.parameters[place] = new;
    }
}

/// With the built-in lexer, actions may use the `input` without declaring it.
fn adapt_parameters(file: &mut File) {
    let parameters = &mut file.header.parameters;
    parameters.iter_mut().for_each(|it| it.ty = types::without_recovery(&it.ty));
    let uses_input = file.rules.iter().flat_map(|rule| &rule.arms).any(|arm| {
        let code = Code::of(arm.action.as_deref().unwrap_or(""));
        let uses = Vec::from_iter(code.uses("input").filter(|at| !code.has(at + 1, ":")));
        (!uses.is_empty() || code.formats("input"))
            && !is_redeclared(&code, &uses)
            && arm.parts.iter().all(|part| !part.variables().contains(&"input"))
    });
    if uses_input && file.token_type.is_none() && parameters.iter().all(|it| it.name != "input") {
        parameters.push(Parameter { name: "input".to_owned(), ty: "&'input str".to_owned() });
    }
}

fn nullable_rules(file: &File) -> HashSet<String> {
    let mut nullable = HashSet::new();
    loop {
        let known = nullable.len();
        for rule in &file.rules {
            let is_empty =
                |parts: &[tree::Part]| parts.iter().all(|it| may_be_empty(&it.symbol, &nullable));
            if rule.arms.iter().any(|arm| is_empty(&arm.parts)) {
                nullable.insert(rule.name.clone());
            }
        }
        if nullable.len() == known {
            return nullable;
        }
    }
}

/// A macro's parameter is taken to match a token, and a macro to be empty if all its arguments are.
fn may_be_empty(symbol: &Symbol, nullable: &HashSet<String>) -> bool {
    match symbol {
        Symbol::Terminal(_) | Symbol::Parameter(_) | Symbol::Error => false,
        Symbol::Rule(name, arguments) => {
            nullable.contains(name)
                || !arguments.is_empty() && arguments.iter().all(|it| may_be_empty(it, nullable))
        }
        Symbol::Group(parts) => parts.iter().all(|it| may_be_empty(&it.symbol, nullable)),
        Symbol::Repeat(item, operator) => *operator != '+' || may_be_empty(item, nullable),
        Symbol::Start | Symbol::End => true,
    }
}

impl Writer<'_> {
    fn write(&mut self, stem: &str, settings: Settings) {
        let file = self.file;
        let example = file.rules.iter().find(|rule| !rule.visibility.is_empty());
        if let Some(Rule { name, .. }) = example {
            self.draft.advise(format!(
                "Call `parse_{}` on the parser struct in place of `{name}Parser::new().parse`. The \
                 grammar's parameters are its fields, and it fails with a `sentential::Error`.",
                self.names[name]
            ));
        }
        for (offset, what) in &file.dropped {
            let note = format!("`{what}` is left out, as nothing here needs it.");
            self.draft.note_at(Place::new(self.source, *offset), note);
        }
        for (origin, line) in &file.prelude {
            self.begin("", origin);
            if !is_of_lalrpop(line) {
                self.draft.line(line);
            }
        }
        self.begin("", &file.origin);
        file.header.parameters.iter().for_each(|it| self.note_lalrpop_util(&it.ty));
        file.header.write(&mut self.draft, stem, settings);
        let is_fallible = file.rules.iter().flat_map(|rule| &rule.arms).any(|arm| arm.is_fallible);
        if is_fallible || file.error_type.is_some() {
            self.draft.line(format!("{ITEM}type Error = {};", self.error_type()));
            if file.token_type.is_some() && file.error_type.is_some() {
                self.draft.line(format!("{ITEM}type LexError = {};", self.error_type()));
            }
            self.draft.blank_line();
        }
        self.write_tokens();
        file.rules.iter().for_each(|rule| self.write_rule(rule));
        file.last_comments.iter().for_each(|line| self.draft.comment(ITEM, line));
        self.draft.line("}");
    }

    fn write_rule(&mut self, rule: &Rule) {
        self.draft.blank_line();
        self.begin(ITEM, &rule.origin);
        let mut head = format!("{ITEM}{}rule {}", rule.visibility, self.names[&rule.name]);
        if !rule.parameters.is_empty() {
            head += &format!("<{}>", rule.parameters.join(", "));
        }
        if let Some(ty) = rule.ty.as_deref().filter(|_| !rule.is_unit()) {
            let ty = types::without_recovery(ty);
            self.note_lalrpop_util(&ty);
            head += &format!(" -> {ty}");
        }
        self.draft.line(head + " {");
        rule.arms.iter().for_each(|arm| self.write_arm(rule, arm));
        self.draft.line(format!("{ITEM}}}"));
    }

    /// Writes the comments and the attributes of an item.
    fn begin(&mut self, margin: &str, origin: &Origin) {
        self.draft.move_to(Place::new(self.source, origin.range.start));
        origin.comments.iter().for_each(|line| self.draft.comment(margin, line));
        origin.attributes.iter().for_each(|it| self.draft.line(format!("{margin}{it}")));
    }

    fn error_type(&self) -> &str {
        self.file.error_type.as_deref().unwrap_or("&'static str")
    }

    fn may_be_empty(&self, symbol: &Symbol) -> bool {
        may_be_empty(symbol, self.nullable)
    }
}
