//! Derives sentences, and with them what the language reference says their values are. This shares
//! no code with the macro, and does not parse.

use super::draw::{LETTERS, OPERATORS};
use super::{Arm, Grammar, Term};
use crate::random::Rng;
use std::ops::Range;

const SHORT_CASES: usize = 40;
/// The most free choices in a short sentence.
const SHORT_CHOICES: usize = 20;
/// The same in a long one, which often nests deeper than the stack's first capacity.
const LONG_CHOICES: usize = 1_500;

pub struct Case {
    /// Counts the entry points only.
    pub entry: usize,
    pub text: String,
    /// The value, and the arms' spans in the order of their actions. Not known for a mutated
    /// sentence, nor where precedence chooses among derivations.
    pub wanted: Option<(String, Vec<Range<usize>>)>,
}

pub fn cases(rng: &mut Rng, grammar: &Grammar) -> Vec<Case> {
    let entries: Vec<usize> =
        (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].is_entry).collect();
    let mut cases = Vec::new();
    for index in 0..=SHORT_CASES {
        let (entry, choices) = match index {
            0 => (0, LONG_CHOICES),
            _ => (rng.below(entries.len()), 1 + rng.below(SHORT_CHOICES)),
        };
        let mut deriver = Deriver::new(rng, grammar, choices);
        let value = deriver.alone(&Term::Rule(entries[entry]));
        let Deriver { text, actions, has_error, .. } = deriver;
        let wanted = (grammar.levels.is_empty() && !has_error).then_some((value, actions));
        cases.push(Case { entry, text: mutated(rng, &text), wanted: None });
        cases.push(Case { entry, text: text + " ", wanted });
    }
    cases
}

/// Each token is one character, and may turn into one that the grammar does not have.
fn mutated(rng: &mut Rng, text: &str) -> String {
    let mut text = format!("{text} ");
    for _ in 0..1 + rng.below(2) {
        let at = rng.below(text.len());
        let replacement = match rng.below(8) {
            0 | 1 => ' ',
            2 => rng.pick(&OPERATORS),
            3 => '7',
            _ => rng.pick(&LETTERS),
        };
        text.replace_range(at..=at, &replacement.to_string());
    }
    text
}

struct Deriver<'a> {
    rng: &'a mut Rng,
    grammar: &'a Grammar,
    /// How many more choices are free. After them, the shortest way is taken.
    choices: usize,
    /// Ends with the last token. One blank stands before each.
    text: String,
    actions: Vec<Range<usize>>,
    /// Actions of inline rules, which wait for the arm or list item around them.
    waiting: Vec<Range<usize>>,
    has_error: bool,
}

impl<'a> Deriver<'a> {
    fn new(rng: &'a mut Rng, grammar: &'a Grammar, choices: usize) -> Self {
        let (text, actions, waiting) = Default::default();
        Self { rng, grammar, choices, text, actions, waiting, has_error: false }
    }

    fn choose(&mut self, ways: usize) -> usize {
        self.choices = self.choices.saturating_sub(1);
        if self.choices == 0 { 0 } else { self.rng.below(ways) }
    }

    fn span_since(&self, start: usize) -> Range<usize> {
        (start + 1).min(self.text.len())..self.text.len()
    }

    fn token(&mut self, token: char) {
        self.text.extend([' ', token]);
    }

    /// Runs `derive`, and then the actions that it left waiting.
    fn finishing(&mut self, derive: impl FnOnce(&mut Self) -> String) -> String {
        let outer = std::mem::take(&mut self.waiting);
        let value = derive(self);
        self.actions.extend(std::mem::replace(&mut self.waiting, outer));
        value
    }

    fn alone(&mut self, term: &Term) -> String {
        self.finishing(|this| this.term(term))
    }

    /// The value as `Debug` shows it.
    fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Literal(letter) => {
                self.token(*letter);
                format!("\"{letter}\"")
            }
            Term::Digit => {
                let digit = self.rng.pick(&['1', '2', '3', '4', '5']);
                self.token(digit);
                digit.to_string()
            }
            Term::Error => {
                self.has_error = true;
                String::new()
            }
            Term::Rule(rule) => self.rule(*rule),
            Term::Optional(inner) => match self.choose(2) {
                0 => "None".to_owned(),
                _ => format!("Some({})", self.term(inner)),
            },
            Term::List { item, separator, may_be_empty, may_trail } => {
                let count = self.choose(4).max(usize::from(!may_be_empty));
                let items = self.items(item, separator.as_deref(), count);
                if let Some(separator) = separator
                    && *may_trail
                    && count > 0
                    && self.choose(2) == 1
                {
                    self.term(separator);
                }
                format!("[{}]", items.join(", "))
            }
            Term::Group(alternatives) => {
                let terms = &alternatives[self.choose(alternatives.len())];
                self.without_action(&terms.iter().collect::<Vec<_>>())
            }
        }
    }

    fn items(&mut self, item: &Term, separator: Option<&Term>, count: usize) -> Vec<String> {
        let items = (0..count).map(|index| {
            self.finishing(|this| {
                if let (Some(separator), 1..) = (separator, index) {
                    this.term(separator);
                }
                this.term(item)
            })
        });
        items.collect()
    }

    fn without_action(&mut self, terms: &[&Term]) -> String {
        let values = terms.iter().filter_map(|term| {
            Some(self.term(term)).filter(|_| terms.len() == 1 || !term.is_literal())
        });
        match &values.collect::<Vec<_>>()[..] {
            [only] => only.clone(),
            values => format!("({})", values.join(", ")),
        }
    }

    fn rule(&mut self, index: usize) -> String {
        let rule = &self.grammar.rules[index];
        let mut arms: Vec<usize> = (0..rule.arms.len()).collect();
        if self.choices > SHORT_CHOICES {
            let nests = |&arm: &usize| {
                let mut later_parts = rule.arms[arm].parts.iter().skip(1);
                later_parts.any(|part| part.term.mentions(0) || part.term.mentions(index))
            };
            if arms.iter().any(nests) {
                arms.retain(nests);
            }
        }
        let arm = arms[self.choose(arms.len())];
        let derive = |this: &mut Self| this.arm(&rule.arms[arm], format!("r{index}.{arm}"));
        if rule.is_inline { derive(self) } else { self.finishing(derive) }
    }

    fn arm(&mut self, arm: &Arm, name: String) -> String {
        if !arm.has_action {
            return self.without_action(&Vec::from_iter(arm.parts.iter().map(|part| &part.term)));
        }
        let (start, mut values) = (self.text.len(), Vec::new());
        for part in &arm.parts {
            let start = self.text.len();
            values.extend(Some(self.term(&part.term)).filter(|_| part.binds_value));
            values.extend(part.binds_span.then(|| format!("{:?}", self.span_since(start))));
        }
        values.extend(arm.binds_span.then(|| format!("{:?}", self.span_since(start))));
        self.waiting.push(self.span_since(start));
        format!("{name}[{}]", values.join(", "))
    }
}
