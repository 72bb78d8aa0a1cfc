//! Draws rules, arms and their symbols.

use super::lexer::{self, BRACKETS, LETTERS, OPERATORS};
use super::{below, one_in, pick};
use fastrand::Rng;
use sentential_reference::model::Associativity::{Left, NonAssoc, Right};
use sentential_reference::model::{
    Arm, Grammar, Matcher, Operator, Part, Role, Rule, Term, valued,
};

/// A lexer, and rules with one arm each that uses only later rules. So every derivation can end.
pub fn seedling(rng: &mut Rng) -> Grammar {
    let is_extern = one_in(rng, 6);
    let mut grammar = Grammar {
        is_extern,
        ignore_case: !is_extern && one_in(rng, 4),
        is_bytes: !is_extern && one_in(rng, 5),
        has_prefix: one_in(rng, 3),
        uses_pieces: one_in(rng, 4),
        uses_cfg: one_in(rng, 8),
        max_depth: one_in(rng, 5).then(|| 1 + below(rng, 3)),
        ..Grammar::default()
    };
    let has_layout = !is_extern && one_in(rng, 3);
    grammar.patterns = lexer::patterns(rng, &grammar, has_layout);
    if one_in(rng, 3) {
        lexer::add_conditionals(rng, &mut grammar);
    }
    if has_layout {
        lexer::add_layout(rng, &mut grammar);
    }
    grammar.brackets =
        (grammar.max_depth.is_some() && !has_layout && !one_in(rng, 3)).then_some(BRACKETS);
    let count = 2 + below(rng, 4);
    let rule = |index| Rule {
        is_inline: index > 0 && one_in(rng, 4),
        is_template: index > 0 && one_in(rng, 4),
        arms: Vec::new(),
    };
    grammar.rules = (0..count).map(rule).collect();
    for rule in 0..count {
        let mut drawer = Drawer { rng, grammar: &grammar, rule, may_recurse: false };
        let mut terms = vec![drawer.token()];
        terms.extend((rule + 1 < count).then(|| drawer.rule(rule + 1)));
        let arm = drawer.arm(terms);
        grammar.rules[rule].arms.push(arm);
    }
    if grammar.brackets.is_some() {
        let arm = Drawer { rng, grammar: &grammar, rule: 0, may_recurse: false }.bracketed(0);
        grammar.rules[0].arms.push(arm);
    } else if one_in(rng, 2) {
        add_operators(rng, &mut grammar);
    }
    if has_layout {
        add_lines(rng, &mut grammar);
    }
    grammar
}

/// A new entry point: lines of the first rule, each with perhaps a block of such lines.
fn add_lines(rng: &mut Rng, grammar: &mut Grammar) {
    let (Some(layout), rule) = (grammar.layout.clone(), grammar.rules.len()) else { return };
    let block = |[indent, dedent]: [usize; 2]| {
        Term::Optional(Box::new(Term::Group(vec![vec![
            Term::Token(indent),
            Term::Rule(rule),
            Term::Token(dedent),
        ]])))
    };
    let mut line = vec![Term::Rule(0), Term::Token(layout.newline)];
    line.extend(layout.blocks.map(block));
    let item = Box::new(Term::Group(vec![line]));
    grammar.rules.push(Rule::default());
    let mut drawer = Drawer { rng, grammar, rule, may_recurse: true };
    let lines = drawer.arm(vec![Term::List {
        item,
        separator: None,
        may_be_empty: false,
        may_trail: false,
    }]);
    let bracketed = drawer.bracketed(0);
    grammar.rules[rule].arms.push(lines);
    grammar.rules[0].arms.push(bracketed);
    grammar.entry = rule;
}

