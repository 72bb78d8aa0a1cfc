//! The choice by a token's first byte: once for each mode, and again in brief wherever a
//! direct-coded parser reads a token.

use super::bytes::{ByteSet, ByteTests};
use super::dominance::Dominance;
use super::graph::{Automaton, Found, Graph};
use super::{blanks, scan};
use crate::spelling::{self, inline_when_optimised, primitive};
use proc_macro2::{Ident, Literal, TokenStream};
use sentential_core::grammar::TokenId;
use sentential_core::lexer::{Fallback, Lexer, Pattern};
use std::collections::BTreeMap;

/// The most states in all scan functions together: enough for 500 keywords, at under a second of
/// a debug build. Beyond it, the largest graphs are left to the tables.
const MAX_DIRECT_STATES: usize = 3_000;
/// The most calls of scan functions at one place in a parser.
const MAX_CALLS_IN_PLACE: usize = 10;
/// The most one-byte tokens that are told apart by comparing. With more, a `match` becomes an
/// indirect jump, which the parser's own jump on the kind then repeats.
const MAX_COMPARED_TOKENS: usize = 3;

pub struct Dispatch {
    mode: usize,
    is_bytes: bool,
    /// Bytes that can be skipped one at a time.
    blanks: ByteSet,
    entries: Vec<Entry>,
}

/// Whether the parser has a move for a kind of token.
pub type Likely<'a> = &'a dyn Fn(TokenId) -> bool;

/// The first bytes that lead to one state.
#[derive(PartialEq)]
struct Entry {
    bytes: ByteSet,
    function: Ident,
    scan: Scan,
    /// The tokens that direct code can find from here, and those that they give way to.
    tokens: Vec<TokenId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scan {
    /// The first byte is all of the match.
    Done(TokenId),
    Call,
    /// A call that is safe from quadratic time only beyond the table scanner's horizon.
    CallPastHorizon,
}

/// The dispatch of each mode, and the graphs whose functions they call.
pub fn plan(lexer: &Lexer, fallbacks: &[Fallback]) -> (Vec<Dispatch>, Vec<Graph>) {
    let automaton = Automaton::new(lexer);
    let mut modes = Vec::new();
    let mut firsts = Vec::new();
    for (mode, &start) in lexer.dfa.starts.iter().enumerate() {
        let mut blanks = ByteSet::default();
        for (bytes, state) in automaton.moves(start).edges {
            if automaton.is_blank(start, state) {
                blanks = blanks.union(bytes);
            } else {
                firsts.push((mode, bytes, state));
            }
        }
        modes.push(Dispatch {
            mode,
            is_bytes: lexer.definition.is_bytes,
            blanks,
            entries: Vec::new(),
        });
    }

    let graphs = affordable_graphs(&automaton, firsts.iter().map(|first| first.2).collect());
    for (mode, bytes, state) in firsts {
        modes[mode].entries.extend(
            graphs
                .get(&state)
                .map(|graph| Entry::new(bytes, graph, &lexer.definition.patterns, fallbacks)),
        );
    }
    let mut called = Vec::new();
    for graph in graphs.into_values() {
        if graph.single_byte().is_none() {
            called.push(graph);
        }
    }
    (modes, called)
}

fn affordable_graphs(automaton: &Automaton<'_>, mut states: Vec<usize>) -> BTreeMap<usize, Graph> {
    states.sort_unstable();
    states.dedup();
    let mut graphs = Vec::new();
    for state in states {
        if let Some(graph) = automaton.graph(state)
            && graph
                .nodes
                .iter()
                .any(|node| matches!(node.found, Found::Whole(_) | Found::Unfinished(..)))
        {
            graphs.push(graph);
        }
    }
    graphs.sort_by_key(|graph| graph.nodes.len());
    let (mut affordable, mut total) = (BTreeMap::new(), 0);
    for graph in graphs {
        total += graph.nodes.len();
        if total <= MAX_DIRECT_STATES {
            affordable.insert(graph.state, graph);
        }
    }
    affordable
}

impl Entry {
    fn new(bytes: ByteSet, graph: &Graph, patterns: &[Pattern], fallbacks: &[Fallback]) -> Self {
        // What follows a match that gives way to a shorter one is scanned again.
        let (mut tokens, mut rescans) = (Vec::new(), false);
        for node in &graph.nodes {
            rescans |= match node.found {
                Found::Unfinished(_, pattern) => patterns[pattern].guard.is_some(),
                found => found == Found::Special,
            };
            let (Found::Whole(Some(token)) | Found::Unfinished(Some(token), _)) = node.found else {
                continue;
            };
            tokens.push(token);
            match fallbacks[token.index()] {
                Fallback::Nothing => {}
                Fallback::Unknown | Fallback::Within(_) => rescans = true,
                Fallback::Match { kind, length } => {
                    tokens.extend(kind.map(|kind| TokenId::new(kind.index())));
                    rescans |= length > 0;
                }
            }
        }
        let scan = match graph.single_byte() {
            Some(token) => Scan::Done(token),
            None if rescans || Dominance::of(graph).can_back_up_far(&graph.nodes) => {
                Scan::CallPastHorizon
            }
            None => Scan::Call,
        };
        Self { bytes, function: scan::name(graph), scan, tokens }
    }

    fn is_single(&self) -> bool {
        matches!(self.scan, Scan::Done(_))
    }

