//! The body of one rule's function: its trie as nested decisions, then its loop.

use super::plan::{Function, Plan};
use crate::generate::context::Context;
use crate::generate::reader::{Registers, TokenReader, token_failure};
use crate::generate::steps::{self, Reduction, local};
use crate::spelling::{name, number, one_of};
use indexmap::IndexMap;
use proc_macro2::{Ident, Span, TokenStream};
use sentential_core::front::lower::layout::Slot;
use sentential_core::grammar::{ProductionId, RuleId, StateId, TokenId};
use sentential_core::machine::{Machine, Move};
use syn::Lifetime;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Branch {
    Shift(TokenId, StateId),
    /// The root to call, and the state after it.
    Call(StateId, StateId),
    Reduce(ProductionId),
    Return,
    Refuse,
}

/// For each token that takes a branch, the values of `__caller` under which it does.
type Tokens = IndexMap<usize, Vec<usize>>;

pub struct Body<'a> {
    pub context: &'a Context<'a>,
    pub machine: &'a Machine,
    pub reader: &'a TokenReader<'a>,
    pub registers: &'a Registers,
    pub plan: &'a Plan<'a>,
    pub rule: RuleId,
    pub function: &'a Function,
    /// Whether the loop parses a right operand with a copy of this body rather than by a call. The
    /// copy knows its caller, so little of it remains.
    pub unrolls: bool,
}

/// Where the code that is being written stands.
#[derive(Clone, Copy)]
struct Scope<'a> {
    /// How many symbols are in locals.
    position: usize,
    has_read_ahead: bool,
    /// The innermost loop that is around the code, or that the code leads to.
    enclosing: Option<&'a Loop<'a>>,
}

/// The loop of the function's own rule, or of an absorbed repetition.
#[derive(Clone, Copy)]
struct Loop<'a> {
    rule: RuleId,
    /// Where its symbol lies among the locals.
    position: usize,
    states: &'a [StateId],
    is_entered_ahead: bool,
    /// Whether the code is a round of the loop, and not what comes first.
    is_running: bool,
    outer: Option<&'a Loop<'a>>,
}

impl<'a> Scope<'a> {
    fn loop_at(self, rule: RuleId, position: usize) -> Option<&'a Loop<'a>> {
        std::iter::successors(self.enclosing, |inner| inner.outer)
            .find(|found| found.rule == rule && found.position == position)
    }
}

impl Loop<'_> {
    fn label(&self, context: &Context<'_>, prefix: &str) -> Lifetime {
        Lifetime::new(
            &format!("'{}_at_{}", context.name_of(prefix, self.rule), self.position),
            Span::mixed_site(),
        )
    }
}

