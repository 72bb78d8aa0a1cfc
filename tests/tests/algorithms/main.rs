//! The analyses, the LL and LR constructions and the conflict explanations, against oracles.

mod checks;
mod constructions;
mod examples;
mod fixes;
mod language;
mod manual;
mod operators;
mod paste;
mod real;
mod reference;
mod reports;
mod restrictions;
mod scale;
mod textbook;

use sentential_core::compile::construct::{Outcome, construct_and_explain};
use sentential_core::compile::{Compiled, compile};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::front::resolve::read;
use sentential_core::grammar::Grammar;
use sentential_core::machine::options::{Algorithm, Options};
use sentential_tests::notation;

/// What the macro would make of `grammar`.
fn build(grammar: &Grammar, algorithm: Algorithm) -> (Outcome, Vec<Diagnostic>) {
    build_with(grammar, &Options { algorithm, ..Options::default() })
}

fn build_with(grammar: &Grammar, options: &Options) -> (Outcome, Vec<Diagnostic>) {
    let (origins, mut diagnostics) = (notation::origins(grammar), Vec::new());
    (construct_and_explain(grammar, &origins, options, &mut diagnostics), diagnostics)
}

/// What the macro would make of its input.
fn compiled(source: &str) -> Compiled {
    let resolved = read(source.parse().expect("Rust tokens"));
    compile(&resolved.spec.expect("a parser struct"), resolved.diagnostics)
}

/// All the words of a diagnostic.
fn text(diagnostic: &Diagnostic) -> String {
    let paragraphs =
        [&diagnostic.message].into_iter().chain(&diagnostic.notes).chain(&diagnostic.helps);
    paragraphs.cloned().collect::<Vec<_>>().join("\n")
}