    /// An arm of `match __byte` that gives the kind and the end. A mode's own function is called
    /// only beyond the horizon.
    fn arm(&self, is_in_place: bool, private: &TokenStream) -> TokenStream {
        let (pattern, function) = (self.bytes.pattern(), &self.function);
        // The table scanner passes a byte-order mark.
        let mark =
            self.bytes.wide.then(|| code!(0xEF if __start == 0 => (#private::Kind::BAIL.0, 0),));
        let guard = (is_in_place && self.scan == Scan::CallPastHorizon)
            .then(|| code!(if __start >= __source.horizon()));
        if let Scan::Done(token) = self.scan {
            let kind = scan::kind(Some(token), private);
            code!(#pattern => (#kind, __start + 1),)
        } else {
            code!(#mark #pattern #guard => #function(__input, __start),)
        }
    }
}

impl Dispatch {
    /// The function that gives the next token's kind, start and end, or `BAIL` and a start.
    pub fn name(&self) -> Ident {
        spelling::name("__sentential_mode_", self.mode)
    }

    pub fn functions(&self, tests: &mut ByteTests, private: &TokenStream) -> TokenStream {
        let (name, peek) = (self.name(), blanks::peek_name(self.mode));
        let [u16, usize] = ["u16", "usize"].map(primitive);
        let inline = inline_when_optimised();
        let peek_functions = blanks::functions(self.mode, self.blanks, tests, private);
        let (table, kinds) = (self.table_name(), self.single_byte_kinds());
        let choice = self.choice(self.entries.iter().collect(), false, private);
        let is_end =
            if self.is_bytes { code!(__start == __input.len()) } else { code!(__byte == 0xFF) };
        code! {
            #peek_functions

            const #table: &[#u16; 256] = &#private::kinds_by_byte(#kinds);

            #inline
            fn #name(__input: &__SententialText, mut __at: #usize) -> (#u16, #usize, #usize) {
                loop {
                    let (__start, __byte) = #peek(__input, __at);
                    let (__kind, __end) = #choice;
                    if __kind < #private::Kind::SKIP.0 {
                        return (__kind, __start, __end);
                    }
                    if __kind == #private::Kind::BAIL.0 {
                        let __kind = if #is_end { #private::Kind::END.0 } else { __kind };
                        return (__kind, __start, __start);
                    }
                    __at = __end;
                }
            }
        }
    }

    fn table_name(&self) -> Ident {
        spelling::name("__SENTENTIAL_KINDS_", self.mode)
    }

    /// For each ASCII byte, in 16 bits, the kind of the token that it makes alone, or zero.
    fn single_byte_kinds(&self) -> Literal {
        let mut kinds = [[0; 2]; 0x80];
        for entry in &self.entries {
            if let Scan::Done(token) = entry.scan {
                for byte in (0..0x80).filter(|&byte| entry.bytes.contains(byte)) {
                    kinds[usize::from(byte)] = (token.index() as u16).to_le_bytes();
                }
            }
        }
        Literal::byte_string(kinds.as_flattened())
    }

    /// The kind and end of the token that starts with `__byte`, or `BAIL` if none of `entries`
    /// fits.
    fn choice(
        &self,
        mut entries: Vec<&Entry>,
        is_in_place: bool,
        private: &TokenStream,
    ) -> TokenStream {
        let uses_table = needs_table(&entries);
        entries.retain(|entry| !(uses_table && entry.is_single()));
        let arms = entries.iter().map(|entry| entry.arm(is_in_place, private));
        let choice = code!(match __byte { #(#arms)* _ => (#private::Kind::BAIL.0, __start) });
        if !uses_table {
            return choice;
        }
        let (table, usize) = (self.table_name(), primitive("usize"));
        code!(match #table[__byte as #usize] { 0 => #choice, __kind => (__kind, __start + 1) })
    }

    fn likely_entries(&self, likely: Likely) -> Vec<&Entry> {
        let is_likely = |entry: &&Entry| entry.tokens.iter().any(|&token| likely(token));
        self.entries.iter().filter(is_likely).collect()
    }

    pub fn count_of(&self, likely: Likely) -> usize {
        self.likely_entries(likely).len()
    }

    /// Whether all that `other` reads in place is the same in this mode.
    pub fn reads_like(&self, other: &Self, likely: Likely) -> bool {
        let mut read = other.likely_entries(likely);
        if needs_table(&read) {
            read.extend(other.entries.iter().filter(|entry| entry.is_single()));
        }
        self.blanks == other.blanks && read.into_iter().all(|entry| self.entries.contains(entry))
    }

    /// Statements that read a `likely` token from `position` on, if those are few, into `__kind`,
    /// `__start` and `__stop`. The kind may also be `BAIL`, or that of a skip.
    pub fn in_place(
        &self,
        likely: Likely,
        position: &TokenStream,
        private: &TokenStream,
    ) -> Option<TokenStream> {
        let entries = self.likely_entries(likely);
        let calls = entries.iter().filter(|entry| entry.scan == Scan::Call).count();
        // Where most tokens would need a call anyway, one shared dispatch does as well.
        if entries.is_empty() || calls > MAX_CALLS_IN_PLACE {
            return None;
        }
        let (peek, choice) = (blanks::peek_name(self.mode), self.choice(entries, true, private));
        Some(code! {
            let (__start, __byte) = #peek(__input, #position);
            let (__kind, __stop) = #choice;
        })
    }
}

fn needs_table(entries: &[&Entry]) -> bool {
    entries.iter().filter(|entry| entry.is_single()).count() > MAX_COMPARED_TOKENS
}
