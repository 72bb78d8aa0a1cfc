//! `#[prefix]` in direct code: a token that cannot go on becomes the end of the input.
//!
//! It does so in the first state where the two would move differently, so no action runs for it
//! that would not have run for the end.

use super::graph::Graph;
use crate::spelling::{number, one_of};
use proc_macro2::TokenStream;
use sentential_core::front::spec::Input;
use sentential_core::grammar::{StateId, TokenId};

impl Graph<'_> {
    /// The kind that the token had before it became the end.
    pub fn prefix_register(&self) -> Option<TokenStream> {
        self.has_prefixes.then(|| code!(let mut __found = 0;))
    }

    /// The statements `read`, unless the prefix is over in this state whatever the next token is.
    /// Nobody can tell that a text has been read further, unless its lexer calls the user's code.
    pub fn read_unless_over(&self, id: StateId, above: usize, read: TokenStream) -> TokenStream {
        let is_observable = match &self.context.spec.input {
            Input::Text { code, .. } => !code.guards.is_empty() || !code.scanners.is_empty(),
            Input::Extern { .. } => true,
        };
        if !is_observable || !self.facts.states.may_be_last(id) {
            return read;
        }
        let (above, id) = (number(above), number(id.index()));
        let payload =
            self.lexer.is_none().then(|| code!(__payload = ::core::option::Option::None;));
        code!(if __parser.is_over(__source, #above, #id) { (__kind, __before, __start) = (0, __end, __end); #payload } else { #read })
    }

    pub fn end_prefix(&self, id: StateId) -> TokenStream {
        let (grammar, support, state) =
            (self.context.grammar, &self.context.support, &self.machine[id]);
        let Some((_, like_end)) =
            state.moves.iter().find(|it| self.has_prefixes && it.1.contains(TokenId::END))
        else {
            return TokenStream::new();
        };
        let (forks, mut sure) = (state.forks(grammar), state.shifted(grammar));
        sure.insert(TokenId::END);
        if !forks.contains(TokenId::END) {
            like_end.iter().filter(|&it| !forks.contains(it)).for_each(|it| _ = sure.insert(it));
        }
        // States are merged, so a token that has a move may yet be wrong.
        let taken = state.tokens(grammar);
        let doubtful = one_of(taken.iter().filter(|&it| !sure.contains(it)).map(TokenId::index));
        let (above, id) = (number(self.plan.pending_cells(id, state)), number(id.index()));
        let doubtful = (!doubtful.is_empty()).then(|| code!(#doubtful if !__parser.is_prefix() || __parser.goes_on(__source, #above, #id, #support::Kind(__kind)) => {}));
        let sure = one_of(sure.iter().map(TokenId::index));
        code!(match __kind { #sure => {} #doubtful _ if __parser.is_prefix() => (__found, __kind) = (__kind, 0), _ => {} })
    }
}
