//! All that the tables hold apart from the moves.

use super::{ImpliedToken, Vocabulary, Word};
use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::grammar::{Grammar, RuleId, StateId, TokenId, TokenSet};
use crate::machine::certain::certain_tokens;
use crate::machine::finish::Cheapest;
use crate::machine::options::{Optimize, Options};
use crate::machine::pack::{TooLarge, check_machine, symbol_number};
use crate::machine::roles::{Inspection, Roles};
use crate::machine::{Machine, State, depth};
use indexmap::IndexSet;
use sentential_format::kind::Kind;
use sentential_format::tables::{Lookahead, MAY_BE_LAST, NESTS, OpenerStep, ROLE_SHIFT, Role};

/// What the tables say of a grammar and of its machine's states, apart from the moves.
#[derive(Clone, Debug)]
pub struct Facts {
    pub states: StateFacts,
    pub pairs: Vec<(Kind, Kind)>,
    pub openers: Vec<(Kind, Kind)>,
    pub tokens: Vec<String>,
    pub literals: Vec<(Kind, String)>,
    pub texts: Vec<Vec<u8>>,
    pub insertions: Vec<u8>,
    pub labels: Vec<(String, Vec<Kind>, Vec<Kind>)>,
    pub columns: Vec<u8>,
    pub implied: Vec<ImpliedToken>,
    pub error_token: Option<Kind>,
    pub max_depth: Option<usize>,
    pub lookahead: Lookahead,
    pub has_prefixes: bool,
    pub has_conditions: bool,
    /// By state: what direct code must write in its cell, for the search for an opener.
    pub inspected_cells: Vec<Inspection>,
    pub(super) optimize: Option<Optimize>,
    pub(super) cheapest: Cheapest,
}

/// The fields of the format's `Tables` that go by state.
#[derive(Clone, Debug)]
pub struct StateFacts {
    pub symbols: Vec<u8>,
    pub flags: Vec<u8>,
    pub closers: Vec<(u16, u16)>,
    pub awaited: Vec<(u16, Kind)>,
    /// Each step with its state and its question.
    opener_steps: Vec<(u16, (u16, OpenerStep))>,
}

pub(super) fn kind(token: TokenId) -> Kind {
    Kind(token.index() as u16)
}

impl Facts {
    /// Fails if the machine is too large to be packed.
    pub fn new(
        grammar: &Grammar,
        machine: &Machine,
        vocabulary: &Vocabulary,
        options: &Options,
    ) -> Result<Self, TooLarge> {
        check_machine(grammar, machine)?;
        let (words, roles) = (&vocabulary.tokens, Roles::new(grammar, machine, vocabulary));
        let literal = |(token, word): (u16, &Word)| Some((Kind(token), word.shown.clone()?));
        let for_arms =
            vocabulary.error_token.map(|_| (roles.token_pairs(), roles.awaited(machine)));
        let (pairs, awaited) = for_arms.unwrap_or_default();
        let mut flags = flags(grammar, machine, vocabulary, options);
        for (id, state) in (0..).zip(&machine.states) {
            flags[usize::from(id)] |= roles.flags(id, state);
        }
        let symbol = |state: &State| state.symbol.map_or(0, |it| symbol_number(grammar, it) + 1);
        let states = StateFacts {
            symbols: machine
                .states
                .iter()
                .flat_map(|it| (symbol(it) as u16).to_le_bytes())
                .collect(),
            flags,
            closers: roles.closers(),
            opener_steps: roles.opener_steps(),
            awaited: awaited.into_iter().map(|(state, token)| (state, Kind(token))).collect(),
        };
        Ok(Self {
            states,
            pairs: pairs.into_iter().map(|(opener, closer)| (Kind(opener), Kind(closer))).collect(),
            openers: roles.openers().into_iter().map(|it| (kind(it.0), kind(it.1))).collect(),
            tokens: words.iter().map(|word| word.name.clone()).collect(),
            literals: (0..).zip(words).filter_map(literal).collect(),
            texts: words.iter().map(Word::text).collect(),
            insertions: words.iter().map(|word| word.insertion as u8).collect(),
            labels: labels(grammar, vocabulary, &roles),
            columns: grammar.columns().encode(),
            implied: vocabulary.implied.clone(),
            error_token: vocabulary.error_token.map(kind),
            max_depth: options.max_depth,
            lookahead: match options.algorithm.has_forks(grammar) {
                true => Lookahead::Unbounded,
                false => Lookahead::Tokens(options.algorithm.lookahead()),
            },
            has_prefixes: options.has_prefixes,
            has_conditions: !options.families.is_empty(),
            inspected_cells: roles.inspected_cells(machine),
            optimize: options.optimize,
            cheapest: Cheapest::new(grammar, vocabulary),
        })
    }
}

