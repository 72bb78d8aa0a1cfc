//! The states of an LR machine as pieces of code that jump to each other.

use super::flow::{Block, Code, Parameter};
use super::plan::{Plan, only_reduction, reductions};
use super::shared_type;
use crate::generate::context::Context;
use crate::generate::reader::{Registers, TokenReader};
use crate::generate::steps::local;
use crate::generate::values;
use crate::spelling::{number, one_of};
use indexmap::IndexSet;
use proc_macro2::{Ident, TokenStream};
use sentential_core::front::lower::layout::Slot;
use sentential_core::grammar::{ProductionId, RuleId, StateId, Symbol, TokenId, TokenSet};
use sentential_core::machine::{Machine, Move, State};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Target {
    Entry,
    State(StateId),
    Row(Row),
    /// The goto after a reduction to the rule.
    Goto(RuleId),
    /// The same, when the next token is still to be read and the goto expects otherwise.
    ReadThenGoto(RuleId),
}

/// The moves that lead deeper, once all symbols are on the stacks. States that await the same
/// thing, such as an operand, share them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Row {
    shifts: Vec<(TokenId, StateId)>,
    empty_reductions: Vec<(ProductionId, Vec<usize>)>,
    has_read_ahead: bool,
}

pub type Arm = (Vec<usize>, Code);

pub struct Graph<'a> {
    pub context: &'a Context<'a>,
    pub machine: &'a Machine,
    pub reader: &'a TokenReader<'a>,
    pub registers: Registers,
    pub plan: Plan,
    /// In the order of their nodes.
    targets: IndexSet<Target>,
}

pub fn build(context: &Context<'_>, machine: &Machine, reader: &TokenReader<'_>) -> Vec<Block> {
    let registers = Registers {
        input: code!(__input),
        lexer: code!(__lexer),
        kind: code!(__kind),
        before: code!(__before),
        start: code!(__start),
        end: code!(__end),
    };
    let plan = Plan::new(context.grammar, machine);
    let mut graph = Graph {
        context,
        machine,
        reader,
        registers,
        plan,
        targets: IndexSet::from([Target::Entry]),
    };
    let mut nodes = Vec::new();
    while let Some(target) = graph.targets.get_index(nodes.len()).cloned() {
        let parameters = graph.parameters(&target);
        nodes.push(Block { subject: graph.subject(&target), parameters, code: graph.code(target) });
    }
    nodes
}