fn add_operators(rng: &mut Rng, grammar: &mut Grammar) {
    let rule = pick(rng, &plain_rules(grammar));
    for token in OPERATORS {
        if grammar.levels.is_empty() || !one_in(rng, 3) {
            grammar.levels.push((pick(rng, &[Left, Left, Right, NonAssoc]), Vec::new()));
        }
        let level = below(rng, grammar.levels.len());
        grammar.levels[level].1.push(token);
    }
    grammar.levels.retain(|(_, tokens)| !tokens.is_empty());
    let mut unused: Vec<usize> = OPERATORS.collect();
    let mut prefixes = unused.clone();
    for _ in 0..2 + below(rng, 3) {
        let (has_left, has_right) =
            pick(rng, &[(true, true), (true, true), (false, true), (true, false)]);
        // The reference takes an operator after an operand for nothing else. So a token is a prefix
        // as well only in the first rule, which then recurs only in brackets.
        let pool = if has_left || rule > 0 { &mut unused } else { &mut prefixes };
        let count = pool.len().min(1 + below(rng, 2));
        let mut tokens: Vec<Vec<Term>> = (0..count)
            .map(|_| vec![Term::Literal(pool.swap_remove(below(rng, pool.len())))])
            .collect();
        let middle = match count {
            0 => continue,
            1 => tokens.remove(0).remove(0),
            _ => Term::Group(tokens),
        };
        let terms = [
            has_left.then_some(Term::Rule(rule)),
            Some(middle),
            has_right.then_some(Term::Rule(rule)),
        ];
        let precedence = one_in(rng, 4).then(|| OPERATORS.start + below(rng, OPERATORS.len()));
        let operator = Operator {
            has_left,
            has_right,
            precedence,
            prefers_shift: one_in(rng, 8).then(|| rng.bool()),
        };
        let arm = Drawer { rng, grammar, rule, may_recurse: true }
            .arm(terms.into_iter().flatten().collect());
        grammar.rules[rule].arms.push(Arm { operator: Some(operator), ..arm });
    }
}

fn plain_rules(grammar: &Grammar) -> Vec<usize> {
    (0..grammar.rules.len())
        .filter(|&it| !grammar.rules[it].is_inline && !grammar.rules[it].is_template)
        .collect()
}

/// Whether the first rule has one, and so may recur only in brackets.
pub fn has_prefix_operator(grammar: &Grammar) -> bool {
    grammar.rules[0].arms.iter().flat_map(|arm| arm.operator).any(|it| !it.has_left)
}

pub fn with_another_arm(rng: &mut Rng, grammar: &Grammar) -> Grammar {
    let rule = below(rng, grammar.rules.len());
    let mut drawer = Drawer { rng, grammar, rule, may_recurse: grammar.brackets.is_none() };
    let arm = if one_in(drawer.rng, 10) && plain_rules(grammar).contains(&rule) {
        // In a longer cycle, some other pair of tokens could pass for the brackets.
        let inner = if drawer.may_recurse { pick(drawer.rng, &plain_rules(grammar)) } else { rule };
        drawer.bracketed(inner)
    } else {
        let mut terms = drawer.sequence(2);
        // Other arms that begin with the operators' rule would be settled by their `#[prefer]`.
        if grammar.rules[rule].arms.iter().any(|arm| arm.operator.is_some()) {
            terms.insert(0, drawer.token());
        }
        if has_prefix_operator(grammar) && terms.iter().any(|term| term.contains(&Term::Rule(0))) {
            return grammar.clone();
        }
        drawer.arm(terms)
    };
    let mut larger = grammar.clone();
    larger.rules[rule].arms.push(arm);
    larger
}

pub struct Drawer<'a> {
    pub rng: &'a mut Rng,
    pub grammar: &'a Grammar,
    pub rule: usize,
    pub may_recurse: bool,
}

