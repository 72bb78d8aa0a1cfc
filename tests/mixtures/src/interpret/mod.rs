//! Runs a grammar without rustc: the macro's passes, the runtime's engine, and recipes on dynamic
//! values.

mod pauses;
mod stack;
mod trees;

use crate::actions::{self, Log, Node, Parser, Refusal, characters, encode};
use crate::trees::Shown;
use pauses::Trickle;
use proc_macro2::TokenStream;
use sentential::__private::{
    self as runtime, Evaluator, Feed, Functions, Kind, Lexicon, NoDirect, Tables, Text, Tokens,
};
use sentential::{Error, Recovered, Span};
use sentential_core::compile::compile;
use sentential_core::front::lower::{Lowered, Value};
use sentential_core::front::resolve;
use sentential_core::front::spec::{Input, Spec, TokenKind, UserCode};
use sentential_core::grammar::ProductionId;
use stack::{Counter, Stack};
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
type Character<'t> = (&'t str, Vec<Kind>);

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
        let lowered = compiled.lowered;
        let trees = Trees::new(&spec, &lowered);
        let is_transparent = lowered.is_transparent(&spec);
        let is_idle = |id: ProductionId| {
            let recipe = &lowered.recipes[id.index()];
            recipe.calls.is_empty() && recipe.result == Value::Symbol(0) && is_transparent(id)
        };
        let tables = parser.facts.fast_tables(&lowered.grammar, &parser.machine, is_idle);
        drop(is_transparent);
        let start = tables.starts[0];
        Some(Self { tables: parser.facts.leak(tables), spec, lowered, labels, lexer, start, trees })
    }

    /// The steps of recovering `text`: the parser's moves, and the bytes that are scanned.
    pub fn steps(&self, text: &str) -> usize {
        let mut moves = 0;
        let sink = Evaluator::new(Counter(&mut moves));
        let steps = match self.lexer {
            Lexer::Text(lexicon, functions) => {
                let mut source = Text::new(lexicon, functions, text);
                let simulated = runtime::count_steps(self.tables, self.start, &mut source, sink);
                simulated + source.steps() as usize
            }
            _ => with_source!(self, text, |source| {
                runtime::count_steps(self.tables, self.start, source, sink)
            }),
        };
        steps + moves
    }

    /// Parses a text whose tokens arrive one at a time, and gives the number of pauses too.
    pub fn parse_in_pieces(
        &self,
        text: &str,
        log: &mut Log,
    ) -> (Result<Node, Error<Refusal>>, usize) {
        let mut sink = Evaluator::strict(Stack::new(self, log));
        let mut parser = runtime::Parser::new(self.tables, self.start, false);
        with_source!(self, text, |source| {
            let mut feed = Trickle::new(source);
            let (stop, pauses) = feed.run(self.tables, &mut parser, &mut sink);
            let result = runtime::conclude(&mut parser, stop, source, sink);
            (result.map(|(stack, _)| stack.result()), pauses)
        })
    }

    fn parse_up_to(
        &self,
        is_prefix: bool,
        text: &str,
        log: &mut Log,
    ) -> Result<(Node, usize), Error<Refusal>> {
        let (stack, start) = (Stack::new(self, log), (self.start, is_prefix));
        let (stack, end) =
            with_source!(self, text, |source| runtime::parse(self.tables, start, source, stack))?;
        Ok((stack.result(), end))
    }

    fn tokens<'t>(&self, text: &'t str) -> impl Feed<Payload = Option<Character<'t>>> {
        let candidates = |text: &str| {
            let mut kinds = Vec::new();
            for (kind, token) in (0..).zip(&self.spec.tokens) {
                if let TokenKind::Extern(token) = &token.kind
                    && first_string(&token.pattern) == text
                {
                    kinds.push(Kind(kind));
                    if !token.is_conditional {
                        return kinds;
                    }
                }
            }
            [kinds, vec![Kind::UNKNOWN]].concat()
        };
        let input =
            characters(text).map(move |(token, span)| (token.map(|it| (it, candidates(it))), span));
        let classify =
            |token: &Character| if let [only] = token.1[..] { only } else { Kind::CONDITIONAL };
        Tokens::new(input, classify)
            .with_columns(self.tables.columns)
            .with_conditions(self.spec.tokens.len() as u16, |token, kinds| kinds.extend(&token.1))
    }
}

impl Parser for Interpreter {
    fn parse(&self, text: &str, log: &mut Log) -> Result<Node, Error<Refusal>> {
        self.parse_up_to(false, text, log).map(|(node, _)| node)
    }

    fn recover(&self, text: &str, log: &mut Log) -> Recovered<Node, Refusal> {
        let sink = Evaluator::new(Stack::new(self, log));
        let (stack, errors) = with_source!(self, text, |source| runtime::recover(
            self.tables,
            self.start,
            source,
            sink
        ));
        Recovered { value: stack.map(Stack::result), errors }
    }

    fn tree(&self, text: &str, log: &mut Log) -> Option<Shown> {
        self.tree_alone(text, log)
    }

    fn recover_with_tree(
        &self,
        text: &str,
        log: &mut Log,
    ) -> Option<(Recovered<Node, Refusal>, Shown)> {
        self.tree_with_value(text, log)
    }

    fn parse_prefix(&self, text: &str, log: &mut Log) -> Result<(Node, usize), Error<Refusal>> {
        self.parse_up_to(true, text, log)
    }
}
