//! The built-in lexer's automaton.
//!
//! Patterns become expressions over sets of characters (`expression`), then one NFA (`nfa`), then
//! a DFA (`subsets`) that is checked (`check`) and minimised (`minimise`). The DFA reads classes
//! of code points (`alphabet`), not bytes, so a Unicode class costs a range table and no states.

mod alphabet;
mod blanks;
mod check;
mod definition;
mod expression;
mod fallback;
mod keywords;
mod minimise;
mod nfa;
pub mod pieces;
mod samples;
mod subsets;
mod tables;

pub use alphabet::Alphabet;
pub use definition::{Definition, Layout, Matcher, ModeChange, Pattern};
pub use expression::LAST_LINE_HELP;
pub use nfa::MAX_PATTERN_SIZE;
pub use sentential_format::kind::{Kind, MAX_SKIP_ACTIONS};
pub use sentential_format::lexicon::Fallback;
pub use subsets::{MAX_STATES, MAX_STEPS};
pub use tables::{Tables, bytes_of};

use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::TokenId;
use expression::Sets;
use nfa::Nfa;
use samples::Samples;

/// The most patterns or tokens in a lexer. Tables hold their indices in 16 bits.
pub const MAX_PATTERNS: usize = 30_000;

const FEWER_LITERALS_HELP: &str =
    "match a long list of words or phrases with one regex, and look the text up in its action";

/// The state from which nothing matches.
pub const DEAD: usize = sentential_format::lexicon::DEAD as usize;

#[derive(Clone, Debug)]
pub struct Lexer {
    /// The patterns of each family have a kind of their own here, numbered after the tokens.
    pub definition: Definition,
    pub alphabet: Alphabet,
    pub dfa: Dfa,
    /// For each kind, the text that recovery inserts.
    pub placeholders: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Dfa {
    pub class_count: usize,
    /// A row of `class_count` targets for each state.
    pub transitions: Vec<u16>,
    /// For each state, the patterns that match there, best first. In a finished lexer all but the
    /// last can be refused.
    pub candidates: Vec<Vec<usize>>,
    /// The start state of each mode.
    pub starts: Vec<usize>,
}

impl Dfa {
    pub fn state_count(&self) -> usize {
        self.candidates.len()
    }

    /// The targets of `state`, by class.
    #[inline(always)]
    pub fn row(&self, state: usize) -> &[u16] {
        &self.transitions[state * self.class_count..(state + 1) * self.class_count]
    }
}

impl Lexer {
    /// Builds the automaton, or reports every faulty pattern and gives `None`.
    pub fn build(
        definition: &Definition,
        token_count: usize,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let earlier = diagnostics.len();
        if let Some(error) = definition.too_many_patterns(token_count) {
            diagnostics.push(error);
            return None;
        }

        let mut sets = Sets::new(definition);
        let nfa = Nfa::build(definition, &mut sets, diagnostics);
        let (alphabet, classes_of_sets) = Alphabet::partition(sets.ranges());
        let mut dfa =
            subsets::determinise(definition, &nfa, &classes_of_sets, alphabet.class_count)
                .map_err(|error| diagnostics.push(*error))
                .ok()?;

        let samples = Samples::find(&dfa, &alphabet);
        let breaks = blanks::taken_from_layout(definition, &dfa, &alphabet);
        if !breaks.is_empty() {
            diagnostics.extend(breaks);
            return None;
        }
        check::rivals(definition, &nfa, &dfa, &samples, diagnostics);
        check::placeholders(definition, &nfa, &dfa, &alphabet, diagnostics);
        if has_errors(&diagnostics[earlier..]) {
            return None;
        }

        diagnostics.extend(blanks::swallowed(
            definition,
            (&nfa, &sets),
            (&dfa, &alphabet),
            &samples,
        ));
        for candidates in &mut dfa.candidates {
            candidates.truncate(check::contenders(definition, candidates).len());
        }
        let mut placeholders = samples.placeholders(definition, &dfa, token_count);
        for (index, [_, base, _]) in definition.columns.0.iter().enumerate() {
            placeholders[index] = placeholders[base.index()].clone();
        }
        let mut definition = definition.clone();
        for family in &definition.families {
            let (base, undecided) = (family.last().copied(), TokenId::new(placeholders.len()));
            let text = base.map(|base| placeholders[base.index()].clone()).unwrap_or_default();
            family.iter().for_each(|token| placeholders[token.index()].clone_from(&text));
            placeholders.push(text);
            let patterns = definition.patterns.iter_mut().filter(|pattern| pattern.token == base);
            patterns.for_each(|pattern| pattern.token = Some(undecided));
        }
        Some(Self { definition, alphabet, dfa: minimise::minimise(&dfa), placeholders })
    }

    /// Each undecided kind, with the tokens that it can turn out to be.
    pub fn families(&self) -> impl Iterator<Item = (TokenId, &[TokenId])> {
        let first = self.placeholders.len() - self.definition.families.len();
        (first..).map(TokenId::new).zip(self.definition.families.iter().map(Vec::as_slice))
    }

    /// By kind, whether a match can be the start of a longer one that the parser does not get: one that
    /// the end of the input cuts off, or that is refused.
    pub fn extensible_kinds(&self) -> Vec<bool> {
        let (patterns, candidates) = (&self.definition.patterns, &self.dfa.candidates);
        let may_not_stand = |&state: &u16| {
            let is_refusable = |&pattern: &usize| patterns[pattern].is_refusable();
            usize::from(state) != DEAD && candidates[usize::from(state)].iter().all(is_refusable)
        };
        let mut extensible = vec![false; self.placeholders.len()];
        for (state, matching) in candidates.iter().enumerate().filter(|it| !it.1.is_empty()) {
            if self.dfa.row(state).iter().any(may_not_stand) {
                let tokens = matching.iter().filter_map(|&pattern| patterns[pattern].token);
                tokens
                    .flat_map(|it| self.tokens_of(it))
                    .for_each(|it| extensible[it.index()] = true);
            }
        }
        extensible
    }

    /// The tokens that the parser may get for a match of this kind.
    pub fn tokens_of(&self, kind: TokenId) -> Vec<TokenId> {
        self.families()
            .find(|family| family.0 == kind)
            .map_or(vec![kind], |family| family.1.to_vec())
    }
}

impl Definition {
    pub fn too_many_patterns(&self, token_count: usize) -> Option<Diagnostic> {
        let kinds = token_count + self.families.len();
        (kinds.max(self.patterns.len()).max(self.modes.len()) > MAX_PATTERNS).then(|| {
            let message = format!("the lexer has more than {MAX_PATTERNS} tokens, skips or modes");
            Diagnostic::error(self.site, message).help(FEWER_LITERALS_HELP)
        })
    }
}

impl Pattern {
    /// Whether the parser can refuse it, which never sees a skip.
    fn is_soft_token(&self) -> bool {
        self.soft && self.token.is_some()
    }

    /// Whether it can give way to the next best match.
    fn is_refusable(&self) -> bool {
        self.is_soft_token() || self.guard.is_some()
    }

    fn is_spelling_of(&self, other: &Self) -> bool {
        self.declaration.is_some() && self.declaration == other.declaration
    }

    fn is_regex(&self) -> bool {
        matches!(self.matcher, Matcher::Regex(_))
    }

    /// Among matches of one length, the least rank wins.
    fn rank(&self) -> (i64, bool, bool) {
        (-i64::from(self.priority), self.is_regex(), !self.is_refusable())
    }
}
