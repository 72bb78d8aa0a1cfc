//! The stack, the input and the action at each step of a parse.

use super::engine::{Event, Run};
use crate::commands::states::describe;
use crate::text::{self, printable};
use sentential_core::diagnostic::names;
use sentential_core::grammar::{Grammar, RuleId, StateId, Symbol, TokenId};
use sentential_core::{ll, lr};

/// Only this many entries at the top of the stack are shown.
const STACK_SHOWN: usize = 12;
/// Only this many characters of the remaining input are shown.
const INPUT_SHOWN: usize = 32;

pub struct Trace<'a> {
    grammar: &'a Grammar,
    input: &'a str,
    run: &'a Run,
    /// The tokens that were consumed, and then the one at the error.
    tokens: Vec<TokenId>,
    /// Where each of those starts, and then the end of the input.
    offsets: Vec<usize>,
    pub rows: Vec<Vec<String>>,
}

impl<'a> Trace<'a> {
    pub fn new(grammar: &'a Grammar, input: &'a str, run: &'a Run) -> Self {
        let shifted = run.events.iter().filter_map(|event| match event {
            Event::Shift(token, range) => Some((*token, range.start)),
            Event::Reduce(_) => None,
        });
        // No table has an action for an end of input in the middle, so it serves as invalid text.
        let refused = run
            .error
            .iter()
            .map(|(error, token)| (token.unwrap_or(TokenId::END), error.span().start));
        let refused = refused.filter(|&(_, start)| start < input.len());
        let (tokens, mut offsets): (Vec<_>, Vec<_>) = shifted.chain(refused).unzip();
        offsets.push(input.len());
        let rows = vec![["stack", "input", "action"].map(String::from).to_vec()];
        Self { grammar, input, run, tokens, offsets, rows }
    }

    /// The steps of the table as `table` prints it. The error, if any, is already in `run`.
    pub fn follow_lr(&mut self, table: &lr::Table, start: RuleId) {
        let grammar = self.grammar;
        let entry = |&state: &StateId| match table.symbol(state) {
            Some(symbol) => format!("{} {}", grammar.name(symbol), state.index()),
            None => state.index().to_string(),
        };
        let _ = table.trace(start, &self.tokens.clone(), |step| {
            let action = step.action.map_or("error".to_owned(), |action| describe(grammar, action));
            self.add(top(step.stack, entry), step.position, action);
        });
    }

    pub fn follow_ll(&mut self, table: &ll::Table, start: RuleId) {
        let grammar = self.grammar;
        let _ = table.trace(start, &self.tokens.clone(), |step| {
            let action = match step.action {
                Some(ll::Action::Expand(id)) => format!("expand {}", text::production(grammar, id)),
                Some(ll::Action::Match(token)) => format!("match {}", grammar.name(token)),
                Some(_) => "accept".to_owned(),
                None => "error".to_owned(),
            };
            self.add(self.symbol_stack(step.stack), step.position, action);
        });
    }

    /// For a parser that has no textbook table: the symbols that it has read, without states.
    pub fn follow_events(&mut self) {
        let (grammar, mut stack, mut position) = (self.grammar, Vec::new(), 0);
        for event in &self.run.events {
            match *event {
                Event::Shift(column, _) => {
                    let token = grammar.columns().base(column);
                    self.add(
                        self.symbol_stack(&stack),
                        position,
                        format!("shift {}", grammar.name(token)),
                    );
                    stack.push(token.into());
                    position += 1;
                }
                Event::Reduce(id) => {
                    self.add(
                        self.symbol_stack(&stack),
                        position,
                        format!("reduce {}", text::written_production(grammar, id)),
                    );
                    stack.truncate(stack.len() - grammar.production(id).symbols.len());
                    stack.push(grammar.production(id).rule.into());
                }
            }
        }
        let end = if self.run.error.is_some() { "error" } else { "accept" };
        self.add(self.symbol_stack(&stack), position, end.to_owned());
    }

    fn symbol_stack(&self, stack: &[Symbol]) -> String {
        let bottom = if stack.len() > STACK_SHOWN { "" } else { "$ " };
        bottom.to_owned() + &top(stack, |&symbol| names::written(self.grammar, symbol).to_owned())
    }

    fn add(&mut self, stack: String, position: usize, action: String) {
        let rest = &self.input[self.offsets[position]..];
        let shown: String = rest.chars().take(INPUT_SHOWN).collect();
        let end = if shown.len() < rest.len() { "…" } else { "$" };
        let words: Vec<&str> = shown.split_whitespace().chain([end]).collect();
        self.rows.push(vec![stack, printable(&words.join(" ")), action]);
    }
}

fn top<T>(stack: &[T], name: impl Fn(&T) -> String) -> String {
    let hidden = stack.len().saturating_sub(STACK_SHOWN);
    let dots = (hidden > 0).then(|| "…".to_owned());
    dots.into_iter().chain(stack[hidden..].iter().map(name)).collect::<Vec<_>>().join(" ")
}
