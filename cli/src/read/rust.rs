//! `grammar!` calls in a Rust file, read by the macro's own front end.

use super::written::{Arm, Term, Written};
use super::{Findings, Format, Model, TreeShape};
use crate::args::GrammarFile;
use crate::failure::Failure;
use crate::source::Source;
use proc_macro2::{Span, TokenStream, TokenTree};
use sentential_core::compile::{Completeness, Prepared, prepare};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::front::lower::leak_plans;
use sentential_core::front::resolve;
use sentential_core::front::spec::tree::Tree;
use sentential_core::front::spec::{self, Spec, TermKind, TokenKind};
use sentential_core::grammar::TokenId;

/// The deepest nesting of brackets in a file. Printing and comparing tokens recurses.
const MAX_BRACKETS: usize = 512;

struct Call {
    name: Span,
    body: TokenStream,
}

pub fn read(
    source: &Source,
    file: &GrammarFile,
    findings: &mut Findings,
) -> Result<Option<Model>, Failure> {
    let Some(calls) = tokenise(source, findings).and_then(|file| find_calls(file, findings)) else {
        return Ok(None);
    };
    let call = choose(calls, file.parser.as_deref(), &source.name)?;
    require_utf8_literals(source, call.body.clone(), findings);
    if findings.has_errors() {
        return Ok(None);
    }
    let resolved = resolve::read(call.body);
    findings.macro_sites = Some((resolved.sites, call.name.byte_range()));
    findings.diagnostics = resolved.diagnostics;
    for (option, site) in resolved.unknown_options {
        let message = format!("only the compiler knows whether `{option}` is set; here it is not");
        findings.push(Diagnostic::warning(site, message));
    }
    Ok(resolved.spec.and_then(|mut spec| {
        super::override_algorithm(&mut spec.options, file.algorithm);
        model(&spec, findings)
    }))
}

fn tokenise(source: &Source, findings: &mut Findings) -> Option<TokenStream> {
    // A `#!` line is no Rust. As a comment of the same length, it moves no offset.
    let text = match source.text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => format!("//{rest}"),
        _ => source.text.clone(),
    };
    let report = |error: proc_macro2::LexError| {
        let error = findings.error_at(error.span().byte_range(), "this is not made of Rust tokens");
        findings.push(error.help("look for a bracket, a quote or a comment that is not closed"));
    };
    text.parse().map_err(report).ok()
}

fn find_calls(file: TokenStream, findings: &mut Findings) -> Option<Vec<Call>> {
    let (mut calls, mut pending) = (Vec::new(), vec![(file, 1)]);
    while let Some((stream, depth)) = pending.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let TokenTree::Group(group) = tree else { continue };
            if depth > MAX_BRACKETS {
                let message = format!("brackets are nested more than {MAX_BRACKETS} deep");
                findings.error(group.span_open().byte_range(), message);
                return None;
            }
            if let [.., TokenTree::Ident(name), TokenTree::Punct(bang)] = &trees[..index]
                && name == "grammar"
                && bang.as_char() == '!'
            {
                calls.push(Call { name: name.span(), body: group.stream() });
            }
            pending.push((group.stream(), depth + 1));
        }
    }
    calls.sort_by_key(|call| call.name.byte_range().start);
    Some(calls)
}

fn parser_name(call: &Call) -> String {
    let mut words = call.body.clone().into_iter().filter_map(|tree| match tree {
        TokenTree::Ident(word) => Some(word.to_string()),
        _ => None,
    });
    words.find(|word| word == "struct").and_then(|_| words.next()).unwrap_or_default()
}