impl Drawer<'_> {
    fn bracketed(&mut self, inner: usize) -> Arm {
        self.arm(vec![Term::Literal(BRACKETS[0]), Term::Rule(inner), Term::Literal(BRACKETS[1])])
    }

    pub fn arm(&mut self, terms: Vec<Term>) -> Arm {
        let others: Vec<&Term> =
            terms.iter().filter(|it| !matches!(it, Term::Literal(_))).collect();
        let gives_node = matches!(others[..], [only] if self.ty(only).as_deref() == Some("Node"));
        let has_action = !gives_node || one_in(self.rng, 2);
        let part = |term: Term| Part {
            binds_value: has_action && self.ty(&term).is_some() && !one_in(self.rng, 4),
            binds_span: has_action && one_in(self.rng, 4),
            term,
        };
        let parts = terms.into_iter().map(part).collect();
        Arm { parts, has_action, binds_span: has_action && one_in(self.rng, 3), ..Arm::default() }
    }

    fn sequence(&mut self, depth: usize) -> Vec<Term> {
        if one_in(self.rng, 16) {
            return self.many_options();
        }
        (0..pick(self.rng, &[1, 1, 2, 2, 3, 3, 4])).map(|_| self.term(depth)).collect()
    }

    /// Enough to be cut into tails.
    fn many_options(&mut self) -> Vec<Term> {
        let letters = LETTERS.skip(pick(self.rng, &[0, 1, 1, 4])).map(Term::Literal);
        let mut terms: Vec<Term> = letters.map(|letter| Term::Optional(Box::new(letter))).collect();
        for _ in 0..below(self.rng, 3) {
            let at = below(self.rng, terms.len());
            terms[at] = self.term(0);
        }
        terms.extend(self.rng.bool().then(|| self.token()));
        terms
    }

    pub fn token(&mut self) -> Term {
        let token = pick(self.rng, &lexer::ordinary(self.grammar));
        let pattern = &self.grammar.patterns[token];
        let has_literal = matches!(pattern.matcher, Matcher::Literal(_))
            && pattern.then.is_none()
            && pattern.guard.is_none()
            && pattern.modes.contains(&0)
            && !self.grammar.is_extern;
        if pattern.role == Role::Undeclared || has_literal && self.rng.bool() {
            Term::Literal(token)
        } else {
            Term::Token(token)
        }
    }

    fn rule(&mut self, rule: usize) -> Term {
        if !self.grammar.rules[rule].is_template {
            return Term::Rule(rule);
        }
        // An argument that grew on each way round a recursion would be an error.
        let may_take_parameter = rule > self.rule;
        let argument = if self.grammar.rules[self.rule].arms.is_empty() {
            self.token()
        } else {
            Drawer { rng: self.rng, may_recurse: false, ..*self }.term(1)
        };
        let is_fit = self.ty(&argument).is_some()
            && (may_take_parameter || !argument.contains(&Term::Parameter));
        Term::Instance(rule, Box::new(if is_fit { argument } else { self.token() }))
    }

    pub fn term(&mut self, depth: usize) -> Term {
        let rules = if self.may_recurse { 0 } else { self.rule + 1 }..self.grammar.rules.len();
        match below(self.rng, if depth == 0 { 13 } else { 22 }) {
            0..=3 if !rules.is_empty() => {
                let rule = rules.start + below(self.rng, rules.len());
                self.rule(rule)
            }
            4..=7 if self.grammar.rules[self.rule].is_template => Term::Parameter,
            8 if one_in(self.rng, 2) => Term::Error,
            13..=15 => Term::Optional(Box::new(self.term(depth - 1))),
            16..=18 => {
                let separator = self.rng.bool().then(|| Box::new(self.term(depth - 1)));
                let (may_be_empty, may_trail) =
                    (self.rng.bool(), separator.is_some() && self.rng.bool());
                Term::List {
                    item: Box::new(self.term(depth - 1)),
                    separator,
                    may_be_empty,
                    may_trail,
                }
            }
            19..=20 => {
                Term::Group((0..1 + below(self.rng, 2)).map(|_| self.sequence(depth - 1)).collect())
            }
            21 => Term::Group(vec![Vec::new()]),
            _ => self.token(),
        }
    }

    /// A name for the type of the term's value, if it has one that can be bound and shown.
    fn ty(&self, term: &Term) -> Option<String> {
        Some(match term {
            Term::Token(token) | Term::Literal(token) => match self.grammar.patterns[*token].role {
                Role::Converted => "Node",
                Role::Named if self.grammar.is_extern && !self.grammar.is_empty_token(*token) => {
                    "()"
                }
                _ => "str",
            }
            .to_owned(),
            Term::Rule(_) | Term::Instance(..) => "Node".to_owned(),
            Term::Gapped(_, inner) | Term::Flagged(_, inner) => self.ty(inner)?,
            Term::Any(_) => "str".to_owned(),
            Term::Not(_) | Term::Bound(..) => return None,
            Term::Parameter => "T".to_owned(),
            Term::Error => "Span".to_owned(),
            Term::Optional(inner) => self.ty(inner)? + "?",
            Term::List { item, .. } => self.ty(item)? + "*",
            // Whether a parameter is left out of a group depends on its argument.
            Term::Group(choices) if choices.len() > 1 && term.contains(&Term::Parameter) => {
                return None;
            }
            Term::Group(choices) => {
                let of_choice = |terms: &Vec<Term>| {
                    let types: Option<Vec<String>> =
                        valued(terms, choices).iter().map(|&at| self.ty(&terms[at])).collect();
                    types.map(|types| {
                        if types.len() == 1 {
                            types.concat()
                        } else {
                            format!("({})", types.join(","))
                        }
                    })
                };
                let first = of_choice(&choices[0])?;
                // A parameter is never taken for a node, since its argument decides.
                choices
                    .iter()
                    .all(|terms| of_choice(terms).as_ref() == Some(&first))
                    .then_some(first)
                    .map(|ty| if term.contains(&Term::Parameter) { ty + "T" } else { ty })?
            }
        })
    }
}
