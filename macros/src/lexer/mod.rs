//! Rust code for the built-in lexer: its tables, and direct code for the common paths.
//!
//! Direct code dispatches on a token's first byte (`dispatch`) to a function that follows a part
//! of the automaton (`graph`) with plain loops and blocks (`scan`). Where it cannot finish, it
//! gives the kind `BAIL`, and the runtime's table scanner reads the token again from its start.

mod blanks;
mod bytes;
mod dispatch;
mod dominance;
mod finish;
mod graph;
mod lexicon;
mod scan;

use crate::spelling::{inline_when_optimised, number, one_of, primitive};
use bytes::ByteTests;
use dispatch::Dispatch;
use proc_macro2::TokenStream;
use sentential_core::grammar::{TokenId, TokenSet};
use sentential_core::lexer::{Fallback, Layout, Lexer, ModeChange};
use std::collections::{BTreeMap, BTreeSet};

pub struct LexerCode {
    private: TokenStream,
    items: TokenStream,
    modes: Vec<Dispatch>,
    changes: BTreeMap<TokenId, ModeChange>,
    layout: Option<Layout>,
    has_skip_actions: bool,
    /// Each undecided kind, with the tokens that it can turn out to be.
    pub families: Vec<(TokenId, Vec<TokenId>)>,
    /// The kinds of soft token that can give way to another match.
    pub yielding: Vec<TokenId>,
    /// Whether any match of a soft token waits for its guard or its end.
    pub has_unfinished_matches: bool,
    /// By token, whether more text could make it the start of a longer one.
    pub extensible: Vec<bool>,
    pub has_mode_changing_skips: bool,
}

impl LexerCode {
    /// `private` is the path of the runtime's hidden module. The code needs the type
    /// `__SententialText` and the static `__SENTENTIAL_FUNCTIONS` beside it.
    pub fn new(lexer: &Lexer, private: &TokenStream) -> Self {
        let private = private.clone();
        let mut tests = ByteTests::new(&private);
        let (patterns, fallbacks) = (&lexer.definition.patterns, lexer.fallbacks());
        let (modes, graphs) = dispatch::plan(lexer, &fallbacks);

        let mut functions = finish::functions(lexer, &private);
        for graph in &graphs {
            functions.extend(scan::function(graph, &mut tests, &private));
        }
        for mode in &modes {
            functions.extend(mode.functions(&mut tests, &private));
        }
        let has_skip_actions = patterns.iter().any(|it| it.action.is_some());
        let layout = lexer.definition.layout.clone();
        functions.extend(entry_points(lexer, &modes, has_skip_actions, &private));

        let mut items = lexicon::item(lexer, &private);
        items.extend([tests.items(), functions]);
        let yields = |&token: &usize| fallbacks[token] != Fallback::Nothing;
        // With one mode, every stack of modes has the same top.
        let changing = patterns.iter().filter(|it| it.change.is_some() && modes.len() > 1);
        let changes = changing.clone().filter_map(|it| it.token.zip(it.change));
        let for_each_token =
            |(kind, change)| lexer.tokens_of(kind).into_iter().map(move |it| (it, change));
        Self {
            private,
            items,
            changes: changes.flat_map(for_each_token).collect(),
            layout,
            has_skip_actions,
            families: lexer.families().map(|(kind, tokens)| (kind, tokens.to_vec())).collect(),
            yielding: (0..fallbacks.len()).filter(yields).map(TokenId::new).collect(),
            has_unfinished_matches: patterns.iter().any(|it| it.soft && finish::is_needed(it)),
            extensible: lexer.extensible_kinds(),
            has_mode_changing_skips: changing.clone().any(|it| it.token.is_none()),
            modes,
        }
    }

    /// The tables and functions that the other methods' expressions use.
    pub fn items(&self) -> TokenStream {
        self.items.clone()
    }

