//! The tables that the runtime's driver reads, as an expression for a `static`.

use super::context::Context;
use super::values::leaves_stacks_alone;
use crate::spelling::{number, option};
use proc_macro2::{Literal, TokenStream};
use sentential_core::machine::pack::Packed;
use sentential_core::machine::tables::ParserTables;

/// An expression of type `Tables`.
pub fn tables(context: &Context<'_>, tables: &ParserTables) -> TokenStream {
    let ParserTables { packed, tokens, literals, insertions, labels, lookahead, .. } = tables;
    let (Packed { states, cells, forks, flags, .. }, support) = (packed, &context.support);
    let moves = &packed.moves_without(|production| leaves_stacks_alone(context, production));
    let [states, cells, moves, forks, flags, insertions] =
        [states, cells, moves, forks, flags, insertions].map(|bytes| Literal::byte_string(bytes));
    let literals = literals.iter().map(|(token, text)| code!((#token, #text)));
    let opener_steps = Literal::byte_string(&tables.opener_steps);
    let texts = tables.texts.iter().map(|text| Literal::byte_string(text));
    let weights = packed.weights.iter().map(|(action, weight)| code!((#action, #weight)));
    let labels = labels.iter().map(|(label, first)| code!((#label, &[#(#first),*])));
    let [closers, pairs, awaited] =
        [&tables.closers, &tables.pairs, &tables.awaited].map(|pairs| {
            let pairs = pairs.iter().map(|(first, second)| code!((#first, #second)));
            code!(&[#(#pairs),*])
        });
    let error_token = option(tables.error_token.map(usize::from).map(number));
    let max_depth = option(tables.max_depth.map(number));
    code! {
        #support::Tables {
            states: #states,
            cells: #cells,
            moves: #moves,
            forks: #forks,
            weights: &[#(#weights),*],
            flags: #flags,
            closers: #closers,
            opener_steps: #opener_steps,
            pairs: #pairs,
            awaited: #awaited,
            tokens: &[#(#tokens),*],
            literals: &[#(#literals),*],
            texts: &[#(#texts),*],
            insertions: #insertions,
            labels: &[#(#labels),*],
            error_token: #error_token,
            max_depth: #max_depth,
            lookahead: #lookahead,
        }
    }
}
