//! How direct code reads a token into its registers, and marks where it stood then.

use super::graph::Graph;
use crate::lexer::LexerCode;
use crate::spelling::{number, one_of};
use proc_macro2::TokenStream;
use sentential_core::grammar::{StateId, TokenId};
use sentential_core::lexer::Kind;

impl Graph<'_> {
    /// `__before` is the end of the token before. It is kept up only if something needs it.
    pub fn registers(&self) -> TokenStream {
        let input = match self.lexer {
            Some(_) => code!(let __input = __source.input();),
            None => code!(let mut __payload;),
        };
        let (conditions, prefix) = (self.condition_registers(), self.prefix_register());
        code!(let (mut __kind, mut __before, mut __start, mut __end) = (0, 0, 0, 0); #input #conditions #prefix)
    }

    fn keeps_before(&self) -> bool {
        self.context.layout.has_spans
            || self.has_prefixes
            || self.lexer.is_some_and(LexerCode::has_layout)
    }

    /// The last token that was read.
    pub fn lexeme(&self) -> TokenStream {
        let support = &self.context.support;
        code!(#support::Lexeme { kind: #support::Kind(__kind), start: __start, end: __end })
    }

    /// What an error needs of the last token. A text gives it again from its start, which spares
    /// keeping the other registers alive, unless its kind may be the answer of a condition.
    pub fn token_at_stop(&self) -> TokenStream {
        let has_conditions = self.context.spec.has_conditions();
        if self.lexer.is_some() && !has_conditions {
            return code!((0, 0));
        }
        let waiting = has_conditions.then(|| code!(_ if __ask_in.is_some() => __undecided,));
        let replaced = self.has_prefixes.then(|| code!(0 => __found,));
        if has_conditions || self.has_prefixes {
            code!((match __kind { #waiting #replaced _ => __kind }, __end))
        } else {
            code!((__kind, __end))
        }
    }

    /// What the action of the last token gets.
    pub fn payload(&self) -> TokenStream {
        let support = &self.context.support;
        match self.lexer {
            Some(_) => code!(#support::Input::token(__input, __start, __end)),
            None => code!(__payload.take()),
        }
    }

    /// Reads the token that the state will look at, whose cell lies `above` the stack's top. The mark
    /// is made before the runtime is asked about a soft or an undecided token.
    pub fn read(&self, id: StateId, above: usize) -> TokenStream {
        let mark = &self.mark(above, id);
        let (read, undecided) = (self.read_lexeme(id, mark), self.meet_undecided(id, mark));
        self.read_unless_over(id, above, code!(#read #undecided))
    }

    fn read_lexeme(&self, id: StateId, mark: &TokenStream) -> TokenStream {
        let grammar = self.context.grammar;
        let keep_before = self.keeps_before().then(|| code!(__before = __end;));
        let lexeme = self.lexeme();
        let Some(lexer) = self.lexer else {
            return if self.has_forks {
                code!(#keep_before (#lexeme, __payload) = __source.advance();)
            } else {
                code!(#keep_before (#lexeme, __payload) = __source.pull(__end);)
            };
        };
        let likely = self.machine[id].tokens(grammar);
        let next = lexer.next(&code!(__end), self.specialises.then_some(&likely));

        let doubtful =
            lexer.yielding.iter().filter(|&&kind| !lexer.is_among(kind, &self.certain[id.index()]));
        let doubtful = one_of(doubtful.copied().map(TokenId::index));
        let unfinished = lexer.has_unfinished_matches.then(|| {
            let first = number(Kind::FIRST_UNFINISHED.index());
            code!(#first..)
        });
        let cases: Vec<_> =
            [doubtful].into_iter().filter(|it| !it.is_empty()).chain(unfinished).collect();
        let resolve = (!cases.is_empty())
            .then(|| code!(if let #(#cases)|* = __kind { #mark #lexeme = __parser.resolve_soft(__source, #lexeme, __before); }));
        code!(#keep_before (__kind, __start, __end) = #next; #resolve)
    }

    /// Whether a token can be read twice. Reading a skip again would change the mode again, and
    /// reading moves the layout on.
    pub fn can_unread(&self) -> bool {
        self.lexer.is_none_or(|it| {
            !(it.has_layout() || self.keeps_before() && it.has_mode_changing_skips)
        })
    }

    /// A statement after which the last token of a text is still to be read.
    pub fn unread(&self) -> TokenStream {
        match self.lexer {
            Some(_) if self.keeps_before() => code!(__end = __before;),
            Some(_) => code!(__end = __start;),
            None => TokenStream::new(),
        }
    }

    pub fn mark_state(&self, id: StateId) -> TokenStream {
        self.mark(self.plan.pending_cells(id, &self.machine[id]), id)
    }

    /// `above` counts the cells from the stack's top up to that of `state`.
    pub fn mark(&self, above: usize, state: StateId) -> TokenStream {
        let (above, state) = (number(above), number(state.index()));
        let keep = self.has_overwrites.then(|| code!(__parser.keep_overwritten();));
        code!(__parser.mark(#above, #state, __start); #keep)
    }
}
