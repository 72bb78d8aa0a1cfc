//! Tokens that depend on the parser's state, in direct code.
//!
//! Where such a token may have moves to make first, the runtime finds the state in which its answers
//! part. The token goes there as one viable answer, and is asked about on arrival.

use super::graph::Graph;
use crate::spelling::{number, one_of};
use proc_macro2::TokenStream;
use sentential_core::grammar::{StateId, TokenId};
use sentential_core::lexer::Kind;

impl Graph<'_> {
    /// While a token waits for its answer: its own kind, where to ask, and whether skips run first.
    pub fn condition_registers(&self) -> Option<TokenStream> {
        self.context.spec.has_conditions().then(|| code! {
            #[allow(unused_mut)]
            let (mut __undecided, mut __ask_in, mut __ends_in_shift) = (0, ::core::option::Option::<::core::primitive::u16>::None, false);
        })
    }

    /// Which of another lexer's tokens compete shows only when they are read.
    pub fn may_be_answer(&self, token: TokenId) -> bool {
        let is_in_family = |it: &(TokenId, Vec<TokenId>)| it.1.contains(&token);
        self.context.spec.has_conditions()
            && self.lexer.is_none_or(|lexer| lexer.families.iter().any(is_in_family))
    }

    fn answer(&self, kind: &TokenStream) -> TokenStream {
        let subject = if self.lexer.is_some() { self.payload() } else { code!(__payload.as_ref()) };
        code!(__kind = self.parser.__sentential_answer(#kind, #subject);)
    }

    /// Deals with an undecided token that has just been read for the state.
    pub fn meet_undecided(&self, id: StateId, mark: &TokenStream) -> TokenStream {
        let (spec, support, state) = (self.context.spec, &self.context.support, &self.machine[id]);
        if !spec.has_conditions() {
            return TokenStream::new();
        }
        let (skips, answer) = (self.run_skips(), self.answer(&code!(__kind)));
        let at_once = code!(#skips #answer);
        let later = code! {
            #mark
            if let ::core::option::Option::Some(__shared) = __parser.share_moves(__source, #support::Kind(__kind)) {
                (__undecided, __kind) = (__kind, __shared.kind.0);
                (__ask_in, __ends_in_shift) = (::core::option::Option::Some(__shared.state), __shared.ends_in_shift);
            }
        };
        let (taken, shifted) =
            (state.tokens(self.context.grammar), state.shifted(self.context.grammar));
        let Some(lexer) = self.lexer else {
            let (first, shifted) =
                (number(spec.tokens.len()), one_of(shifted.iter().map(TokenId::index)));
            let is_shifted = code!(__source.source().answers(#support::Kind(__kind)).iter().any(|__it| ::core::matches!(__it.0, #shifted)));
            let then = match (shifted.is_empty(), state.moves.is_empty()) {
                (true, _) => later,
                (false, true) => code!(if #is_shifted { #at_once }),
                (false, false) => code!(if #is_shifted { #at_once } else { #later }),
            };
            let markers = number(Kind::FIRST_MARKER.index());
            return code!(if let #first..#markers = __kind { #then });
        };
        let (mut asked, mut waiting) = (Vec::new(), Vec::new());
        for kind in lexer.families.iter().map(|it| it.0).filter(|&it| lexer.is_among(it, &taken)) {
            let parts_here =
                state.moves.is_empty() || skips.is_none() && lexer.is_among(kind, &shifted);
            if parts_here { &mut asked } else { &mut waiting }.push(kind.index());
        }
        let cases =
            [(asked, at_once), (waiting, later)].into_iter().filter(|case| !case.0.is_empty());
        let cases = cases.map(|(kinds, then)| (one_of(kinds), then));
        cases.map(|(kinds, then)| code!(if let #kinds = __kind { #then })).collect()
    }

    /// Asks about a waiting token, if this is the state for it.
    pub fn ask_if_due(&self, id: StateId) -> TokenStream {
        if !self.machine[id].tokens(self.context.grammar).iter().any(|it| self.may_be_answer(it)) {
            return TokenStream::new();
        }
        let (state, answer) = (number(id.index()), self.answer(&code!(__undecided)));
        let skips = self.run_skips().map(|skips| code!(if __ends_in_shift { #skips }));
        code!(if __ask_in == ::core::option::Option::Some(#state) { __ask_in = ::core::option::Option::None; #skips #answer })
    }
}