fn choose(mut calls: Vec<Call>, parser: Option<&str>, file: &str) -> Result<Call, Failure> {
    let names: Vec<String> = calls.iter().map(parser_name).collect();
    let numbered = |(index, name): (usize, &String)| {
        let is_unique =
            !name.is_empty() && names.iter().filter(|other| *other == name).count() == 1;
        if is_unique { name.clone() } else { format!("{name}#{}", index + 1) }
    };
    let labels: Vec<String> = names.iter().enumerate().map(numbered).collect();
    let problem = match parser {
        _ if calls.is_empty() => {
            return Err(Failure::usage(format!("{file} has no `grammar!` call")));
        }
        None if calls.len() == 1 => return Ok(calls.remove(0)),
        None => format!("{file} has {} grammars", calls.len()),
        Some(wanted) => match labels.iter().position(|label| label == wanted) {
            Some(index) => return Ok(calls.remove(index)),
            None if names.iter().any(|name| name == wanted) => {
                format!("{file} has several parsers called `{wanted}`")
            }
            None => format!("{file} has no parser called `{wanted}`"),
        },
    };
    Err(Failure::usage(problem).help(format!("pick one with `--parser`: {}", labels.join(", "))))
}

/// Doc comments come as literals too, and may be in a code page like other comments.
fn require_utf8_literals(source: &Source, body: TokenStream, findings: &mut Findings) {
    for tree in body {
        let range = tree.span().byte_range();
        match tree {
            _ if source.guessed.is_empty() || source.text[range.start..].starts_with('/') => {}
            TokenTree::Group(group) => require_utf8_literals(source, group.stream(), findings),
            _ => findings.require_utf8(source, &range),
        }
    }
}

fn model(spec: &Spec, findings: &mut Findings) -> Option<Model> {
    let prepared = prepare(spec, std::mem::take(&mut findings.diagnostics));
    if prepared.completeness != Completeness::Whole {
        // With arms missing there is no grammar to show, but the macro still checks the others.
        findings.diagnostics = prepared.finish().diagnostics;
        return None;
    }
    let Prepared { lowered, lexer, vocabulary, options, diagnostics, .. } = prepared;
    findings.diagnostics = diagnostics;
    let literals = spec.tokens.iter().enumerate().filter_map(|(index, token)| match &token.kind {
        TokenKind::Extern(token) => Some((token.literal.clone()?, TokenId::new(index))),
        _ => None,
    });
    let shape =
        |tree: &Tree| TreeShape { plans: leak_plans(&lowered.plans), kinds: tree.leak_kinds() };
    Some(Model {
        tree: spec.tree.as_ref().map(shape),
        name: spec.parser.name.to_string(),
        grammar: lowered.grammar,
        written: written(spec),
        origins: lowered.origins,
        options,
        words: literals.collect(),
        vocabulary,
        format: Format::Rust(lexer.map(Box::new)),
    })
}

fn written(spec: &Spec) -> Written {
    let arm = |arm: &spec::Arm| {
        let plain = Arm::new(
            arm.parts.iter().map(|part| written_term(spec, &part.term)).collect(),
            arm.site,
        );
        let Some(when) = &arm.when else { return plain };
        let label = format!("#[when({})]", when.spell(&spec.flags));
        Arm::new(vec![Term::Qualified(Box::new(Term::Group(vec![plain])), label)], arm.site)
    };
    let rules = spec.rules.iter().map(|rule| rule.arms.iter().map(arm).collect());
    Written { rules: rules.collect() }
}

fn written_term(spec: &Spec, term: &spec::Term) -> Term {
    let boxed = |term| Box::new(written_term(spec, term));
    let arm = |terms: &Vec<_>| {
        Arm::new(terms.iter().map(|it| written_term(spec, it)).collect(), term.site)
    };
    let plain = match &term.kind {
        TermKind::Token(token) | TermKind::Literal(token) => Term::Symbol((*token).into()),
        TermKind::Rule(rule) => Term::Symbol((*rule).into()),
        TermKind::Optional(inner) => Term::Optional(boxed(inner)),
        TermKind::List(list) => Term::List {
            item: boxed(&list.item),
            separator: list.separator.as_ref().map(boxed),
            may_be_empty: list.may_be_empty,
            allows_trailing: list.allows_trailing,
            site: term.site,
        },
        TermKind::Group(alternatives) => Term::Group(alternatives.iter().map(arm).collect()),
        TermKind::Not(inner) => Term::Not(boxed(inner)),
        TermKind::Invalid => Term::Group(Vec::new()),
    };
    let flags = term.flags.spell("", &spec.flags);
    [flags, term.gaps.to_string()]
        .into_iter()
        .filter(|it| !it.is_empty())
        .fold(plain, |term, label| Term::Qualified(Box::new(term), label))
}
