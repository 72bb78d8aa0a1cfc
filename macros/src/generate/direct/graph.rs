//! The pieces of direct code, and the jumps between them.

use super::flow::{Block, Code, Parameter};
use super::plan::Plan;
use crate::generate::context::Context;
use crate::lexer::LexerCode;
use crate::spelling::one_of;
use indexmap::IndexSet;
use proc_macro2::{Ident, TokenStream};
use sentential_core::grammar::{RuleId, StateId, Symbol, TokenSet};
use sentential_core::machine::certain::certain_tokens;
use sentential_core::machine::tables::Facts;
use sentential_core::machine::{Machine, depth};

/// Up to this many states, each place that reads a token gets its own copy of the lexer's start,
/// and operators get short cuts. This is faster than a call, and slower to compile.
const MAX_STATES_TO_SPECIALISE: usize = 120;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Entry,
    State(StateId),
    /// The shifts of a state, once all symbols are on the stacks. States that await the same
    /// thing, such as an operand, share them.
    Row {
        like: StateId,
        has_read_ahead: bool,
    },
    /// The goto after a reduction to the rule.
    Goto(RuleId),
}

pub type Arm = (Vec<usize>, Code);

pub struct Graph<'a> {
    pub context: &'a Context<'a>,
    pub machine: &'a Machine,
    /// `None` for `extern` tokens.
    pub lexer: Option<&'a LexerCode>,
    pub facts: &'a Facts,
    pub plan: Plan,
    pub specialises: bool,
    /// By state. It is empty unless a soft token can give way.
    pub certain: Vec<TokenSet>,
    /// By symbol, whether it counts towards `max_depth`. It is empty without that.
    pub openers: Vec<bool>,
    pub has_forks: bool,
    pub has_overwrites: bool,
    pub has_prefixes: bool,
    /// In the order of their blocks.
    targets: IndexSet<Target>,
}

impl<'a> Graph<'a> {
    pub fn new(
        context: &'a Context<'a>,
        machine: &'a Machine,
        facts: &'a Facts,
        lexer: Option<&'a LexerCode>,
    ) -> Self {
        let grammar = context.grammar;
        let plan = Plan::new(grammar, machine, facts, lexer.is_none());
        let has_soft_tokens = lexer.is_some_and(|lexer| !lexer.yielding.is_empty());
        let mut states = machine.states.iter().enumerate();
        Self {
            context,
            machine,
            lexer,
            facts,
            specialises: machine.states.len() <= MAX_STATES_TO_SPECIALISE,
            certain: if has_soft_tokens { certain_tokens(grammar, machine) } else { Vec::new() },
            openers: context
                .spec
                .options
                .max_depth
                .map(|_| depth::openers(grammar))
                .unwrap_or_default(),
            has_forks: machine.has_forks(grammar),
            has_overwrites: states
                .any(|(id, state)| plan.overwrites(grammar, StateId::new(id), state)),
            has_prefixes: context.spec.options.has_prefixes,
            plan,
            targets: IndexSet::from([Target::Entry]),
        }
    }

    pub fn blocks(&mut self) -> Vec<Block> {
        let mut blocks = Vec::new();
        while let Some(&target) = self.targets.get_index(blocks.len()) {
            let (subject, parameters) = (self.subject(&target), self.parameters(&target));
            blocks.push(Block { subject, parameters, code: self.code(target) });
        }
        blocks
    }

    fn subject(&self, target: &Target) -> String {
        let name = |symbol: Symbol| self.context.grammar.name(symbol);
        match *target {
            Target::Entry => "entry".to_owned(),
            Target::State(state) => {
                format!("after {}", self.machine[state].symbol.map_or("start", name))
            }
            Target::Row { .. } => "shift".to_owned(),
            Target::Goto(rule) => format!("goto {}", name(rule.into())),
        }
    }

    fn code(&mut self, target: Target) -> Code {
        match target {
            Target::Entry => self.entry(),
            Target::State(state) => self.state(state),
            Target::Row { like, has_read_ahead } => self.row(like, has_read_ahead),
            Target::Goto(rule) => self.goto(rule),
        }
    }

    fn entry(&mut self) -> Code {
        let starts = self.machine.starts.iter();
        let arms = starts.map(|&start| (vec![start.index()], self.jump(Target::State(start), 0)));
        choose_among(code!(__first), arms.collect())
    }

    fn goto(&mut self, rule: RuleId) -> Code {
        let targets: Vec<StateId> = self.plan.gotos[rule.index()].keys().copied().collect();
        self.goto_by_operator(rule, &targets).unwrap_or_else(|| self.goto_among(rule, &targets))
    }

    /// Goes to the one of `targets` that the top state calls for.
    pub fn goto_among(&mut self, rule: RuleId, targets: &[StateId]) -> Code {
        let mut arms: Vec<Arm> = Vec::new();
        for &target in targets {
            arms.push((
                self.plan.source_codes(rule, &[target]),
                self.jump(Target::State(target), 0),
            ));
        }
        choose_among(code!(__state), arms)
    }

    /// The symbols that a jump to `target` brings along. A shifted token is made on arrival.
    fn passed(&self, target: &Target) -> Vec<Symbol> {
        match target {
            Target::Entry | Target::Row { .. } => Vec::new(),
            Target::Goto(rule) => vec![Symbol::Rule(*rule)],
            Target::State(state) => {
                let mut held = self.held(*state);
                held.pop_if(|last| matches!(last, Symbol::Token(_)));
                held
            }
        }
    }

    fn parameters(&self, target: &Target) -> Vec<Parameter> {
        self.locals(&self.passed(target), 0)
    }

    /// Jumps with the held symbols from position `first` on.
    pub fn jump(&mut self, target: Target, first: usize) -> Code {
        let arguments: Vec<Ident> =
            self.locals(&self.passed(&target), first).into_iter().map(|local| local.name).collect();
        Code::Jump(self.targets.insert_full(target).0, arguments)
    }
}

/// A `match` on a number.
pub fn choose(subject: TokenStream, arms: Vec<Arm>, default: Code) -> Code {
    let arms = arms.into_iter().filter(|(values, _)| !values.is_empty());
    let mut arms: Vec<(TokenStream, Code)> =
        arms.map(|(values, code)| (one_of(values), code)).collect();
    if arms.is_empty() {
        return default;
    }
    arms.push((code!(_), default));
    Code::Match(subject, arms)
}

/// The same where one of `arms` must fit, so that the one with the most numbers needs no test.
fn choose_among(subject: TokenStream, mut arms: Vec<Arm>) -> Code {
    arms.sort_by_key(|(values, _)| values.len());
    let default = arms.pop().map_or(Code::Leave(code!(::core::unreachable!())), |arm| arm.1);
    choose(subject, arms, default)
}