impl Body<'_> {
    pub fn code(&self) -> TokenStream {
        let root = &self.function.roots[..1];
        let place =
            Scope { position: 0, has_read_ahead: self.function.begins_ahead, enclosing: None };
        let read = self.function.begins_ahead.then(|| self.read(root)).into_iter();
        let body = match self.plan.own_loop(self.rule) {
            Some(states) => {
                self.with_loop(self.rule, &states, place, &|place| self.node(root, place))
            }
            None => self.node(root, place),
        };
        code!(#(if !__IS_AHEAD { #read })* #body)
    }

    /// The code for `states`, which are one node of the trie. It never falls through.
    fn node(&self, states: &[StateId], place: Scope<'_>) -> TokenStream {
        self.with_lists(&self.plan.absorbed(self.rule, states[0]), states, place)
    }

    fn with_lists(
        &self,
        lists: &[(RuleId, StateId)],
        states: &[StateId],
        place: Scope<'_>,
    ) -> TokenStream {
        let [(list, state), inner @ ..] = lists else { return self.decision(states, place) };
        self.with_loop(*list, &[*state], place, &|place| self.with_lists(inner, states, place))
    }

    /// The code that `first` gives, and then the loop that its reductions to `rule` lead to.
    fn with_loop(
        &self,
        rule: RuleId,
        states: &[StateId],
        place: Scope<'_>,
        first: &dyn Fn(Scope<'_>) -> TokenStream,
    ) -> TokenStream {
        let (position, is_entered_ahead) =
            (place.position, rule != self.rule || self.function.loops_ahead);
        let waiting = Loop {
            rule,
            position,
            states,
            is_entered_ahead,
            is_running: false,
            outer: place.enclosing,
        };
        let running = Loop { is_running: true, ..waiting };
        let first = first(Scope { enclosing: Some(&waiting), ..place });
        let round = self.node(
            states,
            Scope {
                position: position + 1,
                has_read_ahead: is_entered_ahead,
                enclosing: Some(&running),
            },
        );
        let locals =
            self.context.layout.slots(rule.into()).into_iter().map(|slot| local(position, slot));
        let (start, again) =
            (waiting.label(self.context, "first"), waiting.label(self.context, "again"));
        code!(let (#(mut #locals),*) = #start: { #first }; #again: loop { #round })
    }

    fn decision(&self, states: &[StateId], mut place: Scope<'_>) -> TokenStream {
        let mut code = TokenStream::new();
        if !place.has_read_ahead && self.plan.looks(states) {
            code = self.read(states);
            place.has_read_ahead = true;
        }
        let mut branches = self.branches(states);
        // Whatever a wrong token leads to consumes nothing, so a later test still catches it.
        let rank = |branch: &Branch, tokens: &Tokens| match branch {
            Branch::Return => Some((2, 0)),
            Branch::Reduce(_) => Some((1, tokens.len())),
            Branch::Call(..) => Some((0, tokens.len())),
            Branch::Shift(..) | Branch::Refuse => None,
        };
        let default = branches
            .iter()
            .filter_map(|(branch, tokens)| Some((rank(branch, tokens)?, *branch)))
            .max_by_key(|ranked| ranked.0);
        let default = default.map_or(Branch::Refuse, |(_, branch)| branch);
        branches.shift_remove(&default);

        let tests: Vec<TokenStream> =
            branches.values().map(|tokens| test(tokens, states.len())).collect();
        let arms: Vec<TokenStream> =
            branches.keys().map(|&branch| self.branch(branch, place)).collect();
        let otherwise = self.branch(default, place);
        code.extend(match (&tests[..], default) {
            ([], _) => otherwise,
            // Keeps a long arm flat.
            ([test], Branch::Refuse) => {
                code!(match self.kind { #test => {} _ => #otherwise } #(#arms)*)
            }
            _ => code!(match self.kind { #(#tests => { #arms })* _ => { #otherwise } }),
        });
        code
    }

    fn branches(&self, states: &[StateId]) -> IndexMap<Branch, Tokens> {
        let mut branches: IndexMap<Branch, Tokens> = IndexMap::new();
        for (caller, state) in states.iter().map(|&state| &self.machine[state]).enumerate() {
            let mut add = |branch: Branch, tokens: &mut dyn Iterator<Item = TokenId>| {
                let known = branches.entry(branch).or_default();
                tokens.for_each(|token| known.entry(token.index()).or_default().push(caller));
            };
            for &(token, child) in &state.shifts {
                add(Branch::Shift(token, child), &mut std::iter::once(token));
            }
            for &token in &state.forbidden {
                add(Branch::Refuse, &mut std::iter::once(token));
            }
            for (step, tokens) in &state.moves {
                let branch = match *step {
                    Move::Predict(root) => state
                        .goto(self.plan.callee(root).0)
                        .map_or(Branch::Refuse, |child| Branch::Call(root, child)),
                    Move::Reduce(production) => Branch::Reduce(production),
                    Move::Return(_) | Move::Accept => Branch::Return,
                };
                add(branch, &mut tokens.iter());
            }
        }
        branches
    }

    fn branch(&self, branch: Branch, place: Scope<'_>) -> TokenStream {
        let next =
            |has_read_ahead: bool| Scope { position: place.position + 1, has_read_ahead, ..place };
        match branch {
            Branch::Shift(token, child) => {
                let fail = |failure: TokenStream| stop(&token_failure(&failure));
                let mut code = steps::shift(
                    self.context,
                    &self.registers.frame(true, &fail),
                    token,
                    &self.registers.text(self.context),
                )
                .bind(place.position);
                code.extend(self.node(&[child], next(false)));
                code
            }
            Branch::Call(root, child) => {
                let mut code = self.call(root, place);
                code.extend(self.node(&[child], next(self.plan.callee(root).2.returns_ahead)));
                code
            }
            Branch::Reduce(production) => self.reduce(production, place),
            Branch::Return => {
                let value = local(0, Slot::Value);
                give(self.context.layout.has(self.rule.into(), Slot::Value).then(|| code!(#value)))
            }
            Branch::Refuse => code!(return ::core::option::Option::None),
        }
    }

    fn call(&self, root: StateId, place: Scope<'_>) -> TokenStream {
        let (rule, argument, callee) = self.plan.callee(root);
        let keep = |slot: Slot, value: TokenStream| {
            let local = local(place.position, slot);
            self.context.layout.has(rule.into(), slot).then(|| code!(let #local = #value;))
        };
        let before = keep(Slot::Before, self.registers.last_end(place.has_read_ahead));
        let start = keep(Slot::Start, self.registers.start.clone());
        let end = keep(Slot::End, self.registers.last_end(callee.returns_ahead));
        let (method, value) = (method(self.context, rule), local(place.position, Slot::Value));
        let argument = (callee.roots.len() > 1).then(|| number(argument));
        let is_ahead = place.has_read_ahead;
        let mut call = code!(self.#method::<#is_ahead>(#argument));
        if self.unrolls
            && rule == self.rule
            && place.loop_at(rule, 0).is_some_and(|own| own.is_running)
        {
            let copy = unrolled_method(self.context, rule);
            call =
                code!((if __IS_OUTER { self.#copy::<#is_ahead, false>(#argument) } else { #call }));
        }
        code!(#before #start let #value = #call?; #end)
    }

    fn reduce(&self, production: ProductionId, place: Scope<'_>) -> TokenStream {
        let fail = |failure: TokenStream| {
            stop(&self.reader.rule_failure(self.registers, place.has_read_ahead, &failure))
        };
        let frame = self.registers.frame(place.has_read_ahead, &fail);
        let reduced = self.context.grammar.production(production);
        let first = place.position - reduced.symbols.len();
        let (operand, list) = (
            |position: usize, slot: Slot| local(first + position, slot),
            local(first, Slot::Value),
        );
        let step =
            Reduction { context: self.context, frame: &frame, production, operand: &operand }
                .step(|| code!(#list));
        let next = place.loop_at(reduced.rule, first);
        let (mut code, mut slots) = (step.statements, step.slots);
        // A caller notes the positions itself.
        slots.retain(|(slot, _)| next.is_some() || *slot == Slot::Value);
        let (locals, values): (Vec<Ident>, Vec<TokenStream>) =
            slots.into_iter().map(|(slot, value)| (local(first, slot), value)).unzip();
        let results: Vec<Ident> = (0..values.len()).map(|index| name("__result", index)).collect();
        code.extend(code!(#(let #results = #values;)*));

        if !place.has_read_ahead
            && next.map_or(self.function.returns_ahead, |next| next.is_entered_ahead)
        {
            let exit = self.machine[self.function.roots[0]].goto(self.rule);
            code.extend(self.read(next.map_or(exit.as_slice(), |next| next.states)));
        }
        code.extend(
            match next.map(|next| {
                (
                    next.is_running,
                    next.label(self.context, "first"),
                    next.label(self.context, "again"),
                )
            }) {
                None => give(results.first().map(|value| code!(#value))),
                Some((false, start, _)) => code!(break #start (#(#results),*)),
                Some((true, _, again)) => code!(#(#locals = #results;)* continue #again),
            },
        );
        code
    }

    fn read(&self, states: &[StateId]) -> TokenStream {
        self.reader.read(
            self.registers,
            &self.reader.likely(states.iter().map(|&state| &self.machine[state])),
        )
    }
}

pub fn method(context: &Context<'_>, rule: RuleId) -> Ident {
    context.name_of("rule", rule)
}

pub fn unrolled_method(context: &Context<'_>, rule: RuleId) -> Ident {
    context.name_of("unrolled", rule)
}

/// The pattern and guard for `tokens`, in a function with `callers` kinds of caller.
fn test(tokens: &Tokens, callers: usize) -> TokenStream {
    let mut tokens_by_callers: IndexMap<&[usize], Vec<usize>> = IndexMap::new();
    for (token, callers) in tokens.iter() {
        tokens_by_callers.entry(callers).or_default().push(*token);
    }
    let pattern = one_of(tokens.keys().copied());
    if tokens.iter().all(|(_, known)| known.len() == callers) {
        return pattern;
    }
    let cases = tokens_by_callers.iter().map(|(callers, tokens)| {
        let (callers, tokens) = (one_of(callers.to_vec()), one_of(tokens.to_vec()));
        code!((#tokens, #callers))
    });
    code!(#pattern if ::core::matches!((self.kind, __caller), #(#cases)|*))
}

fn give(value: Option<TokenStream>) -> TokenStream {
    let value = value.unwrap_or_else(|| code!(()));
    code!(return ::core::option::Option::Some(#value))
}

fn stop(reason: &TokenStream) -> TokenStream {
    code!({ self.stop = #reason; return ::core::option::Option::None })
}