impl StateFacts {
    /// Whether, on some stack, nothing but the end of a prefix may be able to follow the state.
    pub fn may_be_last(&self, state: StateId) -> bool {
        self.flags[state.index()] & MAY_BE_LAST != 0
    }

    pub fn follows_closer(&self, state: StateId) -> bool {
        self.flags[state.index()] >> ROLE_SHIFT == Role::Closer as u8
    }

    pub fn encode_opener_steps(&self) -> Vec<u8> {
        let steps = self.opener_steps.iter();
        steps.flat_map(|&(state, (question, step))| step.encode(state, question)).collect()
    }

    /// A merged state has the symbol and the flags of its first member, and the entries of all.
    pub(super) fn of_merged(&self, members: &[Vec<StateId>]) -> Self {
        let firsts = || members.iter().map(|members| members[0].index());
        Self {
            symbols: firsts().flat_map(|first| self.symbols.as_chunks::<2>().0[first]).collect(),
            flags: firsts().map(|first| self.flags[first]).collect(),
            closers: entries_of_merged(&self.closers, members),
            opener_steps: entries_of_merged(&self.opener_steps, members),
            awaited: entries_of_merged(&self.awaited, members),
        }
    }
}

/// `entries` and the result are sorted.
fn entries_of_merged<T: Copy + Ord>(
    entries: &[(u16, T)],
    members: &[Vec<StateId>],
) -> Vec<(u16, T)> {
    let mut merged = Vec::new();
    for (state, members) in (0..).zip(members).filter(|_| !entries.is_empty()) {
        for member in members {
            let first = entries.partition_point(|it| usize::from(it.0) < member.index());
            let own = entries[first..].iter().take_while(|it| usize::from(it.0) == member.index());
            merged.extend(own.map(|&(_, entry)| (state, entry)));
        }
    }
    merged.sort_unstable();
    merged.dedup();
    merged
}

/// The flags that do not come of a token's role.
fn flags(grammar: &Grammar, machine: &Machine, words: &Vocabulary, options: &Options) -> Vec<u8> {
    let openers = depth::openers(grammar);
    let certain = options.has_prefixes.then(|| certain_tokens(grammar, machine));
    let may_be_last = |state: &State, certain: &TokenSet| {
        let goes_on = |token| token != TokenId::END && Some(token) != words.error_token;
        state.tokens(grammar).contains(TokenId::END) && !certain.iter().any(goes_on)
    };
    let flags_of = |(index, state): (usize, &State)| {
        let nests = state.symbol.is_some_and(|symbol| openers[symbol_number(grammar, symbol)]);
        let is_last = certain.as_ref().is_some_and(|it| may_be_last(state, &it[index]));
        let flags = [(nests, NESTS), (is_last, MAY_BE_LAST)];
        flags.into_iter().filter_map(|(holds, flag)| holds.then_some(flag)).sum()
    };
    machine.states.iter().enumerate().map(flags_of).collect()
}

/// Each `#[name]` with the tokens that its rule can begin with, and those that can be all of it.
fn labels(
    grammar: &Grammar,
    vocabulary: &Vocabulary,
    roles: &Roles,
) -> Vec<(String, Vec<Kind>, Vec<Kind>)> {
    let mut analysis = None;
    let label = |(rule, label): &(RuleId, String)| {
        let analysis = analysis.get_or_insert_with(|| Analysis::new(grammar));
        let whole = roles.whole_phrases(analysis, *rule).into_iter();
        let first = analysis.first(*rule).iter().filter(|&token| {
            Some(token) != vocabulary.error_token
                && vocabulary.implied.iter().all(|it| it.token != token)
        });
        let first = distinct(first.map(|column| kind(grammar.columns().base(column))).collect());
        (label.clone(), first, whole.map(kind).collect())
    };
    // The combinations of a rule's flags mostly agree, and those that are never built have no tokens.
    let labels = IndexSet::<_>::from_iter(vocabulary.labels.iter().map(label));
    labels.into_iter().filter(|(_, first, _)| !first.is_empty()).collect()
}
