//! The cheapest ways out of each state, with which recovery completes a cut-off input.
//!
//! An *exit* of a state is a run of tokens after which the state is popped: it finishes one of the
//! arms that the state is in. Which exit is best depends on the stack, so the tables hold the cheapest
//! one for each rule and number of popped cells, and the runtime adds them up.
//!
//! Exits are read off the machine's moves and not off its items, so they hold alike for LR, for LL and
//! after unit-rule elimination. They ignore lookahead, and so precedence may bar one at parse time.

use super::tables::Vocabulary;
use super::{Machine, Move};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use sentential_format::automaton::Code;
use sentential_format::kind::Kind;
use sentential_format::tables::{ERROR_COST, Exit, IMPOSSIBLE_COST, Insertion, TOKEN_COST};
use std::cmp::Reverse;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BinaryHeap};

/// Recovery does not insert more tokens than this to finish one arm. Real arms need a dozen at most,
/// but a grammar of `n` rules can have a shortest sentence of 2ⁿ tokens. So many tokens also cost less
/// than one `error` symbol.
const MAX_TOKENS: u32 = 10_000;

/// A run of tokens to insert. The cheaper of two is the lesser.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    cost: u32,
    first: Option<TokenId>,
    length: u32,
}

impl Run {
    /// This run followed by `next`, unless that is too long.
    fn then(self, next: Self) -> Option<Self> {
        let length = self.length + next.length;
        let cost = self.cost.saturating_add(next.cost);
        (length <= MAX_TOKENS).then_some(Self { cost, first: self.first.or(next.first), length })
    }
}

/// The cheapest run of tokens that each symbol stands for.
#[derive(Clone, Debug)]
pub(super) struct Cheapest {
    tokens: Vec<Run>,
    rules: Vec<Option<Run>>,
}

impl Cheapest {
    /// Finds the rules' runs by Knuth's generalisation of Dijkstra's algorithm.
    pub fn new(grammar: &Grammar, vocabulary: &Vocabulary) -> Self {
        let rules = vec![None; grammar.rules().len()];
        let mut cheapest = Self { tokens: token_runs(grammar, vocabulary), rules };
        let mut users = vec![Vec::new(); grammar.rules().len()];
        // By production, how many of its symbols are rules whose runs are still to be found.
        let mut unknown = vec![0_usize; grammar.productions().len()];
        let mut ready = BinaryHeap::new();
        for id in grammar.productions() {
            for symbol in &grammar.production(id).symbols {
                if let Symbol::Rule(rule) = symbol {
                    users[rule.index()].push(id);
                    unknown[id.index()] += 1;
                }
            }
            ready.extend(cheapest.of_production(grammar, id).map(Reverse));
        }
        while let Some(Reverse((run, rule))) = ready.pop() {
            if cheapest.rules[rule.index()].is_some() {
                continue;
            }
            cheapest.rules[rule.index()] = Some(run);
            for &user in &users[rule.index()] {
                unknown[user.index()] -= 1;
                if unknown[user.index()] == 0 {
                    ready.extend(cheapest.of_production(grammar, user).map(Reverse));
                }
            }
        }
        cheapest
    }

    fn of(&self, symbol: Symbol) -> Option<Run> {
        match symbol {
            Symbol::Token(token) => Some(self.tokens[token.index()]),
            Symbol::Rule(rule) => self.rules[rule.index()],
        }
    }

    /// The production's run and its rule, if all of its symbols have runs.
    fn of_production(&self, grammar: &Grammar, id: ProductionId) -> Option<(Run, RuleId)> {
        let production = grammar.production(id);
        let append = |run: Run, &symbol| run.then(self.of(symbol)?);
        Some((production.symbols.iter().try_fold(Run::default(), append)?, production.rule))
    }
}

