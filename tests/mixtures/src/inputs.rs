//! Texts for a grammar: its sentences, spelled so that the lexer may well read them otherwise, and
//! those with slips in them.

use crate::draw::{below, is_run, one_in, pick};
use fastrand::Rng;
use sentential_reference::model::{Arm, Flags, GapRule, Grammar, Matcher, Role, Term};

const COUNT: usize = 30;
const NOISE: [&str; 10] = ["?", "$", "$ü", "<", "'", "{", "#=", "\n", "É", "\u{feff}"];
/// The pieces that stand for an `indent` and a `dedent` until the text is joined.
const BLOCKS: [&str; 2] = ["\u{1}", "\u{2}"];
/// The pieces that ask for no gap, and for a line break, in front of the next token.
const GAPS: [&str; 2] = ["\u{3}", "\u{4}"];

/// What texts should be like.
#[derive(Clone, Copy)]
pub struct Focus {
    /// Picks the arms that they use more often than the others.
    pub favours: fn(&Grammar, &Arm) -> bool,
    /// The most choices that one makes at random, beyond the first few.
    pub fuel: usize,
}

impl Focus {
    pub const NONE: Self = Self { favours: |_, _| false, fuel: 40 };
}

pub fn draw(rng: &mut Rng, grammar: &Grammar, focus: Focus) -> Vec<String> {
    let text = |index: usize| {
        let fuel = 4 + below(rng, focus.fuel);
        let mut writer = Writer { fuel, rng, grammar, focus, pieces: Vec::new(), flags: 0 };
        writer.derive(&Term::Rule(grammar.entry));
        (0..[0, 0, 1, 0, 1, 3][index % 6]).for_each(|_| writer.slip());
        writer.join()
    };
    (0..COUNT).map(text).collect()
}

/// The text with line breaks in place of some of its blanks, and with some lines indented anew.
pub fn on_lines(rng: &mut Rng, text: &str) -> String {
    let (mut lines, mut level) = (String::new(), 0_usize);
    for character in text.chars() {
        if matches!(character, ' ' | '\n') && one_in(rng, 3) {
            level = (level + below(rng, 3)).saturating_sub(1);
            lines += &format!("\n{}", "  ".repeat(level));
        } else {
            lines.push(character);
        }
    }
    lines
}

struct Writer<'a> {
    rng: &'a mut Rng,
    grammar: &'a Grammar,
    focus: Focus,
    pieces: Vec<String>,
    /// Once it is spent, each choice is the one that ends soonest.
    fuel: usize,
    flags: Flags,
}

