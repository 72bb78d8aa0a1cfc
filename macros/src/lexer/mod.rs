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
use sentential_core::lexer::{Fallback, Lexer, ModeChange};
use std::collections::BTreeMap;

pub struct LexerCode {
    private: TokenStream,
    items: TokenStream,
    modes: Vec<Dispatch>,
    changes: BTreeMap<TokenId, ModeChange>,
    /// The soft tokens that can give way to another match.
    pub yielding: Vec<TokenId>,
    pub has_soft_openers: bool,
    pub has_mode_changing_skips: bool,
}

impl LexerCode {
    /// `runtime` is the path of the runtime crate, and `scanners` are the `then` functions.
    pub fn new(lexer: &Lexer, runtime: &TokenStream, scanners: &[TokenStream]) -> Self {
        let private = code!(#runtime::__private);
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
        functions.extend(entry_points(&modes, &private));

        let mut items = lexicon::item(lexer, scanners, &private);
        items.extend([tests.items(), functions]);
        let yields = |&token: &usize| fallbacks[token] != Fallback::Nothing;
        // With one mode, every stack of modes has the same top.
        let changing = patterns.iter().filter(|it| it.change.is_some() && modes.len() > 1);
        Self {
            private,
            items,
            changes: changing.clone().filter_map(|it| it.token.zip(it.change)).collect(),
            yielding: (0..fallbacks.len()).filter(yields).map(TokenId::new).collect(),
            has_soft_openers: patterns.iter().any(|it| it.soft && it.is_opener()),
            has_mode_changing_skips: changing.clone().any(|it| it.token.is_none()),
            modes,
        }
    }

    /// The tables and functions that the other methods' expressions use.
    pub fn items(&self) -> TokenStream {
        self.items.clone()
    }

    /// The source of tokens for the `&str` expression `input`.
    pub fn source(&self, input: &TokenStream) -> TokenStream {
        let private = &self.private;
        code!(#private::Text::<__SententialDirect>::with_direct(&__SENTENTIAL_LEXICON, #input))
    }

    pub fn source_type(&self) -> TokenStream {
        let private = &self.private;
        code!(#private::Text<'input, __SententialDirect>)
    }

    /// What direct code does to its `__source` when it shifts `token`.
    pub fn change_mode(&self, token: TokenId) -> Option<TokenStream> {
        let (private, change) = (
            &self.private,
            match *self.changes.get(&token)? {
                ModeChange::Pop => code!(Pop),
                ModeChange::Push(mode) => {
                    let mode = number(mode);
                    code!(Push(#mode))
                }
            },
        );
        Some(code!(__source.change_mode(#private::Change::#change);))
    }

    /// The `(kind, start, end)` of the next token of `__source` and its `__input`, from `position`
    /// on. The first position is zero, even before a byte-order mark. Any token can result; the
    /// `likely` ones are recognised in place. The parser must stop at an invalid token, or time may
    /// not be linear.
    pub fn next(&self, position: &TokenStream, likely: Option<&TokenSet>) -> TokenStream {
        let call = code!(__sentential_token(__source, #position));
        let Some(likely) = likely else { return call };
        let best = self.modes.iter().rev().max_by_key(|mode| mode.count_of(likely));
        let Some((best, in_place)) =
            best.and_then(|best| Some((best, best.in_place(likely, position, &self.private)?)))
        else {
            return call;
        };
        let is_alike = |&mode: &usize| self.modes[mode].reads_like(best, likely);
        let alike: Vec<usize> = (0..self.modes.len()).filter(is_alike).collect();
        if alike.len() == self.modes.len() {
            return in_place;
        }
        let alike = one_of(alike);
        code!(match __source.mode() { #alike => #in_place, _ => #call })
    }
}

/// What the two kinds of parser call: functions for direct code, a type for the table driver.
fn entry_points(modes: &[Dispatch], private: &TokenStream) -> TokenStream {
    let [u16, usize, str, bool] = ["u16", "usize", "str", "bool"].map(primitive);
    let has_modes = modes.len() > 1;
    let default = modes[0].name();
    let others = modes.iter().enumerate().skip(1).map(|(index, mode)| {
        let (index, name) = (number(index), mode.name());
        code!(#index => #name(__input, __start),)
    });
    let inline = inline_when_optimised();
    let signature = code!((__source: &mut #private::Text<'_, __SententialDirect>, __start: #usize) -> (#u16, #usize, #usize));
    code! {
        #[inline(never)]
        fn __sentential_token #signature {
            let __found = __source.token(__start);
            (__found.kind, __found.start, __found.end)
        }

        #[cold]
        #[inline(never)]
        fn __sentential_unlikely_token #signature {
            __sentential_token(__source, __start)
        }

        struct __SententialDirect;

        impl #private::Direct for __SententialDirect {
            const HAS_MODES: #bool = #has_modes;

            #inline
            fn token(__input: &#str, __start: #usize, __mode: #u16) -> (#u16, #usize, #usize) {
                match __mode { #(#others)* _ => #default(__input, __start) }
            }
        }
    }
}