    /// The source of tokens for the expression `input`.
    pub fn source(&self, input: &TokenStream) -> TokenStream {
        let private = &self.private;
        code!(#private::Text::<__SententialDirect>::with_direct(&__SENTENTIAL_LEXICON, &__SENTENTIAL_FUNCTIONS, #input))
    }

    pub fn source_type(&self) -> TokenStream {
        let private = &self.private;
        code!(#private::Text<'input, __SententialDirect>)
    }

    /// Whether a match of this kind is one of `tokens`, or can turn out to be.
    pub fn is_among(&self, kind: TokenId, tokens: &TokenSet) -> bool {
        match self.families.iter().find(|family| family.0 == kind) {
            Some((_, answers)) => answers.iter().any(|&answer| tokens.contains(answer)),
            None => tokens.contains(kind),
        }
    }

    pub fn has_layout(&self) -> bool {
        self.layout.is_some()
    }

    /// What direct code does to its `__source` when it shifts `token`, which ends at `__end`.
    pub fn shift(&self, token: TokenId) -> TokenStream {
        let (private, kind) = (&self.private, number(token.index()));
        let change = self.changes.get(&token).map(|change| match *change {
            ModeChange::Pop => code!(__source.change_mode(#private::Change::Pop);),
            ModeChange::Switch(mode) => {
                let mode = number(mode);
                code!(__source.change_mode(#private::Change::Switch(#mode));)
            }
            ModeChange::Push(mode) => {
                let mode = number(mode);
                code!(__source.change_mode(#private::Change::Push(#mode));)
            }
        });
        let is_laid_out = self.layout.as_ref().is_some_and(|layout| layout.names(token));
        let layout = is_laid_out.then(|| code!(__source.lay_out(#private::Kind(#kind), __end);));
        code!(#change #layout)
    }

    /// The `(kind, start, end)` of the next token of `__source` and its `__input`, from `position`
    /// on. The first position is zero, even before a byte-order mark. Any token can result; the
    /// `likely` ones are recognised in place. The parser must stop at an invalid token, or time may
    /// not be linear.
    pub fn next(&self, position: &TokenStream, likely: Option<&TokenSet>) -> TokenStream {
        let call = code!(__sentential_token(__source, #position));
        let Some(likely) = likely else { return call };
        let joined = self.joined_newline();
        let is_likely = |kind: TokenId| self.is_among(kind, likely) || Some(kind) == joined;
        let from = if joined.is_some() { &code!(__from) } else { position };
        let best = self.modes.iter().rev().max_by_key(|mode| mode.count_of(&is_likely));
        let Some((best, scan)) =
            best.and_then(|best| Some((best, best.in_place(&is_likely, from, &self.private)?)))
        else {
            return call;
        };
        let mut in_place = self.finish_in_place(&scan, position);
        let is_alike = |&mode: &usize| self.modes[mode].reads_like(best, &is_likely);
        let alike: Vec<usize> = (0..self.modes.len()).filter(is_alike).collect();
        if alike.len() < self.modes.len() {
            let alike = one_of(alike);
            in_place = code!(match __source.mode() { #alike => #in_place, _ => #call });
        }
        if self.has_layout() {
            code!(if __source.is_in_line() { #in_place } else { #call })
        } else {
            in_place
        }
    }

    /// The layout's `newline`, if brackets can join lines.
    fn joined_newline(&self) -> Option<TokenId> {
        self.layout.as_ref().filter(|it| !it.brackets.is_empty()).map(|layout| layout.newline)
    }

    /// Passes the line breaks in brackets, and leaves all else but a plain token to the source. The
    /// layout needs the end of the token before.
    fn finish_in_place(&self, scan: &TokenStream, position: &TokenStream) -> TokenStream {
        let private = &self.private;
        let limit = if self.has_skip_actions { code!(FIRST_ACTING_SKIP) } else { code!(SKIP) };
        let from = if self.has_layout() { position.clone() } else { code!(__start) };
        let finish = code! {
            if __kind < #private::Kind::#limit.0 {
                (__kind, __start, __stop)
            } else {
                __sentential_unlikely_token(__source, #from)
            }
        };
        let Some(newline) = self.joined_newline().map(|it| number(it.index())) else {
            return code!({ #scan #finish });
        };
        code!({
            let mut __from = #position;
            loop {
                #scan
                if __kind != #newline || __source.breaks_line() {
                    break #finish;
                }
                __from = __stop;
            }
        })
    }
}

/// What the two kinds of parser call: functions for direct code, a type for the engine's loop.
fn entry_points(
    lexer: &Lexer,
    modes: &[Dispatch],
    has_skip_actions: bool,
    private: &TokenStream,
) -> TokenStream {
    let [u16, usize, bool] = ["u16", "usize", "bool"].map(primitive);
    let has_modes = modes.len() > 1;
    let default = modes[0].name();
    let others = modes.iter().enumerate().skip(1).map(|(index, mode)| {
        let (index, name) = (number(index), mode.name());
        code!(#index => #name(__input, __start),)
    });
    let definition = &lexer.definition;
    let changing = definition.patterns.iter().filter(|it| has_modes && it.change.is_some());
    let mut effective = BTreeSet::from_iter(changing.filter_map(|pattern| pattern.token));
    let kinds = (0..lexer.placeholders.len()).map(TokenId::new);
    if let Some(layout) = &definition.layout {
        effective.extend(kinds.filter(|&kind| kind == TokenId::END || layout.names(kind)));
    }
    let effective = one_of(effective.into_iter().map(TokenId::index));
    let has_effect = match effective.is_empty() {
        true => code!(false),
        false => code!(::core::matches!(__kind.0, #effective)),
    };
    let inline = inline_when_optimised();
    let signature = code!((__source: &mut #private::Text<'_, __SententialDirect>, __start: #usize) -> (#u16, #usize, #usize));
    code! {
        #[inline(never)]
        fn __sentential_token #signature {
            let __found = __source.token(__start);
            (__found.kind.0, __found.start, __found.end)
        }

        #[cold]
        #[inline(never)]
        fn __sentential_unlikely_token #signature {
            __sentential_token(__source, __start)
        }

        struct __SententialDirect;

        impl #private::Direct for __SententialDirect {
            type Input = __SententialText;

            const HAS_MODES: #bool = #has_modes;
            const HAS_SKIP_ACTIONS: #bool = #has_skip_actions;

            #inline
            fn layout(_: &#private::Lexicon) -> ::core::option::Option<#private::Layout> {
                __SENTENTIAL_LAYOUT
            }

            #inline
            fn columns(_: &#private::Lexicon) -> #private::Columns {
                __SENTENTIAL_LEXICON.columns
            }
            #inline
            fn has_effect(__kind: #private::Kind) -> #bool {
                #has_effect
            }

            #inline
            fn token(__input: &__SententialText, __start: #usize, __mode: #u16) -> #private::Lexeme {
                let (__kind, __start, __end) = match __mode { #(#others)* _ => #default(__input, __start) };
                #private::Lexeme { kind: #private::Kind(__kind), start: __start, end: __end }
            }
        }
    }
}