impl Writer<'_> {
    fn choose(&mut self, count: usize) -> usize {
        self.fuel = self.fuel.saturating_sub(1);
        if self.fuel == 0 { 0 } else { below(self.rng, count) }
    }

    fn derive(&mut self, term: &Term) {
        match term {
            Term::Token(token) | Term::Literal(token) => {
                let text = self.spell(*token);
                match self.pieces.last_mut() {
                    // Only tokens that touch can be read as one operator.
                    Some(last) if is_run(last) && is_run(&text) && !one_in(self.rng, 8) => {
                        *last += &text
                    }
                    _ => self.pieces.push(text),
                }
            }
            Term::Rule(rule) => self.derive_rule(*rule, None),
            Term::Instance(rule, argument) => self.derive_rule(*rule, Some(argument)),
            Term::Parameter | Term::Error | Term::Not(_) => {}
            Term::Bound(_, inner) => self.derive(inner),
            Term::Gapped(rule, inner) => {
                match rule {
                    _ if one_in(self.rng, 8) => self.pieces.push(pick(self.rng, &GAPS).to_owned()),
                    GapRule::Joined => self.pieces.push(GAPS[0].to_owned()),
                    GapRule::NewLine => self.pieces.push(GAPS[1].to_owned()),
                    GapRule::SameLine | GapRule::Spaced => {}
                }
                self.derive(inner);
            }
            Term::Flagged(change, inner) => {
                let outer = self.flags;
                self.flags = change.applied_to(outer);
                self.derive(inner);
                self.flags = outer;
            }
            &Term::Any(name) => {
                let tokens =
                    [vec![name], sentential_reference::keywords(self.grammar, name)].concat();
                let token = pick(self.rng, &tokens);
                self.derive(&Term::Token(token));
            }
            Term::Optional(inner) => (0..self.choose(2)).for_each(|_| self.derive(inner)),
            Term::List { item, separator, may_be_empty, may_trail } => {
                let count = self.choose(3) + usize::from(!may_be_empty);
                for index in 1..=count {
                    self.derive(item);
                    if index < count || *may_trail && self.choose(2) == 1 {
                        separator.iter().for_each(|separator| self.derive(separator));
                    }
                }
            }
            Term::Group(choices) => {
                choices[self.choose(choices.len())].iter().for_each(|it| self.derive(it))
            }
        }
    }

    fn derive_rule(&mut self, rule: usize, argument: Option<&Term>) {
        let arms = &self.grammar.rules[rule].arms;
        let favoured = arms.iter().filter(|arm| (self.focus.favours)(self.grammar, arm));
        let mut arms = Vec::from_iter(arms.iter().chain(favoured.clone()).chain(favoured));
        // Only the first arm is sure to end. Now and then a text also has an arm that its flags rule out.
        let is_there = |arm: &&Arm| arm.is_there(self.flags);
        if self.grammar.flags > 0
            && self.fuel > 0
            && arms.iter().any(is_there)
            && !one_in(self.rng, 8)
        {
            arms.retain(is_there);
        }
        arms[self.choose(arms.len())]
            .parts
            .iter()
            .for_each(|part| self.derive(&part.term.applied(argument)));
    }

    fn spell(&mut self, token: usize) -> String {
        let (rng, pattern) = (&mut *self.rng, &self.grammar.patterns[token]);
        let matcher = pattern.other_spelling.filter(|_| rng.bool()).unwrap_or(pattern.matcher);
        let mut text = match matcher {
            Matcher::Conditional(base) => return self.spell(base),
            Matcher::Implied(it) if it.at_new_line && !one_in(rng, 4) => return GAPS[1].to_owned(),
            Matcher::Implied(_) => return String::new(),
            Matcher::Layout => {
                match self.grammar.layout.as_ref().map_or(0, |it| token - it.newline) {
                    0 => pick(rng, &["\n", "\n", "\n", "\r\n", "\r", "\n\n", "\n  \n"]).to_owned(),
                    place => BLOCKS[place - 1].to_owned(),
                }
            }
            Matcher::Literal(text) => text.to_owned(),
            Matcher::Delimited { open, close, is_nested } => {
                let inner =
                    if is_nested && rng.bool() { format!("{open}{close}") } else { String::new() };
                format!("{open}{}{inner}{close}", pick(rng, &["", "a", "é ", "\n"]))
            }
            Matcher::Regex(sets) => {
                let run = |&(set, least, most): &(&str, usize, usize)| -> String {
                    let letters: Vec<char> = set.chars().collect();
                    (0..most.min(least + below(rng, 3))).map(|_| pick(rng, &letters)).collect()
                };
                sets.iter().map(run).collect()
            }
        };
        text.extend(pattern.then.map(|_| ">"));
        if self.grammar.ignore_case && one_in(rng, 6) { text.to_uppercase() } else { text }
    }

    fn slip(&mut self) {
        let (at, token) =
            (below(self.rng, self.pieces.len() + 1), below(self.rng, self.grammar.patterns.len()));
        let piece =
            if one_in(self.rng, 3) { pick(self.rng, &NOISE).to_owned() } else { self.spell(token) };
        match below(self.rng, 4) {
            0 => self.pieces.truncate(at),
            1 if at < self.pieces.len() => drop(self.pieces.remove(at)),
            2 if at < self.pieces.len() => self.pieces[at] = piece,
            _ => self.pieces.insert(at, piece),
        }
    }

    fn join(mut self) -> String {
        let patterns = &self.grammar.patterns;
        let skips: Vec<usize> =
            (0..patterns.len()).filter(|&it| patterns[it].role == Role::Skip).collect();
        let (is_tight, mut text) = (one_in(self.rng, 4), String::new());
        let (has_layout, mut levels) = (self.grammar.layout.is_some(), Vec::new());
        for piece in std::mem::take(&mut self.pieces) {
            if piece.is_empty() {
                continue;
            } else if piece == GAPS[0] {
                text.truncate(text.trim_end_matches(' ').len());
                continue;
            } else if piece == GAPS[1] {
                let has_wide_break = !has_layout && !self.grammar.is_bytes && one_in(self.rng, 8);
                if !self.grammar.is_extern {
                    text.push(if has_wide_break { '\u{2028}' } else { '\n' });
                }
                continue;
            } else if piece == BLOCKS[0] {
                levels.push(pick(self.rng, &[" ", "  ", "  ", "\t"]));
                continue;
            } else if piece == BLOCKS[1] {
                levels.pop();
                continue;
            } else if has_layout && text.ends_with(['\n', '\r']) {
                let slip =
                    one_in(self.rng, 16).then(|| pick(self.rng, &[" ", "\t", "        ", " \x0C"]));
                text += &slip.map_or_else(|| levels.concat(), str::to_owned);
            }
            text += &piece;
            if has_layout && piece == "(" && self.rng.bool() {
                text.push('\n');
            }
            if has_layout && text.ends_with(['\n', '\r']) {
                if one_in(self.rng, 8) {
                    let skip = pick(self.rng, &skips);
                    text += &(self.spell(skip) + "\n");
                }
                continue;
            }
            if one_in(self.rng, 10) {
                let skip = pick(self.rng, &skips);
                text += &self.spell(skip);
            } else if !is_tight {
                text.push(' ');
            }
        }
        if has_layout && self.rng.bool() {
            text.trim_end_matches(['\n', '\r']).to_owned()
        } else {
            text
        }
    }
}