/// Each token as a run. Small surcharges decide between runs of the same length: a name claims the
/// least about what the writer meant, and a keyword the most.
fn token_runs(grammar: &Grammar, vocabulary: &Vocabulary) -> Vec<Run> {
    let insertion = |token: TokenId| {
        vocabulary.tokens.get(token.index()).map_or(Insertion::Impossible, |word| word.insertion)
    };
    let name = grammar.tokens().find(|&token| insertion(token) == Insertion::Invented);
    let run = |token: TokenId| {
        let is_contextual = vocabulary.contextual.binary_search(&token).is_ok();
        let cost = match (insertion(token), is_contextual) {
            _ if Some(token) == vocabulary.error_token => ERROR_COST,
            (Insertion::Impossible, _) => IMPOSSIBLE_COST,
            (Insertion::Invented, false) if Some(token) == name => TOKEN_COST,
            (Insertion::Invented, false) => TOKEN_COST + 1,
            (Insertion::Invented, true) => TOKEN_COST + 2,
            (Insertion::Fixed, false) => TOKEN_COST + 3,
            (Insertion::Fixed, true) => TOKEN_COST + 4,
        };
        Run { cost, first: Some(token), length: 1 }
    };
    grammar.tokens().map(run).collect()
}

/// How an exit ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ending {
    /// The rule whose goto follows, or `None` if the input is accepted.
    rule: Option<RuleId>,
    /// How many cells are popped, of which the state's own is the first.
    popped: usize,
}

/// The fields `exit_rows` and `exits` of the format's `Tables`.
#[derive(Clone, Debug, Default)]
pub struct Exits {
    pub rows: Vec<u8>,
    pub records: Vec<u8>,
}

impl Exits {
    /// `rule_codes` has the code of a reduction to each rule that the machine reduces to.
    pub(super) fn new(
        grammar: &Grammar,
        machine: &Machine,
        cheapest: &Cheapest,
        rule_codes: &[Code],
    ) -> Self {
        let mut exits = Self::default();
        // Many states have the same exits, and these share their records.
        let mut starts = BTreeMap::new();
        for (state, found) in machine.states.iter().zip(find(grammar, machine, cheapest)) {
            let mut records = Vec::new();
            for (Ending { rule, popped }, run) in found {
                // Going once more round a left recursion only leads back to this state.
                if popped == 1 && rule.is_some_and(|rule| state.symbol == Some(rule.into())) {
                    continue;
                }
                let exit = Exit {
                    cost: run.cost,
                    first: run.first.map(|token| Kind(token.index() as u16)),
                    popped: popped as u16,
                    code: rule.map_or(Code::ACCEPT, |rule| rule_codes[rule.index()]),
                };
                records.extend(exit.encode());
            }
            let length = records.len();
            let start = *starts.entry(records).or_insert_with_key(|records| {
                exits.records.extend(records);
                exits.records.len() - length
            });
            exits.rows.extend(Exit::row(start..start + length));
        }
        exits
    }
}

/// The cheapest run for each ending of each state. A move is an exit of its own state, and is handed
/// back along the shifts and gotos to each state whose cell it pops.
fn find(grammar: &Grammar, machine: &Machine, cheapest: &Cheapest) -> Vec<BTreeMap<Ending, Run>> {
    let mut sources = vec![Vec::new(); machine.states.len()];
    let mut pending = BinaryHeap::new();
    for (index, state) in machine.states.iter().enumerate() {
        for &(token, target) in &state.shifts {
            sources[target.index()].push((index as u32, Symbol::Token(token)));
        }
        for &(rule, target) in &state.gotos {
            sources[target.index()].push((index as u32, Symbol::Rule(rule)));
        }
        for (step, _) in &state.moves {
            pending.extend(ending(grammar, *step).map(|it| Reverse((Run::default(), index, it))));
        }
    }
    let mut exits = vec![BTreeMap::new(); machine.states.len()];
    // The cheapest runs go first, so each exit is handed back only once.
    while let Some(Reverse((run, state, ending))) = pending.pop() {
        let Entry::Vacant(entry) = exits[state].entry(ending) else { continue };
        entry.insert(run);
        if ending.popped > 1 {
            let ending = Ending { popped: ending.popped - 1, ..ending };
            for &(source, symbol) in &sources[state] {
                let longer = cheapest.of(symbol).and_then(|first| first.then(run));
                pending.extend(longer.map(|run| Reverse((run, source as usize, ending))));
            }
        }
    }
    exits
}

/// How the move ends an exit, if it pops anything.
fn ending(grammar: &Grammar, step: Move) -> Option<Ending> {
    let popped = match step {
        Move::Reduce(id) => grammar.production(id).symbols.len(),
        // Accepting counts as popping the start rule's cell and the start state under it.
        Move::Return(_) | Move::Accept => 2,
        Move::Predict(_) => 0,
    };
    (popped > 0).then(|| Ending { rule: step.ended_rule(grammar), popped })
}
