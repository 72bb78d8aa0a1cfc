//! Parts of a grammar, spelled for messages.

use crate::diagnostic::origins::Origins;
use crate::diagnostic::{Diagnostic, Site, names};
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};

/// The most things that a sentence lists before it counts the rest.
const MAX_LISTED: usize = 10;
/// The most arms that one error underlines besides its own. rustc shows each as an error.
pub(crate) const MAX_LABELS: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Words<'a> {
    pub grammar: &'a Grammar,
    pub origins: &'a Origins,
}

impl Words<'_> {
    pub fn site(self, production: ProductionId) -> Site {
        self.origins.productions[production.index()].site
    }

    pub fn quoted(self, symbol: impl Into<Symbol>) -> String {
        format!("`{}`", names::written(self.grammar, symbol))
    }

    pub fn token(self, token: TokenId) -> String {
        if token == TokenId::END { "the end of input".to_owned() } else { self.quoted(token) }
    }

    /// `rule → its symbols`.
    pub fn production(self, production: ProductionId) -> String {
        self.spell(production, |symbol| names::written(self.grammar, symbol).to_owned())
    }

    /// The same without flags, since what is written on an arm holds under all of them.
    pub fn arm(self, production: ProductionId) -> String {
        self.spell(production, |symbol| names::declared(self.grammar, symbol))
    }

    fn spell(self, production: ProductionId, name: impl Fn(Symbol) -> String) -> String {
        let names = names::right_side(self.grammar, production, &name);
        let production = self.grammar.production(production);
        let empty = self.origins.notation.empty_sequence();
        let right = if names.is_empty() { empty.to_owned() } else { names.join(" ") };
        format!("{} → {right}", name(production.rule.into()))
    }

    /// `a → b → a`.
    pub fn cycle(self, cycle: &[ProductionId]) -> String {
        let rules = cycle.iter().chain(&cycle[..1]).map(|&id| self.grammar.production(id).rule);
        rules.map(|rule| names::written(self.grammar, rule)).collect::<Vec<_>>().join(" → ")
    }

    /// An error on the arms of a cycle, which it writes out under `heading`.
    pub fn cycle_error(
        self,
        cycle: &[ProductionId],
        message: String,
        heading: String,
    ) -> Diagnostic {
        let lines = block(&cycle.iter().map(|&id| self.production(id)).collect::<Vec<_>>());
        let mut error =
            Diagnostic::error(self.site(cycle[0]), message).note(heading + ":" + &lines);
        for &production in cycle[1..].iter().take(MAX_LABELS) {
            let text = format!("the cycle goes on through `{}`", self.production(production));
            error = error.label(self.site(production), text);
        }
        error
    }
}

/// `a, b and 20 more`.
pub(crate) fn list(mut items: Vec<String>, conjunction: &str) -> String {
    let left_out = items.len().saturating_sub(MAX_LISTED);
    items.truncate(MAX_LISTED);
    if left_out > 0 {
        items.push(format!("{left_out} more"));
    }
    whole_list(items, conjunction)
}

/// `a, b and c`.
pub(crate) fn whole_list(items: Vec<String>, conjunction: &str) -> String {
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// Indented lines, to follow a heading.
pub(crate) fn block(lines: &[String]) -> String {
    lines.iter().fold(String::new(), |block, line| block + "\n  " + line)
}
