//! Which tokens of an arm open a construct and close it.

use super::spelling::Spelling;
use super::token;
use crate::grammar::{Grammar, Production, RuleId, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// Positions in a production.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub opener: usize,
    pub closer: usize,
}

/// By production: its brackets, and the token that ends it if that is a closer of another kind.
pub(super) fn pairs(grammar: &Grammar, spellings: &[Spelling]) -> Vec<Vec<Pair>> {
    let spell =
        |symbol: Symbol| token(symbol).map_or(Spelling::Varying, |it| spellings[it.index()]);
    let productions = || grammar.productions().map(|id| grammar.production(id));
    let usage = Usage::of(productions(), &spell);
    let pairs_of = |production: &Production| {
        let mut pairs = brackets(&production.symbols, &spell);
        let last = usage.last_pair(production, &spell);
        pairs.extend(last.filter(|last| pairs.iter().all(|it| it.closer != last.closer)));
        pairs
    };
    productions().map(pairs_of).collect()
}

type Spell<'a, 'w> = &'a dyn Fn(Symbol) -> Spelling<'w>;

fn brackets(symbols: &[Symbol], spell: Spell) -> Vec<Pair> {
    let (mut open, mut pairs) = (Vec::<usize>::new(), Vec::new());
    for (closer, &symbol) in symbols.iter().enumerate() {
        if !matches!(spell(symbol), Spelling::Punctuation(_)) {
            continue;
        }
        match open.iter().rposition(|&at| spell(symbols[at]).is_closed_by(spell(symbol))) {
            Some(depth) => {
                pairs.extend(open.drain(depth..).next().map(|opener| Pair { opener, closer }))
            }
            None => open.push(closer),
        }
    }
    pairs
}

/// How the whole grammar uses its tokens.
#[derive(Default)]
struct Usage {
    /// By rule and first token: the tokens that all such arms go on with.
    required: BTreeMap<(RuleId, Symbol), BTreeSet<Symbol>>,
    /// Each first token of an arm, with those that come after a rule there.
    enclosing: BTreeSet<(Symbol, Symbol)>,
    /// The tokens that are the first of some arm.
    leading: BTreeSet<Symbol>,
}

impl Usage {
    fn of<'g>(productions: impl Iterator<Item = &'g Production>, spell: Spell) -> Self {
        let mut usage = Self::default();
        for production in productions {
            let Some(at) = first_token(production, spell) else { continue };
            let (first, rest) = (production.symbols[at], &production.symbols[at + 1..]);
            usage.leading.insert(first);
            let required = usage.required.entry((production.rule, first));
            required
                .or_insert_with(|| rest.iter().copied().collect())
                .retain(|it| rest.contains(it));
            let after_rule = rest.iter().skip_while(|&&symbol| token(symbol).is_some());
            usage.enclosing.extend(after_rule.map(|&symbol| (first, symbol)));
        }
        usage
    }

    /// A keyword closes if the arm cannot do without it, and a mark if it is the opener again.
    fn last_pair(&self, production: &Production, spell: Spell) -> Option<Pair> {
        let (symbols, opener) = (&production.symbols, first_token(production, spell)?);
        let first = symbols[opener];
        let closes = |&closer: &usize| {
            let (symbol, is_last) = (symbols[closer], closer + 1 == symbols.len());
            let is_twin = matches!(spell(first), Spelling::Punctuation(_))
                && spell(first) == spell(symbol)
                && closer > 1;
            (is_twin || self.enclosing.contains(&(first, symbol)))
                && match (spell(first), spell(symbol)) {
                    (Spelling::Keyword, Spelling::Keyword) => {
                        self.required[&(production.rule, first)].contains(&symbol)
                    }
                    // The keyword is outside, as `function` is before `"(" names ")" block "end"`.
                    (Spelling::Punctuation(_), Spelling::Keyword) => is_last && opener == 0,
                    (Spelling::Punctuation(_), Spelling::Punctuation(_)) => {
                        is_last && opener == 0 && is_twin
                    }
                    (_, Spelling::Named) => is_last && !self.leading.contains(&symbol),
                    _ => false,
                }
        };
        (opener + 1..symbols.len()).rfind(closes).map(|closer| Pair { opener, closer })
    }
}

fn first_token(production: &Production, spell: Spell) -> Option<usize> {
    production.symbols.iter().position(|&symbol| spell(symbol) != Spelling::Varying)
}
