//! Direct code, for LR and LL alike: the machine as one function, in which a state is a place.
//!
//! The function does not recurse, so no input can overflow the stack. It reads a token only when a
//! decision needs one, and keeps symbols in locals until it has to move past a possible goto. Its
//! stack of states is the engine's, whose lookahead it asks about soft tokens, forks and errors.

mod conditions;
mod cuts;
mod flow;
mod graph;
mod operands;
mod plan;
mod prefix;
mod reader;
mod states;
mod symbols;

use super::context::Context;
use super::source::Source;
use super::{tables, values};
use proc_macro2::TokenStream;
use sentential_core::compile::Parser;
use sentential_core::front::lower::TypeId;
use sentential_core::front::spec::Spec;
use sentential_core::grammar::RuleId;
use sentential_core::machine::Machine;
use sentential_core::machine::options::Optimize;

/// rustc's time on direct code grows faster than the automaton: it optimises 500 states in
/// seconds, and 1,100 in over a minute.
const MAX_STATES: usize = 450;
/// Past this not even `optimize = speed` gets direct code, as the build would seem to hang.
const MAX_FORCED_STATES: usize = 1_500;

pub fn suits(spec: &Spec, machine: &Machine) -> bool {
    // Only the engine's loop looks at gaps and supplies tokens.
    spec.columns.is_plain()
        && spec.implied.is_empty()
        && machine.states.len()
            <= match spec.options.optimize {
                None => MAX_STATES,
                Some(Optimize::Speed) => MAX_FORCED_STATES,
                Some(Optimize::Size) => 0,
            }
}

/// The type of all entry points, if they share one. Then the value need not pass through a stack.
fn shared_type(context: &Context<'_>) -> Option<TypeId> {
    let mut types =
        context.grammar.starts().iter().map(|rule| context.lowered.rule_types[rule.index()]);
    types.next().filter(|&first| types.all(|ty| ty == first))
}

pub fn items(context: &Context<'_>, parser: &Parser, source: &Source<'_>) -> TokenStream {
    let (support, error, name) = (&context.support, &context.error_type, values::struct_name());
    let mut graph = graph::Graph::new(context, &parser.machine, &parser.facts, source.lexer);
    let body = flow::structure(graph.blocks(), support.clone());
    let (ty, source_type) = (context.ty(shared_type(context).unwrap_or(TypeId::UNIT)), &source.ty);
    let (runtime, registers, next) =
        (&context.spec.parser.runtime, graph.registers(), graph.token_at_stop());
    let depth = context.spec.options.max_depth.map(|_| code!(let mut __depth = 0_usize;));
    let tables = tables::for_direct_code(context, parser);
    let run = context.impl_run(&code!(#name), &code! {
        fn run(&mut self, __parser: &mut #support::DirectParser, __source: &mut #source_type, __first: ::core::primitive::u16) -> ::core::result::Result<#ty, #runtime::Error<#error>> {
            let mut __state = __first;
            #depth
            #registers
            let __stop = 'stop: { #body };
            ::core::result::Result::Err(__parser.stopped(__source, #next, __stop))
        }
    });
    code!(#tables #run)
}

/// An expression that parses `__source` from `start`, the state of `rule`, with `__values` and
/// `__parser`.
pub fn run(context: &Context<'_>, rule: RuleId, start: &TokenStream) -> TokenStream {
    let run = code!(__values.run(&mut __parser, &mut __source, #start));
    let value = values::take_result(context, rule.into(), &code!(__values));
    if shared_type(context).is_some() { run } else { code!(#run.map(|()| #value)) }
}
