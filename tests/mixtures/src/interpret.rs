//! Runs a grammar without rustc: the macro's passes, the runtime's driver, and recipes on dynamic
//! values.

use crate::actions::{Log, Node, Parser, Refusal, THENS, characters};
use sentential::__private::{
    self as runtime, Actions, Failure, Lexicon, Location, Slice, Tables, Text, Tokens, UNKNOWN,
};
use sentential::{Error, Recovered, Span};
use sentential_core::compile::compile;
use sentential_core::front::lower::{Lowered, Value};
use sentential_core::front::resolve;
use sentential_core::front::spec::{Input, Spec, TokenKind};
use sentential_core::grammar::ProductionId;
use std::fmt::{self, Debug};
use std::ops::Range;

pub struct Interpreter {
    spec: Spec,
    lowered: Lowered,
    /// By action: the first string in it.
    labels: Vec<String>,
    tables: &'static Tables,
    /// `None` for `extern` tokens, each of which is the last string in its pattern.
    lexicon: Option<&'static Lexicon>,
    start: u16,
}

fn first_string(code: &impl ToString) -> String {
    code.to_string().split('"').nth(1).unwrap_or_default().to_owned()
}

impl Interpreter {
    /// `None` if the inside of the macro call has errors. An unknown `then` function acts as the
    /// first.
    pub fn new(source: &str) -> Option<Self> {
        let resolved = resolve::read(source.parse().ok()?);
        let spec = resolved.spec?;
        let compiled = compile(&spec, resolved.diagnostics);
        let parser = compiled.parser?;
        let lexicon = match &spec.input {
            Input::Extern { .. } => None,
            Input::Text { scanners, .. } => {
                let find =
                    |name: String| THENS.iter().find(|it| it.0 == name).unwrap_or(&THENS[0]).1;
                Some(
                    compiled
                        .lexer?
                        .tables()
                        .leak(scanners.iter().map(|it| find(it.to_string())).collect()),
                )
            }
        };
        let labels =
            compiled.lowered.actions.iter().map(|action| first_string(&action.body)).collect();
        let (tables, start) = (parser.tables.leak(), parser.machine.starts[0].index() as u16);
        Some(Self { spec, lowered: compiled.lowered, labels, tables, lexicon, start })
    }

    /// The steps of recovering `text`: the parser's moves, and the bytes that are scanned.
    pub fn steps(&self, text: &str) -> usize {
        let Some(lexicon) = self.lexicon else {
            return runtime::count_steps(self.tables, self.start, &mut self.tokens(text));
        };
        let mut source = Text::new(lexicon, text);
        runtime::count_steps(self.tables, self.start, &mut source) + source.steps() as usize
    }

    fn tokens<'t>(&self, text: &'t str) -> impl runtime::Payloads<Payload = Option<&'t str>> {
        let spelling = |kind: &TokenKind| match kind {
            TokenKind::Extern(token) => first_string(&token.pattern),
            _ => String::new(),
        };
        let spellings: Vec<String> =
            self.spec.tokens.iter().map(|token| spelling(&token.kind)).collect();
        let classify = move |text: &&str| {
            spellings.iter().position(|it| it == text).map_or(UNKNOWN, |kind| kind as u16)
        };
        Tokens::new(characters(text), classify)
    }
}

impl Parser for Interpreter {
    fn parse(&self, text: &str, log: &mut Log) -> Result<Node, Error<Refusal>> {
        let (tables, start, mut stack) =
            (self.tables, self.start, Stack { of: self, log, cells: Vec::new() });
        match self.lexicon {
            Some(lexicon) => {
                runtime::parse(tables, start, &mut Text::new(lexicon, text), &mut stack)
            }
            None => runtime::parse(tables, start, &mut self.tokens(text), &mut stack),
        }?;
        Ok(stack.result())
    }

    fn recover(&self, text: &str, log: &mut Log) -> Recovered<Node, Refusal> {
        let (tables, start, mut stack) =
            (self.tables, self.start, Stack { of: self, log, cells: Vec::new() });
        let (has_value, errors) = match self.lexicon {
            Some(lexicon) => {
                runtime::recover(tables, start, &mut Text::new(lexicon, text), &mut stack)
            }
            None => runtime::recover(tables, start, &mut self.tokens(text), &mut stack),
        };
        Recovered { value: has_value.then(|| stack.result()), errors }
    }
}

#[derive(Clone)]
enum Dynamic {
    Shown(String),
    Span(Range<usize>),
    Tuple(Vec<Dynamic>),
    List(Vec<Dynamic>),
}

impl Debug for Dynamic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shown(text) => formatter.write_str(text),
            Self::Span(range) => range.fmt(formatter),
            Self::List(items) => items.fmt(formatter),
            Self::Tuple(fields) => write!(
                formatter,
                "({})",
                Vec::from_iter(fields.iter().map(|it| format!("{it:?}"))).join(", ")
            ),
        }
    }
}

