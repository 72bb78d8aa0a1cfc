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

use crate::spelling::{inline_when_optimised, number, primitive};
use bytes::ByteTests;
use dispatch::Dispatch;
use proc_macro2::TokenStream;
use sentential_core::grammar::TokenSet;
use sentential_core::lexer::Lexer;

pub struct LexerCode {
    private: TokenStream,
    items: TokenStream,
    default_mode: Dispatch,
}

impl LexerCode {
    /// `runtime` is the path of the runtime crate, and `scanners` are the `then` functions.
    pub fn new(lexer: &Lexer, runtime: &TokenStream, scanners: &[TokenStream]) -> Self {
        let private = code!(#runtime::__private);
        let mut tests = ByteTests::new(&private);
        let (mut modes, graphs) = dispatch::plan(lexer);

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
        Self { private, items, default_mode: modes.swap_remove(0) }
    }

    /// The tables and functions that the other methods' expressions use.
    pub fn items(&self) -> TokenStream {
        self.items.clone()
    }

    /// The table driver's source of tokens for the `&str` expression `input`.
    pub fn source(&self, input: &TokenStream) -> TokenStream {
        let private = &self.private;
        code!(#private::Text::<__SententialDirect>::with_direct(&__SENTENTIAL_LEXICON, #input))
    }

    /// The type of what a direct-coded parser keeps for the lexer. It borrows nothing.
    pub fn state_type(&self) -> TokenStream {
        let private = &self.private;
        code!(#private::Scanner)
    }

    /// A fresh value of [`Self::state_type`].
    pub fn state(&self) -> TokenStream {
        let state_type = self.state_type();
        code!(<#state_type as ::core::default::Default>::default())
    }

    /// The `(kind, start, end)` of the next token from `position` on, for a lexer without modes or
    /// soft tokens. The first position is zero, even before a byte-order mark.
    /// Any token can result; the `likely` ones are recognised in place. The parser
    /// must stop at an invalid token, or time may not be linear.
    pub fn next(
        &self,
        input: &TokenStream,
        position: &TokenStream,
        state: &TokenStream,
        likely: Option<&TokenSet>,
    ) -> TokenStream {
        let arguments = (input, position, state);
        likely
            .and_then(|likely| self.default_mode.in_place(likely, arguments, &self.private))
            .unwrap_or_else(|| code!(__sentential_token(#input, #position, #state)))
    }
}

/// What the two kinds of parser call: a function for direct code, a type for the table driver.
fn entry_points(modes: &[Dispatch], private: &TokenStream) -> TokenStream {
    let [u16, usize, str, bool] = ["u16", "usize", "str", "bool"].map(primitive);
    let has_modes = modes.len() > 1;
    let default = modes[0].name();
    let others = modes.iter().enumerate().skip(1).map(|(index, mode)| {
        let (index, name) = (number(index), mode.name());
        code!(#index => #name(__input, __start, 0),)
    });
    let inline = inline_when_optimised();
    code! {
        #[inline(never)]
        fn __sentential_token(
            __input: &#str,
            __start: #usize,
            __scanner: &mut #private::Scanner,
        ) -> (#u16, #usize, #usize) {
            let (__kind, __start, __end) = #default(__input, __start, __scanner.horizon());
            if __kind == #private::BAIL {
                return __scanner.token(&__SENTENTIAL_LEXICON, __input, __start);
            }
            (__kind, __start, __end)
        }

        #[cold]
        #[inline(never)]
        fn __sentential_unlikely_token(
            __input: &#str,
            __start: #usize,
            __scanner: &mut #private::Scanner,
        ) -> (#u16, #usize, #usize) {
            __sentential_token(__input, __start, __scanner)
        }

        struct __SententialDirect;

        impl #private::Direct for __SententialDirect {
            const HAS_MODES: #bool = #has_modes;

            #inline
            fn token(__input: &#str, __start: #usize, __mode: #u16) -> (#u16, #usize, #usize) {
                match __mode { #(#others)* _ => #default(__input, __start, 0) }
            }
        }
    }
}
