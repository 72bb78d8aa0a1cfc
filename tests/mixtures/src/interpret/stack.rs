//! The values of an interpreted grammar, and its actions.

use super::{Character, Interpreter, Lexer, first_string};
use crate::actions::{Log, Node, Refusal};
use sentential::__private::{
    Actions, Cell, Failure, Input, Kind, Location, Slice, end_before, start_of,
};
use sentential::Span;
use sentential_core::front::lower::Value;
use sentential_core::front::spec::TokenKind;
use sentential_core::grammar::ProductionId;
use std::fmt::{self, Debug};
use std::ops::Range;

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

pub struct Stack<'a> {
    of: &'a Interpreter,
    log: &'a mut Log,
    /// For each symbol: its value, where it lies, and its text if it is a token. If it is empty, it starts where
    /// the next token does.
    cells: Vec<(Dynamic, Location, Dynamic)>,
}

impl<'a> Stack<'a> {
    pub fn new(of: &'a Interpreter, log: &'a mut Log) -> Self {
        Self { of, log, cells: Vec::new() }
    }

    pub fn result(self) -> Node {
        let [(value, ..)] = &self.cells[..] else { panic!("{} values are left", self.cells.len()) };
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

pub trait Spelled {
    fn spelling(&self) -> (&[u8], String);

    /// The kinds that a token of another lexer may turn out to be.
    fn candidates(&self) -> &[Kind] {
        &[]
    }
}

impl<I: Input + Debug + ?Sized> Spelled for Slice<'_, I> {
    fn spelling(&self) -> (&[u8], String) {
        (self.text().bytes(), format!("{:?}", self.text()))
    }
}

impl Spelled for Option<Character<'_>> {
    fn spelling(&self) -> (&[u8], String) {
        let text = self.as_ref().map_or("", |token| token.0);
        (text.as_bytes(), format!("{text:?}"))
    }

    fn candidates(&self) -> &[Kind] {
        self.as_ref().map_or(&[], |token| &token.1)
    }
}

impl<Payload: Spelled> Actions<Payload> for Stack<'_> {
    type Error = Refusal;

    const HAS_SKIP_ACTIONS: bool = true;

    fn shift(
        &mut self,
        token: Kind,
        payload: Payload,
        at: Location,
    ) -> Result<(), Failure<Refusal>> {
        let shown = |value: &dyn Debug| Dynamic::Shown(format!("{value:?}"));
        let (token, text) =
            (&self.of.spec.tokens[token.index()], Dynamic::Shown(payload.spelling().1));
        let value = match &token.kind {
            TokenKind::Error => shown(&Span { start: at.start, end: at.end }),
            TokenKind::Converted { action, .. } => {
                self.call(&first_string(action), &[text], at.start..at.end)?
            }
            TokenKind::Extern(it) if it.value.is_some() => {
                let label =
                    it.value.as_ref().map(|value| first_string(&value.1)).unwrap_or_default();
                self.call(&label, &[text], at.start..at.end)?
            }
            TokenKind::Extern(it) => {
                it.literal.as_ref().map_or(Dynamic::Tuple(Vec::new()), |it| shown(it))
            }
            _ => text,
        };
        self.cells.push((value, at, Dynamic::Shown(payload.spelling().1)));
        Ok(())
    }

    fn reduce(
        &mut self,
        production: u16,
        at: Location,
        cells: &[Cell],
    ) -> Result<(), Failure<Refusal>> {
        let (of, production) = (self.of, usize::from(production));
        let length = of.lowered.grammar.production(ProductionId::new(production)).symbols.len();
        let symbols = self.cells.split_off(self.cells.len() - length);
        // Generated code takes its spans from the engine's cells.
        for (index, (_, place, _)) in symbols.iter().enumerate() {
            assert_eq!(start_of(cells, index, at.start), place.start);
            assert_eq!(end_before(cells, index, at.before), place.before);
        }
        let place = Location { end: at.before, ..symbols.first().map_or(at, |symbol| symbol.1) };
        let (recipe, mut frame) =
            (&of.lowered.recipes[production], Frame { symbols, place, returned: Vec::new() });
        for call in &recipe.calls {
            let arguments: Vec<Dynamic> = call.arguments.iter().map(|it| frame.value(it)).collect();
            let result =
                self.call(&of.labels[call.action.0], &arguments, frame.span(&call.span))?;
            frame.returned.push(result);
        }
        self.cells.push((frame.value(&recipe.result), place, Dynamic::Tuple(Vec::new())));
        Ok(())
    }

    fn discard(&mut self, _: u16) {
        self.cells.pop();
    }

    fn answer(&self, kind: Kind, payload: &Payload) -> Option<Kind> {
        let answers = match self.of.lexer {
            Lexer::Text(lexicon, _) | Lexer::Bytes(lexicon, _) => lexicon.answers(kind),
            Lexer::Extern => payload.candidates(),
        };
        let (last, others) = answers.split_last()?;
        let holds = |&&token: &&Kind| {
            self.log.holds(&self.of.spec.tokens[token.index()].name, payload.spelling().0)
        };
        Some(*others.iter().find(holds).unwrap_or(last))
    }

    fn skip(&mut self, action: u16, _: Payload, at: Span) -> Result<(), Failure<Refusal>> {
        let label = first_string(&self.of.spec.skip_actions()[usize::from(action)].action);
        self.call(&label, &[], at.into()).map(drop)
    }
}

/// Counts the moves of a parse, and runs no action.
pub struct Counter<'a>(pub &'a mut usize);

impl<Payload> Actions<Payload> for Counter<'_> {
    type Error = Refusal;

    const HAS_SKIP_ACTIONS: bool = false;

    fn shift(&mut self, _: Kind, _: Payload, _: Location) -> Result<(), Failure<Refusal>> {
        *self.0 += 1;
        Ok(())
    }

    fn reduce(&mut self, _: u16, _: Location, _: &[Cell]) -> Result<(), Failure<Refusal>> {
        *self.0 += 1;
        Ok(())
    }

    fn discard(&mut self, _: u16) {}

    fn answer(&self, _: Kind, _: &Payload) -> Option<Kind> {
        None
    }

    fn skip(&mut self, _: u16, _: Payload, _: Span) -> Result<(), Failure<Refusal>> {
        Ok(())
    }
}

struct Frame {
    symbols: Vec<(Dynamic, Location, Dynamic)>,
    /// That of all the symbols.
    place: Location,
    returned: Vec<Dynamic>,
}

impl Frame {
    fn value(&self, value: &Value) -> Dynamic {
        match value {
            Value::Symbol(at) => self.symbols[*at].0.clone(),
            Value::Text(at) => self.symbols[*at].2.clone(),
            Value::Pushed(both) => match self.value(&both[0]) {
                Dynamic::List(items) => Dynamic::List([items, vec![self.value(&both[1])]].concat()),
                other => panic!("{other:?} is no list"),
            },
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
