//! Runs a grammar without rustc: the macro's passes, the runtime's driver, and recipes on dynamic
//! values.

mod stack;
mod trees;

use crate::actions::{self, Log, Node, Parser, Refusal, characters, encode};
use crate::trees::Shown;
use proc_macro2::TokenStream;
use sentential::__private::{
    self as runtime, Functions, Lexicon, NoDirect, Tables, Text, Tokens, UNDECIDED, UNKNOWN,
};
use sentential::{Error, Recovered, Span};
use sentential_core::compile::compile;
use sentential_core::front::lower::Lowered;
use sentential_core::front::resolve;
use sentential_core::front::spec::{Input, Spec, TokenKind, UserCode};
use stack::Stack;
use trees::Trees;

pub struct Interpreter {
    pub spec: Spec,
    lowered: Lowered,
    /// By action: the first string in it.
    labels: Vec<String>,
    tables: &'static Tables,
    lexer: Lexer,
    start: u16,
    trees: Option<Trees>,
}

#[derive(Clone, Copy)]
enum Lexer {
    Text(&'static Lexicon, &'static Functions<str>),
    Bytes(&'static Lexicon, &'static Functions<[u8]>),
    /// Each token is the first string in its pattern.
    Extern,
}

/// A character, and the kinds that it may turn out to be.
type Character<'t> = (&'t str, Vec<u16>);

fn first_string(code: &impl ToString) -> String {
    code.to_string().split('"').nth(1).unwrap_or_default().to_owned()
}

/// An unknown function acts as one of those in `actions`.
fn functions<I: AsRef<[u8]> + ?Sized>(code: &UserCode) -> &'static Functions<I> {
    let scanner = |name: &TokenStream| -> fn(&I, &I) -> Option<usize> {
        if name.to_string() == "one_byte" { actions::one_byte } else { actions::up_to_angle }
    };
    let guard = |name: &TokenStream| -> fn(&I, Span) -> bool {
        match &*name.to_string() {
            "is_short" => actions::is_short,
            "is_before_blank" => actions::is_before_blank,
            _ => actions::is_at_even_offset,
        }
    };
    let scanners = Vec::from_iter(code.scanners.iter().map(scanner)).leak();
    let guards = Vec::from_iter(code.guards.iter().map(guard)).leak();
    Box::leak(Box::new(Functions { scanners, guards }))
}

/// Evaluates `$body` with `$source` as the tokens of `$text`, whichever type they have.
macro_rules! with_source {
    ($self:ident, $text:ident, |$source:ident| $body:expr) => {
        match $self.lexer {
            Lexer::Text(lexicon, functions) => {
                let $source = &mut Text::new(lexicon, functions, $text);
                $body
            }
            Lexer::Bytes(lexicon, functions) => {
                let bytes = encode($text);
                let $source = &mut Text::<NoDirect<[u8]>>::new(lexicon, functions, &bytes);
                $body
            }
            Lexer::Extern => {
                let $source = &mut $self.tokens($text);
                $body
            }
        }
    };
}

impl Interpreter {
    /// `None` if the inside of the macro call has errors.
    pub fn new(source: &str) -> Option<Self> {
        let resolved = resolve::read(source.parse().ok()?);
        let spec = resolved.spec?;
        let compiled = compile(&spec, resolved.diagnostics);
        let (parser, lexicon) = (compiled.parser?, compiled.lexer.map(|it| it.tables().leak()));
        let lexer = match &spec.input {
            Input::Extern { .. } => Lexer::Extern,
            Input::Text { code, .. } if spec.is_bytes() => Lexer::Bytes(lexicon?, functions(code)),
            Input::Text { code, .. } => Lexer::Text(lexicon?, functions(code)),
        };
        let labels =
            compiled.lowered.actions.iter().map(|action| first_string(&action.body)).collect();
        let trees = Trees::new(&spec, &compiled.lowered, &parser, lexer);
        let (tables, start) = (parser.tables.leak(), parser.machine.starts[0].index() as u16);
        Some(Self { spec, lowered: compiled.lowered, labels, tables, lexer, start, trees })
    }

    /// The steps of recovering `text`: the parser's moves, and the bytes that are scanned.
    pub fn steps(&self, text: &str) -> usize {
        let Lexer::Text(lexicon, functions) = self.lexer else {
            return with_source!(self, text, |source| runtime::count_steps(
                self.tables,
                self.start,
                source
            ));
        };
        let mut source = Text::new(lexicon, functions, text);
        runtime::count_steps(self.tables, self.start, &mut source) + source.steps() as usize
    }

    fn tokens<'t>(&self, text: &'t str) -> impl runtime::Payloads<Payload = Option<Character<'t>>> {
        let candidates = |text: &str| {
            let mut kinds = Vec::new();
            for (kind, token) in (0..).zip(&self.spec.tokens) {
                if let TokenKind::Extern(token) = &token.kind
                    && first_string(&token.pattern) == text
                {
                    kinds.push(kind);
                    if !token.is_conditional {
                        return kinds;
                    }
                }
            }
            [kinds, vec![UNKNOWN]].concat()
        };
        let input =
            characters(text).map(move |(token, span)| (token.map(|it| (it, candidates(it))), span));
        let classify = |token: &Character| if let [only] = token.1[..] { only } else { UNDECIDED };
        Tokens::new(input, classify)
            .with_conditions(self.spec.tokens.len() as u16, |token, kinds| kinds.extend(&token.1))
    }
}

impl Parser for Interpreter {
    fn parse(&self, text: &str, log: &mut Log) -> Result<Node, Error<Refusal>> {
        let mut stack = Stack::new(self, log);
        with_source!(self, text, |source| runtime::parse(
            self.tables,
            self.start,
            source,
            &mut stack
        ))?;
        Ok(stack.result())
    }

    fn recover(&self, text: &str, log: &mut Log) -> Recovered<Node, Refusal> {
        let mut stack = Stack::new(self, log);
        let (has_value, errors) = with_source!(self, text, |source| runtime::recover(
            self.tables,
            self.start,
            source,
            &mut stack
        ));
        Recovered { value: has_value.then(|| stack.result()), errors }
    }

    fn tree(&self, text: &str) -> Option<Shown> {
        self.show_tree(text)
    }

    fn parse_prefix(&self, text: &str, log: &mut Log) -> Result<(Node, usize), Error<Refusal>> {
        let mut stack = Stack::new(self, log);
        let end = with_source!(self, text, |source| runtime::parse_prefix(
            self.tables,
            self.start,
            source,
            &mut stack
        ))?;
        Ok((stack.result(), end))
    }
}
