//! Draws arms, with a liking for parts that overlap their neighbours.

use super::{Arm, Grammar, Part, Rule, Term};
use crate::random::Rng;

pub const LETTERS: [char; 7] = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
pub const OPERATORS: [char; 4] = ['+', '-', '*', '^'];
const MAX_NESTING: usize = 2;

pub fn seedling(rng: &mut Rng, has_operators: bool) -> Grammar {
    let levels = OPERATORS.iter().filter(|_| has_operators).map(|operator| {
        format!("{} \"{operator}\"; ", rng.pick(&["left", "left", "right", "nonassoc"]))
    });
    let mut grammar = Grammar { levels: levels.collect(), rules: Vec::new() };
    let arm = Drawer { rng, grammar: &mut grammar, seen: Vec::new() }.arm(vec![Term::Digit]);
    grammar.rules.push(Rule { is_entry: true, is_inline: false, arms: vec![arm] });
    grammar
}

pub fn with_another_arm(rng: &mut Rng, grammar: &Grammar) -> Grammar {
    let mut grammar = grammar.clone();
    let rule = if rng.one_in(5) { 0 } else { rng.below(grammar.rules.len()) };
    let arms = &grammar.rules[rule].arms;
    let sibling: Vec<Term> =
        arms[rng.below(arms.len())].parts.iter().map(|part| part.term.clone()).collect();
    let has_operators = !grammar.levels.is_empty();
    let mut drawer = Drawer { rng, grammar: &mut grammar, seen: sibling.clone() };
    let arm = match drawer.rng.below(if has_operators { 24 } else { 14 }) {
        0 => drawer.arm_after(&[]),
        1..=3 => drawer.list_and_neighbour(),
        4..=7 => {
            let shared = drawer.rng.below(sibling.len() + 1);
            drawer.arm_after(&sibling[..shared])
        }
        8 | 9 => drawer.arm_after(&[Term::Rule(rule)]),
        10 | 11 => {
            let opener = drawer.letter();
            drawer.arm_after(&[opener, Term::Rule(0)])
        }
        12 => drawer.many_options(),
        13 if drawer.rng.one_in(3) => {
            let closer = drawer.letter();
            drawer.arm(vec![Term::Error, closer])
        }
        13 => drawer.arm_after(&sibling),
        _ => drawer.operation(rule),
    };
    grammar.rules[rule].arms.push(arm);
    grammar
}

struct Drawer<'a> {
    rng: &'a mut Rng,
    grammar: &'a mut Grammar,
    /// Terms nearby, to be used again.
    seen: Vec<Term>,
}

