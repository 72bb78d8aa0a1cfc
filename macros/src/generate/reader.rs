//! How direct code reads a token: the lexer is written out at each place that needs one.

use super::context::Context;
use super::steps::Frame;
use crate::lexer::LexerCode;
use proc_macro2::TokenStream;
use sentential_core::grammar::TokenSet;
use sentential_core::machine::State;

/// Where a back end keeps the input and the last token that it read.
pub struct Registers {
    pub input: TokenStream,
    pub lexer: TokenStream,
    pub kind: TokenStream,
    /// The end of the token before. It is kept up only if the grammar has spans.
    pub before: TokenStream,
    pub start: TokenStream,
    pub end: TokenStream,
}

impl Registers {
    /// The text of the last token that was read.
    pub fn text(&self, context: &Context<'_>) -> TokenStream {
        let (Self { input, start, end, .. }, support) = (self, &context.support);
        code!(#support::text_of(#input, #start, #end))
    }

    /// The end of the last token that was shifted.
    pub fn last_end(&self, has_read_ahead: bool) -> TokenStream {
        if has_read_ahead { self.before.clone() } else { self.end.clone() }
    }

    pub fn frame<'a>(
        &self,
        has_read_ahead: bool,
        fail: &'a dyn Fn(TokenStream) -> TokenStream,
    ) -> Frame<'a> {
        Frame {
            last_end: self.last_end(has_read_ahead),
            start: self.start.clone(),
            end: self.end.clone(),
            fail,
        }
    }
}

pub struct TokenReader<'a> {
    pub context: &'a Context<'a>,
    pub lexer: &'a LexerCode,
    /// Whether each place gets its own test for the tokens that it expects. This is faster than a
    /// call, and slower to compile.
    pub specialises: bool,
}

impl TokenReader<'_> {
    /// The tokens that `states` can go on with.
    pub fn likely<'a>(&self, states: impl IntoIterator<Item = &'a State>) -> TokenSet {
        let mut tokens = self.context.grammar.token_set();
        for state in states {
            state.shifts.iter().for_each(|&(token, _)| _ = tokens.insert(token));
            state.moves.iter().for_each(|(_, set)| _ = tokens.union_with(set));
        }
        tokens
    }

    /// Statements that read the next token into the registers.
    pub fn read(&self, registers: &Registers, likely: &TokenSet) -> TokenStream {
        let Registers { kind, before, start, end, .. } = registers;
        let next = self.next(registers, self.specialises.then_some(likely));
        let keep_before = self.context.layout.has_spans.then(|| code!(#before = #end;));
        code!(#keep_before (#kind, #start, #end) = #next;)
    }

    /// Where to read from to get the last token again. Without spans, `before` is not kept.
    pub fn behind<'r>(&self, registers: &'r Registers) -> &'r TokenStream {
        if self.context.layout.has_spans { &registers.before } else { &registers.start }
    }

    /// A statement after which the last token is still to be read.
    pub fn unread(&self, registers: &Registers) -> TokenStream {
        let (end, behind) = (&registers.end, self.behind(registers));
        code!(#end = #behind;)
    }

    /// The failure of a rule's action, as a `Stop`.
    pub fn rule_failure(
        &self,
        registers: &Registers,
        has_read_ahead: bool,
        failure: &TokenStream,
    ) -> TokenStream {
        let next_start = if has_read_ahead {
            registers.start.clone()
        } else {
            let next = self.next(registers, None);
            code!((#next).1)
        };
        code!(::core::option::Option::Some((#failure, ::core::option::Option::Some(#next_start))))
    }

    fn next(&self, registers: &Registers, likely: Option<&TokenSet>) -> TokenStream {
        let Registers { input, lexer, end, .. } = registers;
        self.lexer.next(input, end, &code!(&mut #lexer), likely)
    }
}

/// The failure of a token's action, as a `Stop`.
pub fn token_failure(failure: &TokenStream) -> TokenStream {
    code!(::core::option::Option::Some((#failure, ::core::option::Option::None)))
}
