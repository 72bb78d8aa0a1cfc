//! From the syntax tree to a [`Spec`]: names become indices and templates become rules.

mod attributes;
mod bindings;
mod conditions;
mod externs;
mod flags;
mod gaps;
mod growth;
mod implied;
mod instantiate;
mod layout;
mod lexemes;
mod options;
mod pieces;
mod precedence;
mod rules;
mod scope;
mod substitute;
mod tree;
mod unused;

pub use instantiate::{MAX_INSTANCE_NAME_BYTES, MAX_INSTANCE_SYMBOLS, MAX_INSTANCE_TYPE_TOKENS};

use crate::diagnostic::{Diagnostic, Site, has_errors};
use crate::front::spec::{Input, Sites, Spec};
use crate::front::syntax::{self, Alias, File, Report, suggest};
use crate::grammar::Columns;
use attributes::{Attributes, Host};
use proc_macro2::{Ident, TokenStream};
use scope::Scope;

/// The names of rules, tokens and precedences, for editors.
#[derive(Default)]
pub struct References {
    pub declared: Vec<Ident>,
    /// Undefined ones too, in an order that does not depend on how they are spelled.
    pub used: Vec<Ident>,
}

pub struct Resolved {
    /// `None` only if there is no usable parser struct.
    pub spec: Option<Spec>,
    pub sites: Sites,
    pub diagnostics: Vec<Diagnostic>,
    pub references: References,
    /// The options of `#[cfg]` that are not known yet, each with an attribute that has it. They have
    /// been taken as false.
    pub unknown_options: Vec<(TokenStream, Site)>,
}

/// Reads the inside of a `grammar!` call.
pub fn read(input: TokenStream) -> Resolved {
    let mut report = Report::default();
    let (file, unknown_options) = syntax::parse(input, &mut report);
    let (spec, references) = resolve(file, &mut report).unzip();
    let Report { sites, diagnostics } = report;
    Resolved {
        spec,
        sites,
        diagnostics,
        references: references.unwrap_or_default(),
        unknown_options,
    }
}

fn resolve(mut file: File, report: &mut Report) -> Option<(Spec, References)> {
    let header = file.header.take()?;
    let settings = options::read(header, report);
    let mut scope = Scope::new(&file, &settings, report);
    let mut input = if let Some(block) = file.externs.first() {
        externs::declare(block, &file, &settings, &mut scope)
    } else {
        let (mut lexer, mut code) = lexemes::declare(&file, &settings, &mut scope);
        code.conditions = conditions::declare(&file, &mut lexer, &mut scope);
        layout::declare(&file, &mut lexer, &mut scope);
        Input::Text { lexer, code }
    };
    let implied = implied::declare(&file, &mut scope);
    let error_type = error_types(&file.aliases, &mut input, scope.report);

    let mut rules = rules::resolve(&file.rules, &mut scope);
    if let Input::Text { lexer, .. } = &mut input {
        layout::resolve_brackets(&file, lexer, &mut scope);
        lexer.patterns.append(&mut scope.implicit_patterns);
        pieces::expand(&file, lexer, &mut scope);
    }
    let implied = implied::resolve(&implied, !file.externs.is_empty(), &mut scope);
    precedence::resolve(&file.levels, &mut rules, &mut scope);
    growth::refuse_growing_templates(&mut rules, scope.report);
    if !has_errors(&scope.report.diagnostics) {
        check_entry_points(&file, settings.name_site, scope.report);
    }
    let mut warnings = unused::warnings(&rules, &file.disabled, &mut scope);

    let references = scope.references();
    let (parser, mut options) = (settings.parser, settings.options);
    options.has_prefixes = rules.iter().any(|rule| rule.attributes.prefix.is_some());
    if let Input::Text { lexer, .. } = &input {
        options.families.clone_from(&lexer.families);
        if !scope.allows_unused {
            warnings.extend(lexer.patterns.iter().filter_map(lexemes::unmarked_regex));
        }
    } else {
        options.families = externs::families(&scope.tokens);
    }
    let flags = scope.flags.names().map(|name| name.text.clone()).collect();
    let Scope { tokens, literal_spellings, .. } = scope;
    let mut spec = Spec {
        parser,
        options,
        error_type,
        input,
        tokens,
        rules: Vec::new(),
        columns: Columns::default(),
        implied,
        flags,
        tree: None,
    };
    instantiate::instantiate(&rules, &literal_spellings, &mut spec, report);
    gaps::add_columns(&mut spec, report);
    match settings.tree {
        Some(option) => tree::add(option, &file, &mut spec, report),
        None => tree::refuse_nodes(&spec, report),
    }
    // A mistake can hide uses, so nothing is called unused until the mistakes are mended.
    if !has_errors(&report.diagnostics) {
        report.diagnostics.extend(warnings);
    }
    Some((spec, references))
}

/// Gives `type Error`, and puts `type LexError` into `input`.
fn error_types(aliases: &[Alias], input: &mut Input, report: &mut Report) -> Option<TokenStream> {
    let (mut error, mut lex_error): (Option<&Alias>, Option<&Alias>) = (None, None);
    for alias in aliases {
        Attributes::read(&alias.attributes, Host::Other, report);
        let name = &alias.name;
        let slot = match &*name.text {
            "Error" => &mut error,
            "LexError" => &mut lex_error,
            other => {
                let help = match suggest(other, ["Error", "LexError"]) {
                    Some(guess) => format!("did you mean `{guess}`?"),
                    None => "declare other types outside `grammar!`".to_owned(),
                };
                let message = "a grammar can set only `type Error` and `type LexError`";
                report.add(Diagnostic::error(name.site, message).help(help));
                continue;
            }
        };
        match slot {
            Some(first) => report.add(twice(&name.text, "declared", name.site, first.name.site)),
            None => *slot = Some(alias),
        }
    }
    match (lex_error, input) {
        (Some(alias), Input::Extern { lex_error, .. }) => *lex_error = Some(alias.ty.clone()),
        (Some(alias), _) => report.add(
            Diagnostic::error(alias.name.site, "`type LexError` needs an `extern` block")
                .help("errors from the actions of tokens go through `type Error`"),
        ),
        (None, _) => {}
    }
    error.map(|alias| alias.ty.clone())
}

fn check_entry_points(file: &File, parser: Site, report: &mut Report) {
    if file.rules.iter().any(|rule| rule.visibility.is_some()) {
        return;
    }
    let first = file.rules.iter().find(|rule| rule.parameters.is_empty());
    let (site, name) = first.map_or((parser, "start"), |rule| (rule.name.site, &rule.name.text));
    report.add(
        Diagnostic::error(site, "this grammar has no public rule, so nothing can be parsed")
            .help(format!("`pub rule {name}` gives the parser a method `parse_{name}`")),
    );
}

/// The error for something that is `verb` a second time at `site`.
fn twice(what: &str, verb: &str, site: Site, first: Site) -> Diagnostic {
    Diagnostic::error(site, format!("`{what}` is {verb} twice"))
        .label(first, format!("`{what}` is first {verb} here"))
}

/// Adds a guess at a misspelled `word`, or else lists the `known` words.
fn with_choices(error: Diagnostic, word: &str, known: &[&str]) -> Diagnostic {
    error.help(match suggest(word, known.iter().copied()) {
        Some(guess) => format!("did you mean `{guess}`?"),
        None => format!("expected {}", syntax::one_of(known)),
    })
}

#[cfg(test)]
mod tests;