struct Stack<'a> {
    of: &'a Interpreter,
    log: &'a mut Log,
    /// For each symbol: its value, and where it lies. If it is empty, it starts where the next
    /// token does.
    cells: Vec<(Dynamic, Location)>,
}

impl Stack<'_> {
    fn result(self) -> Node {
        let [(value, _)] = &self.cells[..] else { panic!("{} values are left", self.cells.len()) };
        Node(format!("{value:?}"))
    }

    fn call(
        &mut self,
        label: &str,
        arguments: &[Dynamic],
        span: Range<usize>,
    ) -> Result<Dynamic, Failure<Refusal>> {
        let arguments: Vec<&dyn Debug> = arguments.iter().map(|it| it as &dyn Debug).collect();
        let node = self
            .log
            .node(label, &arguments)
            .map_err(|error| Failure { error, span: span.into() })?;
        Ok(Dynamic::Shown(node.0))
    }
}

trait Spelled {
    fn spelling(&self) -> &str;
}

impl Spelled for Slice<'_> {
    fn spelling(&self) -> &str {
        self.text()
    }
}

impl Spelled for Option<&str> {
    fn spelling(&self) -> &str {
        self.unwrap_or_default()
    }
}

impl<Payload: Spelled> Actions<Payload> for Stack<'_> {
    type Error = Refusal;

    fn shift(
        &mut self,
        token: u16,
        payload: Payload,
        at: Location,
    ) -> Result<(), Failure<Refusal>> {
        let shown = |value: &dyn Debug| Dynamic::Shown(format!("{value:?}"));
        let (token, text) = (&self.of.spec.tokens[usize::from(token)], shown(&payload.spelling()));
        let value = match &token.kind {
            TokenKind::Error => shown(&Span { start: at.start, end: at.end }),
            TokenKind::Converted { .. } => self.call(&token.name, &[text], at.start..at.end)?,
            TokenKind::Extern(it) if it.value.is_some() => {
                self.call(&token.name, &[text], at.start..at.end)?
            }
            TokenKind::Extern(it) => {
                it.literal.as_ref().map_or(Dynamic::Tuple(Vec::new()), |it| shown(it))
            }
            _ => text,
        };
        self.cells.push((value, at));
        Ok(())
    }

    fn reduce(&mut self, production: u16, at: Location) -> Result<(), Failure<Refusal>> {
        let (of, production) = (self.of, usize::from(production));
        let length = of.lowered.grammar.production(ProductionId::new(production)).symbols.len();
        let symbols = self.cells.split_off(self.cells.len() - length);
        let place = Location { end: at.before, ..symbols.first().map_or(at, |symbol| symbol.1) };
        let (recipe, mut frame) =
            (&of.lowered.recipes[production], Frame { symbols, place, returned: Vec::new() });
        for call in &recipe.calls {
            let arguments: Vec<Dynamic> = call.arguments.iter().map(|it| frame.value(it)).collect();
            let result =
                self.call(&of.labels[call.action.0], &arguments, frame.span(&call.span))?;
            frame.returned.push(result);
        }
        self.cells.push((frame.value(&recipe.result), place));
        Ok(())
    }

    fn discard(&mut self, _: u16) {
        self.cells.pop();
    }
}

struct Frame {
    symbols: Vec<(Dynamic, Location)>,
    /// That of all the symbols.
    place: Location,
    returned: Vec<Dynamic>,
}

impl Frame {
    fn value(&self, value: &Value) -> Dynamic {
        match value {
            Value::Symbol(at) => self.symbols[*at].0.clone(),
            Value::Field { symbol, field } => match &self.symbols[*symbol].0 {
                Dynamic::Tuple(fields) => fields[*field].clone(),
                other => panic!("{other:?} is no tail"),
            },
            Value::Span(range) => {
                let end = self.symbols[..range.end].last().map_or(self.place.before, |it| it.1.end);
                Dynamic::Span(
                    self.symbols[range.clone()].first().map_or(end, |it| it.1.start.min(end))..end,
                )
            }
            Value::Joined(spans) => {
                let end = self.span(&spans[1]).end;
                Dynamic::Span(self.span(&spans[0]).start.min(end)..end)
            }
            Value::Returned(call) => self.returned[*call].clone(),
            Value::Tuple(values) => {
                Dynamic::Tuple(values.iter().map(|it| self.value(it)).collect())
            }
            Value::Some(inner) => Dynamic::Shown(format!("Some({:?})", self.value(inner))),
            Value::None => Dynamic::Shown("None".to_owned()),
            Value::EmptyList => Dynamic::List(Vec::new()),
            Value::ListOf(item) => Dynamic::List(vec![self.value(item)]),
            Value::Appended(item) => match &self.symbols[0].0 {
                Dynamic::List(items) => Dynamic::List([&items[..], &[self.value(item)]].concat()),
                other => panic!("{other:?} is no list"),
            },
            Value::Checked { value, .. } => self.value(value),
        }
    }

    fn span(&self, value: &Value) -> Range<usize> {
        let Dynamic::Span(span) = self.value(value) else { panic!("{value:?} is no span") };
        span
    }
}
