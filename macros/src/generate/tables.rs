//! The tables that the runtime reads, as statics.

use super::context::Context;
use super::values::leaves_stacks_alone;
use crate::spelling::{kind, number, option};
use proc_macro2::{Literal, TokenStream};
use sentential_core::compile::Parser;
use sentential_core::grammar::TokenId;
use sentential_core::lexer::Kind;
use sentential_core::machine::pack::Packed;
use sentential_core::machine::tables::{Facts, ImpliedToken, Lookahead, MachineTables, StateFacts};

/// `__SENTENTIAL_TABLES` for the engine's loop, the type that names them, and their start states.
pub fn for_loop(
    context: &Context<'_>,
    Parser { machine, facts }: &Parser,
) -> (TokenStream, Vec<u16>) {
    let (support, is_transparent) =
        (&context.support, context.lowered.is_transparent(context.spec));
    let is_idle = |id| is_transparent(id) && leaves_stacks_alone(context, id);
    let tables = facts.fast_tables(context.grammar, machine, is_idle);
    let (machine_fields, grammar_fields) =
        (machine_fields(support, &tables), grammar_fields(support, facts));
    let [exit_rows, exits] =
        [&tables.exits.rows, &tables.exits.records].map(|bytes| Literal::byte_string(bytes));
    let items = code! {
        static __SENTENTIAL_TABLES: #support::Tables = #support::Tables {
            exit_rows: #exit_rows, exits: #exits, #machine_fields #grammar_fields
        };

        #[derive(::core::clone::Clone, ::core::marker::Copy)]
        struct __SententialTables;

        impl #support::TableSource for __SententialTables {
            #[inline(always)]
            fn tables(self) -> &'static #support::Tables {
                &__SENTENTIAL_TABLES
            }
        }
    };
    (items, tables.starts)
}

/// `__SENTENTIAL_DIRECT_TABLES`, whose states are those of direct code.
pub fn for_direct_code(context: &Context<'_>, Parser { machine, facts }: &Parser) -> TokenStream {
    let support = &context.support;
    let fields = machine_fields(support, &facts.plain_tables(context.grammar, machine));
    code!(static __SENTENTIAL_DIRECT_TABLES: #support::Tables = #support::Tables {
        exit_rows: &[], exits: &[], #fields ..__SENTENTIAL_TABLES
    };)
}

fn machine_fields(support: &TokenStream, tables: &MachineTables) -> TokenStream {
    let Packed {
        token_count,
        state_count,
        first_doubtful,
        actions,
        rows,
        reductions,
        gotos,
        forks,
        weights,
        rule_codes: _,
    } = &tables.packed;
    let StateFacts { symbols, flags, closers, awaited, .. } = &tables.states;
    let opener_steps = Literal::byte_string(&tables.states.encode_opener_steps());
    let [actions, rows, reductions, gotos, weights, symbols, flags] =
        [actions, rows, reductions, gotos, weights, symbols, flags]
            .map(|bytes| Literal::byte_string(bytes));
    let code_of = |number: u16| code!(#support::Code(#number));
    let first_doubtful = code_of(first_doubtful.0);
    let forks = forks.iter().map(|choices| {
        let choices = choices.iter().map(|choice| code_of(choice.0));
        code!(&[#(#choices),*])
    });
    let closers = closers.iter().map(|(state, distance)| code!((#state, #distance)));
    let awaited = awaited.iter().map(|&(state, token)| {
        let token = kind(support, token);
        code!((#state, #token))
    });
    code! {
        automaton: #support::Automaton {
            token_count: #token_count,
            state_count: #state_count,
            first_doubtful: #first_doubtful,
            actions: #actions,
            rows: #rows,
            reductions: #reductions,
            gotos: #gotos,
            forks: &[#(#forks),*],
        },
        weights: #weights,
        symbols: #symbols,
        flags: #flags,
        closers: &[#(#closers),*],
        opener_steps: #opener_steps,
        awaited: &[#(#awaited),*],
    }
}

fn grammar_fields(support: &TokenStream, facts: &Facts) -> TokenStream {
    let Facts { tokens, has_prefixes, has_conditions, .. } = facts;
    let kind = |token| kind(support, token);
    let pair = |&(left, right): &(_, _)| {
        let [left, right] = [left, right].map(kind);
        code!((#left, #right))
    };
    let pairs = facts.pairs.iter().map(pair);
    let openers = facts.openers.iter().map(pair);
    let literals = facts.literals.iter().map(|(token, text)| {
        let token = kind(*token);
        code!((#token, #text))
    });
    let labels = facts.labels.iter().map(|(label, first, whole)| {
        let [first, whole] = [first, whole].map(|tokens| tokens.iter().copied().map(kind));
        code!((#label, &[#(#first),*], &[#(#whole),*]))
    });
    let texts = facts.texts.iter().map(|text| Literal::byte_string(text));
    let insertions = Literal::byte_string(&facts.insertions);
    let (error_token, max_depth) =
        (option(facts.error_token.map(kind)), option(facts.max_depth.map(number)));
    let columns = Literal::byte_string(&facts.columns);
    let implied = facts.implied.iter().map(|ImpliedToken { token, at_new_line, before }| {
        let kind = |token: &TokenId| kind(Kind(token.index() as u16));
        let (token, before) =
            (kind(token), before.as_ref().map(|tokens| Vec::from_iter(tokens.iter().map(kind))));
        let before = option(before.map(|kinds| code!(&[#(#kinds),*])));
        code!(#support::Implied { token: #token, at_new_line: #at_new_line, before: #before })
    });
    let lookahead = match facts.lookahead {
        Lookahead::Tokens(count) => code!(Tokens(#count)),
        Lookahead::Unbounded => code!(Unbounded),
    };
    code! {
        pairs: &[#(#pairs),*],
        openers: &[#(#openers),*],
        tokens: &[#(#tokens),*],
        literals: &[#(#literals),*],
        texts: &[#(#texts),*],
        insertions: #insertions,
        labels: &[#(#labels),*],
        columns: #support::Columns(#columns), implied: &[#(#implied),*], error_token: #error_token,
        max_depth: #max_depth,
        lookahead: #support::Lookahead::#lookahead,
        has_prefixes: #has_prefixes,
        has_conditions: #has_conditions,
    }
}
