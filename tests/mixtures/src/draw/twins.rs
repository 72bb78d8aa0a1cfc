//! Draws a fork whose extent is known: arms of the first rule that begin with twins, which are rules
//! for the same text. The parser follows them all until their later symbols tell them apart.

use super::lexer::reserve;
use super::one_in;
use super::rules::{Drawer, has_prefix_operator};
use fastrand::Rng;
use sentential_reference::model::{Arm, Grammar, Matcher, Rule, Term};

/// No other mixture has this token.
const TWIN: &str = "v";

pub struct Twins {
    /// What each arm has after its twin. It is a rule, so that the arms of one twin share a stack.
    inner: Option<Term>,
    rules: Vec<Term>,
}

impl Twins {
    /// Adds `count` twins. Call it before reserving other tokens, which the inner rule must not use.
    /// `may_nest` lets that rule name the first one, and so open the fork again.
    pub fn add(
        rng: &mut Rng,
        grammar: &mut Grammar,
        count: usize,
        may_nest: bool,
        marks_forks: bool,
    ) -> Self {
        let may_recurse = may_nest && grammar.brackets.is_none() && !has_prefix_operator(grammar);
        let term = if may_recurse && one_in(rng, 4) {
            Term::Optional(Box::new(Term::Rule(0)))
        } else {
            Drawer { rng, grammar, rule: 0, may_recurse }.term(1)
        };
        let inner = (!one_in(rng, 4)).then(|| add_rule(rng, grammar, vec![term], marks_forks));
        let token = Term::Literal(reserve(grammar, TWIN));
        let rules =
            (0..count).map(|_| add_rule(rng, grammar, vec![token.clone()], marks_forks)).collect();
        Self { inner, rules }
    }

    /// The symbols that open the fork for an arm.
    pub fn opening(&self, twin: usize) -> Vec<Term> {
        [self.rules[twin].clone()].into_iter().chain(self.inner.clone()).collect()
    }
}

/// Adds a rule with one arm.
pub fn add_rule(rng: &mut Rng, grammar: &mut Grammar, terms: Vec<Term>, forks: bool) -> Term {
    let arm = Drawer { rng, grammar, rule: 0, may_recurse: false }.arm(terms);
    grammar.rules.push(Rule { arms: vec![Arm { forks, ..arm }], ..Rule::default() });
    Term::Rule(grammar.rules.len() - 1)
}

/// Adds an arm to the first rule.
pub fn add_arm(rng: &mut Rng, grammar: &mut Grammar, terms: Vec<Term>, forks: bool) {
    let arm = Drawer { rng, grammar, rule: 0, may_recurse: false }.arm(terms);
    grammar.rules[0].arms.push(Arm { forks, ..arm });
}

/// Whether the arm goes through a twin.
pub fn has_twin(grammar: &Grammar, arm: &Arm) -> bool {
    arm.parts.iter().any(|part| matches!(part.term, Term::Rule(it) if is_twin(grammar, it)))
}

fn is_twin(grammar: &Grammar, rule: usize) -> bool {
    let is_its_token =
        |token: usize| matches!(grammar.patterns[token].matcher, Matcher::Literal(TWIN));
    matches!(grammar.rules[rule].arms[0].parts[0].term, Term::Literal(it) if is_its_token(it))
}