impl Graph<'_> {
    fn subject(&self, target: &Target) -> String {
        let name = |symbol: Symbol| self.context.grammar.name(symbol);
        match *target {
            Target::Entry => "entry".to_owned(),
            Target::State(state) => {
                format!("after {}", self.machine[state].symbol.map_or("start", name))
            }
            Target::Row(_) => "shift".to_owned(),
            Target::Goto(rule) => format!("goto {}", name(rule.into())),
            Target::ReadThenGoto(rule) => format!("read {}", name(rule.into())),
        }
    }

    fn code(&mut self, target: Target) -> Code {
        match target {
            Target::Entry => self.entry(),
            Target::State(state) => self.state(state),
            Target::Row(row) => self.row(&row),
            Target::Goto(rule) => self.goto(rule),
            Target::ReadThenGoto(rule) => {
                let read = self.read(self.plan.gotos[rule.index()].keys().copied());
                self.jump(Target::Goto(rule), 0).after(read)
            }
        }
    }

    fn entry(&mut self) -> Code {
        let mut arms: Vec<Arm> = Vec::new();
        for &start in &self.machine.starts {
            let code = number(self.plan.codes[start.index()]);
            arms.push((
                vec![start.index()],
                self.jump(Target::State(start), 0).after(code!(__recent = #code;)),
            ));
        }
        let default = arms.pop().map(|(_, code)| code);
        choose(code!(__first), arms, default)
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
        // The target with the most sources needs no test.
        arms.sort_by_key(|(codes, _)| codes.len());
        let default = arms.pop().map(|(_, code)| code);
        choose(self.top_code(), arms, default)
    }

    pub fn top_code(&self) -> TokenStream {
        let mask = number((1 << self.plan.code_bits()) - 1);
        code!(__recent & #mask)
    }

    /// Shifts a token while `held` are in locals, from a state that does not spill.
    pub fn shift_arm(&mut self, held: &[Symbol], (token, target): (TokenId, StateId)) -> Arm {
        let stored = held.len() + 1 - self.plan.held[target.index()];
        (
            vec![token.index()],
            self.jump(Target::State(target), stored).after(self.store(&held[..stored])),
        )
    }

    fn state(&mut self, id: StateId) -> Code {
        let state = &self.machine[id];
        let held = self.held(id);
        let mut statements = match state.symbol {
            Some(Symbol::Token(token)) => self.shift(token, held.len() - 1),
            _ => TokenStream::new(),
        };
        let mut has_read_ahead = self.plan.has_read_ahead(state);
        if let Some(production) = only_reduction(self.context.grammar, state) {
            return self.reduce(production, held.len(), has_read_ahead).after(statements);
        }
        let is_empty = |production: ProductionId| {
            self.context.grammar.production(production).symbols.is_empty()
        };
        let (empty_reductions, mut ending): (Vec<_>, Vec<_>) =
            reductions(state).partition(|(production, _)| is_empty(*production));
        let accepts = state.moves.iter().any(|(step, _)| *step == Move::Accept);
        let only_goes_deeper = self.plan.spills(state) && ending.is_empty() && !accepts;
        if !has_read_ahead && !only_goes_deeper {
            statements.extend(self.read([id]));
            has_read_ahead = true;
        }

        let mut arms: Vec<Arm> = Vec::new();
        if self.plan.spills(state) {
            let mut tokens: Vec<usize> =
                state.shifts.iter().map(|(token, _)| token.index()).collect();
            for (_, reduced) in &empty_reductions {
                tokens.extend_from_slice(reduced);
            }
            let row = Row { shifts: state.shifts.clone(), empty_reductions, has_read_ahead };
            let deeper = self.jump(Target::Row(row), 0).after(self.spill_state(id, &held));
            if only_goes_deeper {
                let deeper = if has_read_ahead { deeper } else { self.with_short_cut(id, deeper) };
                return deeper.after(statements);
            }
            arms.push((tokens, deeper));
        } else {
            arms.extend(state.shifts.iter().map(|&shift| self.shift_arm(&held, shift)));
        }
        if accepts {
            arms.push((vec![TokenId::END.index()], self.accept(state)));
        }
        // A wrong token may take the commonest reduction: it can be shifted no more afterward.
        ending.sort_by_key(|(_, tokens)| tokens.len());
        let default = ending.pop().map(|(production, _)| self.reduce(production, held.len(), true));
        for (production, tokens) in ending {
            arms.push((tokens, self.reduce(production, held.len(), true)));
        }
        arms.push((state.forbidden.iter().map(|token| token.index()).collect(), syntax_error()));
        choose(code!(__kind), arms, default).after(statements)
    }

    fn row(&mut self, row: &Row) -> Code {
        let mut arms: Vec<Arm> = Vec::new();
        for &(token, target) in &row.shifts {
            arms.push((vec![token.index()], self.jump(Target::State(target), 0)));
        }
        for (production, tokens) in &row.empty_reductions {
            arms.push((tokens.clone(), self.reduce(*production, 0, true)));
        }
        let mut likely = self.context.grammar.token_set();
        for (tokens, _) in &arms {
            for &token in tokens {
                likely.insert(TokenId::new(token));
            }
        }
        let read = if row.has_read_ahead {
            TokenStream::new()
        } else {
            self.reader.read(&self.registers, &likely)
        };
        choose(code!(__kind), arms, None).after(read)
    }

    /// Reads the token that one of `states` will look at.
    pub fn read(&self, states: impl IntoIterator<Item = StateId>) -> TokenStream {
        let likely: TokenSet =
            self.reader.likely(states.into_iter().map(|state| &self.machine[state]));
        self.reader.read(&self.registers, &likely)
    }

    /// Reduces by a production of which the last `held` symbols are in locals.
    pub fn reduce(&mut self, id: ProductionId, held: usize, has_read_ahead: bool) -> Code {
        let production = self.context.grammar.production(id);
        let statements = self.run(id, 0..held, has_read_ahead);
        let must_read = self.plan.rule_looks_ahead(production.rule) && !has_read_ahead;
        let goto = if must_read {
            Target::ReadThenGoto(production.rule)
        } else {
            Target::Goto(production.rule)
        };
        self.jump(goto, 0).after(statements)
    }

    fn accept(&self, state: &State) -> Code {
        let value = local(0, Slot::Value);
        let done =
            |value: TokenStream| Code::Leave(code!(return ::core::result::Result::Ok(#value)));
        match state.symbol.filter(|&rule| self.context.layout.has(rule, Slot::Value)) {
            None => done(code!(())),
            Some(_) if shared_type(self.context).is_some() => done(code!(#value)),
            Some(rule) => done(code!(())).after(values::push(
                self.context,
                self.context.layout.stack(rule, Slot::Value),
                &value,
            )),
        }
    }

    /// The symbols that a jump to `target` brings along. A shifted token is made on arrival.
    fn passed(&self, target: &Target) -> Vec<Symbol> {
        match target {
            Target::Entry | Target::Row(_) => Vec::new(),
            Target::Goto(rule) | Target::ReadThenGoto(rule) => vec![Symbol::Rule(*rule)],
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

/// A `match` on a number. Without a default, any other is a syntax error.
pub fn choose(subject: TokenStream, arms: Vec<Arm>, default: Option<Code>) -> Code {
    let default = default.unwrap_or_else(syntax_error);
    let arms = arms.into_iter().filter(|(values, _)| !values.is_empty());
    let mut arms: Vec<(TokenStream, Code)> =
        arms.map(|(values, code)| (one_of(values), code)).collect();
    if arms.is_empty() {
        return default;
    }
    arms.push((code!(_), default));
    Code::Match(subject, arms)
}

fn syntax_error() -> Code {
    Code::Leave(stop(code!(::core::option::Option::None)))
}

pub fn stop(reason: TokenStream) -> TokenStream {
    code!(return ::core::result::Result::Err(#reason))
}
