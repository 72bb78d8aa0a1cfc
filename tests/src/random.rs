//! Seeded random grammars, and inputs for them.

use sentential_core::analysis::Analysis;
use sentential_core::grammar::{
    Associativity, Grammar, Precedence, Prefer, ProductionId, RuleId, Symbol, TokenId,
};

/// SplitMix64, so that a seed means the same on every platform and in every release.
#[derive(Clone, Debug)]
pub struct Rng(u64);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

/// A small grammar with tokens `a`, `b`, ... and rules `A`, `B`, ..., and no precedence. It may
/// have empty rules, cycles, useless rules and two start rules.
pub fn grammar(rng: &mut Rng) -> Grammar {
    let mut grammar = Grammar::new();
    let tokens: Vec<TokenId> =
        ('a'..).take(2 + rng.below(5)).map(|name| grammar.add_token(name)).collect();
    let rules: Vec<RuleId> =
        ('A'..).take(1 + rng.below(5)).map(|name| grammar.add_rule(name)).collect();
    for (index, &rule) in rules.iter().enumerate() {
        for _ in 0..1 + rng.below(3) {
            let length = rng.pick(&[0, 1, 1, 2, 2, 3, 3, 4]);
            let symbols = (0..length).map(|_| match (rng.below(8), &rules[index + 1..]) {
                (0, _) => rng.pick(&rules).into(),
                (1..=3, later @ [_, ..]) => rng.pick(later).into(),
                _ => rng.pick(&tokens).into(),
            });
            grammar.add_production(rule, symbols);
        }
    }
    grammar.add_start(rules[0]);
    match rng.below(8) {
        0 => grammar.add_start(rng.pick(&rules)),
        1 | 2 => add_operators(rng, &mut grammar, &tokens, &rules),
        3 | 4 => add_twins(rng, &mut grammar, &tokens, &rules),
        _ => {}
    }
    grammar
}

/// Infix, prefix and postfix operators on one rule.
fn add_operators(rng: &mut Rng, grammar: &mut Grammar, tokens: &[TokenId], rules: &[RuleId]) {
    let rule = rng.pick(rules);
    for _ in 0..1 + rng.below(3) {
        let infix = [rule.into(), rng.pick(tokens).into(), rule.into()];
        let (from, to) = rng.pick(&[(0, 3), (0, 3), (1, 3), (0, 2)]);
        grammar.add_production(rule, infix[from..to].iter().copied());
    }
}

/// Two rules that begin alike, used in two contexts: what tells SLR, LALR and LR(1) apart.
fn add_twins(rng: &mut Rng, grammar: &mut Grammar, tokens: &[TokenId], rules: &[RuleId]) {
    let twins = [grammar.add_rule("X"), grammar.add_rule("Y")];
    let body: Vec<Symbol> = (0..rng.below(3)).map(|_| rng.pick(tokens).into()).collect();
    for twin in twins {
        let extra = rng.one_in(4).then(|| rng.pick(tokens).into());
        grammar.add_production(twin, body.iter().copied().chain(extra));
    }
    let host = rng.pick(rules);
    for opener in [grammar.add_token("x"), grammar.add_token("y")] {
        for twin in twins {
            grammar.add_production(host, [opener.into(), twin.into(), rng.pick(tokens).into()]);
        }
    }
}

/// Gives most tokens a precedence, and some productions another token's or a preference.
pub fn add_precedence(rng: &mut Rng, grammar: &mut Grammar) {
    use Associativity::{Left, NonAssoc, Right, Unspecified};
    let levels = [0, 1, 2].map(|level| {
        Precedence::new(level, rng.pick(&[Left, Left, Right, Right, NonAssoc, Unspecified]))
    });
    let ranked: Vec<TokenId> = grammar.tokens().skip(1).filter(|_| !rng.one_in(6)).collect();
    for &token in &ranked {
        grammar.set_precedence(token, Some(rng.pick(&levels)));
    }
    for production in grammar.productions() {
        match rng.below(12) {
            0 => grammar.set_prefer(production, Some(rng.pick(&[Prefer::Shift, Prefer::Reduce]))),
            1 | 2 if !ranked.is_empty() => {
                grammar.set_precedence_token(production, Some(rng.pick(&ranked)));
            }
            _ => {}
        }
    }
}

/// A sentence of `start`, if it has any, made with about `choices` free choices of production.
pub fn sentence(
    rng: &mut Rng,
    grammar: &Grammar,
    analysis: &Analysis,
    start: RuleId,
    mut choices: usize,
) -> Option<Vec<TokenId>> {
    let mut form = vec![Symbol::Rule(start)];
    loop {
        let rules = form.iter().enumerate().filter_map(|(index, symbol)| match symbol {
            Symbol::Rule(rule) => Some((index, *rule)),
            Symbol::Token(_) => None,
        });
        let rules: Vec<(usize, RuleId)> = rules.collect();
        if rules.is_empty() || choices == 0 {
            break;
        }
        let (index, rule) = rng.pick(&rules);
        let mut usable: Vec<ProductionId> = grammar.alternatives(rule).to_vec();
        usable.retain(|&production| analysis.production_is_productive(production));
        let production = *usable.get(rng.below(usable.len().max(1)))?;
        form.splice(index..=index, grammar.production(production).symbols.iter().copied());
        choices -= 1;
    }
    let parts = form.into_iter().map(|symbol| match symbol {
        Symbol::Token(token) => Some(vec![token]),
        Symbol::Rule(rule) => analysis.shortest(rule),
    });
    Some(parts.collect::<Option<Vec<_>>>()?.concat())
}

/// Inserts, deletes or replaces one token.
pub fn mutate(rng: &mut Rng, grammar: &Grammar, tokens: &mut Vec<TokenId>) {
    let token = TokenId::new(1 + rng.below(grammar.tokens().len() - 1));
    let index = rng.below(tokens.len() + 1);
    match rng.below(3) {
        0 if index < tokens.len() => _ = tokens.remove(index),
        1 if index < tokens.len() => tokens[index] = token,
        _ => tokens.insert(index, token),
    }
}

/// `count` short inputs for `start`: sentences, and every other one with a mutation.
pub fn inputs(rng: &mut Rng, grammar: &Grammar, start: RuleId, count: usize) -> Vec<Vec<TokenId>> {
    let analysis = Analysis::new(grammar);
    let inputs = (0..count).map(|index| {
        let choices = 1 + rng.below(10);
        let mut tokens = sentence(rng, grammar, &analysis, start, choices).unwrap_or_default();
        if index % 2 == 1 {
            mutate(rng, grammar, &mut tokens);
        }
        tokens
    });
    inputs.collect()
}