impl Drawer<'_> {
    fn arm_after(&mut self, prefix: &[Term]) -> Arm {
        let rest = (0..self.rng.pick(&[0, 1, 2, 2, 2, 3, 3, 3])).map(|_| self.term(0));
        let terms = prefix.iter().cloned().chain(rest).collect();
        self.arm(terms)
    }

    /// A list, and after it something that begins as the list goes on.
    fn list_and_neighbour(&mut self) -> Arm {
        let (opener, list) = (self.letter(), self.list(0));
        let Term::List { item, separator, .. } = &list else { unreachable!("it is a list") };
        let neighbour = Term::clone(separator.as_ref().unwrap_or(item));
        let terms = [opener, list, neighbour, self.term(1)];
        let skipped = self.rng.below(2);
        self.arm(terms[skipped..].to_vec())
    }

    /// Enough ways to write the arm out that it is cut into tails.
    fn many_options(&mut self) -> Arm {
        let mut terms = vec![self.letter()];
        for letter in &LETTERS[..5 + self.rng.below(2)] {
            let term = if self.rng.one_in(5) { self.term(1) } else { Term::Literal(*letter) };
            terms.push(Term::Optional(Box::new(term)));
        }
        terms.extend(self.rng.one_in(2).then_some(Term::Literal(LETTERS[6])));
        self.arm(terms)
    }

    fn operation(&mut self, rule: usize) -> Arm {
        let [one, other] = [(); 2].map(|()| Term::Literal(self.rng.pick(&OPERATORS)));
        let operator =
            if self.rng.one_in(4) { Term::Group(vec![vec![one], vec![other]]) } else { one };
        let own = || Term::Rule(rule);
        let terms = match self.rng.below(9) {
            0 => vec![operator, own()],
            1 => vec![own(), operator],
            2 => vec![own(), self.term(1), operator, own()],
            3 => vec![own(), operator, self.term(1), own()],
            4 => vec![self.letter()],
            _ => vec![own(), operator, own()],
        };
        let attribute = match self.rng.below(8) {
            0 => self.rng.pick(&["#[prec(\"*\")]", "#[prefer(shift)]", "#[prefer(reduce)]"]),
            _ => "",
        };
        Arm { attribute, ..self.arm(terms) }
    }

    fn arm(&mut self, terms: Vec<Term>) -> Arm {
        let mut valued = terms.iter().filter(|term| !term.is_literal());
        let gives_node = valued.next().is_some_and(Term::is_node) && valued.next().is_none();
        let has_action = !gives_node || self.rng.one_in(2);
        // Some grammars must bind no span at all, as their code is different.
        let has_spans = match self.grammar.rules.first() {
            Some(first) => first.arms[0].binds_span,
            None => !self.rng.one_in(4),
        };
        let is_first = self.grammar.rules.is_empty();
        let has_action = has_action || is_first && has_spans;
        let has_spans = has_spans && has_action;
        let parts = terms.into_iter().map(|term| Part {
            term,
            binds_value: has_action && !self.rng.one_in(5),
            binds_span: has_spans && self.rng.one_in(3),
        });
        let parts = parts.collect();
        let binds_span = has_spans && (is_first || self.rng.one_in(2));
        Arm { attribute: "", parts, has_action, binds_span }
    }

    fn letter(&mut self) -> Term {
        Term::Literal(self.rng.pick(&LETTERS))
    }

    fn node(&mut self) -> Term {
        match self.rng.below(3) {
            0 => Term::Digit,
            _ => Term::Rule(self.rng.below(self.grammar.rules.len())),
        }
    }

    fn term(&mut self, depth: usize) -> Term {
        let term = match self.rng.below(if depth < MAX_NESTING { 20 } else { 10 }) {
            0..=2 if !self.seen.is_empty() => self.seen[self.rng.below(self.seen.len())].clone(),
            0..=7 => self.letter(),
            8 | 9 => self.node(),
            10 | 11 => self.new_rule(depth + 1),
            12 | 13 => Term::Optional(Box::new(self.term(depth + 1))),
            14..=17 => self.list(depth + 1),
            _ => self.group(depth + 1),
        };
        self.seen.push(term.clone());
        term
    }

    fn new_rule(&mut self, depth: usize) -> Term {
        let terms = (0..self.rng.below(3)).map(|_| self.term(depth)).collect();
        let rule = Rule {
            is_entry: self.rng.one_in(5),
            is_inline: self.rng.one_in(3),
            arms: vec![self.arm(terms)],
        };
        self.grammar.rules.push(rule);
        Term::Rule(self.grammar.rules.len() - 1)
    }

    fn list(&mut self, depth: usize) -> Term {
        let item = Box::new(self.term(depth));
        let separator = self.rng.one_in(2).then(|| Box::new(self.term(depth)));
        let may_trail = separator.is_some() && self.rng.one_in(2);
        Term::List { item, separator, may_be_empty: self.rng.one_in(2), may_trail }
    }

    /// All alternatives have one type.
    fn group(&mut self, depth: usize) -> Term {
        Term::Group(match self.rng.below(4) {
            0 => vec![vec![self.letter()], vec![self.letter()]],
            1 => vec![vec![self.letter(), self.node()], vec![self.node()]],
            _ => vec![vec![self.term(depth), self.term(depth)]],
        })
    }
}
