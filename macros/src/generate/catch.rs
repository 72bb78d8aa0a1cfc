//! What `recover_x` needs to know of a grammar with `#[catch]`.

use super::context::Context;
use crate::spelling::number;
use proc_macro2::TokenStream;
use sentential_core::grammar::{ProductionId, Symbol};
use sentential_core::machine::tables::Facts;

pub fn table(context: &Context<'_>, facts: &Facts) -> Option<TokenStream> {
    let (grammar, support) = (context.grammar, &context.support);
    let error = facts.error_token.filter(|_| grammar.has_catches())?.index();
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
    Some(code! {
        static __SENTENTIAL_CATCHES: #support::Catches = #support::Catches {
            tables: &__SENTENTIAL_TABLES,
            shapes: &[#(#shapes),*],
            arms: &[#(#arms),*],
        };
    })
}
