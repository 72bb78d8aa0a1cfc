//! What `recover_x` needs to know of a grammar with `#[catch]`.

use super::context::Context;
use crate::spelling::number;
use proc_macro2::{Literal, TokenStream};
use sentential_core::grammar::{ProductionId, Symbol};
use sentential_core::machine::tables::ParserTables;

pub fn table(context: &Context<'_>, tables: &ParserTables) -> Option<TokenStream> {
    let (grammar, support) = (context.grammar, &context.support);
    let error = usize::from(tables.error_token.filter(|_| grammar.has_catches())?);
    let index = |&symbol: &Symbol| context.layout.index(symbol);
    let shapes = grammar.productions().map(|id| {
        let production = grammar.production(id);
        let (rule, length) = (index(&production.rule.into()), production.symbols.len());
        let [rule, length] = [rule, length].map(number);
        code!((#rule, #length))
    });
    let arm = |id: ProductionId| {
        let symbols: Vec<usize> = grammar.production(id).symbols.iter().map(index).collect();
        let at = symbols.iter().position(|&symbol| symbol == error)?;
        let [before, after] =
            [&symbols[..at], &symbols[at + 1..]].map(|it| it.iter().copied().map(number));
        let production = number(id.index());
        Some(
            code!(#support::CatchArm { production: #production, before: &[#(#before),*], after: &[#(#after),*] }),
        )
    };
    let arms = grammar.productions().filter(|&id| grammar.catches(id)).filter_map(arm);
    let moves = Literal::byte_string(&tables.packed.moves);
    Some(code! {
        static __SENTENTIAL_CATCHES: #support::Catches = #support::Catches {
            tables: &#support::Tables { moves: #moves, ..__SENTENTIAL_TABLES },
            shapes: &[#(#shapes),*],
            arms: &[#(#arms),*],
        };
    })
}
