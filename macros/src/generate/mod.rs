//! From a compiled grammar to Rust.
//!
//! Every parser gets tables and value stacks, which recovery and exact errors need. Most also get
//! direct code, which `parse_x` then runs. Everything but the user's struct and the module
//! of a syntax tree lies in an unnamed constant, so it adds no name to the user's scope.

mod actions;
mod catch;
mod conditions;
mod context;
mod direct;
mod entries;
mod source;
mod steps;
mod tables;
mod trees;
pub mod unnameable;
mod values;
mod views;

use crate::lexer::LexerCode;
use context::Context;
use proc_macro2::TokenStream;
use sentential_core::compile::{Compiled, Parser};
use sentential_core::front::spec::{Input, Sites, Spec};
use source::Source;

/// With errors in the grammar this still gives the struct, its methods and its actions, so that
/// editors keep working and code that uses the parser reports nothing more.
pub fn parser(spec: &Spec, sites: &Sites, compiled: &Compiled) -> TokenStream {
    let is_direct = compiled.parser.as_ref().is_some_and(|it| direct::suits(spec, &it.machine));
    let mut context = Context::new(spec, sites, &compiled.lowered, is_direct);
    let working = compiled
        .parser
        .as_ref()
        .and_then(|parser| working_parser(&context, parser, compiled, is_direct));
    let items = working.unwrap_or_else(|| {
        context.stand_in_for_unnameable_types(&compiled.diagnostics);
        let entries = entries::methods(&context, |_, _, _| code!(loop {}));
        let actions = actions::methods(&context, false);
        code!(#entries #actions)
    });
    let lexer_code = conditions::lexer_code(&context);
    // Wrapped in our `Vec` or `Result`, a type of the user's can pass clippy's limit.
    let (declaration, conditions) = (&spec.parser.item, &spec.parser.conditions);
    let views = views::module(spec);
    code!(#declaration #views #conditions #[allow(clippy::type_complexity)] const _: () = { #items #lexer_code };)
}

fn working_parser(
    context: &Context<'_>,
    parser @ Parser { machine, facts }: &Parser,
    compiled: &Compiled,
    is_direct: bool,
) -> Option<TokenStream> {
    let (spec, support) = (context.spec, &context.support);
    let lexer;
    let source = match &spec.input {
        Input::Extern { token_type, lex_error } => {
            Source::tokens(context, token_type, lex_error.is_some())
        }
        Input::Text { .. } => {
            lexer = LexerCode::new(compiled.lexer.as_ref()?, support);
            Source::text(context, &lexer)
        }
    };
    let direct = is_direct.then(|| direct::items(context, parser, &source));
    let (tables, starts) = tables::for_loop(context, parser);
    let direct_starts = is_direct.then_some(&machine.starts[..]);
    let bodies = entries::Bodies { context, source: &source, starts: &starts, direct_starts };
    let entries = entries::methods(context, |method, index, rule| bodies.of(method, index, rule));
    let (actions, values) = (actions::methods(context, is_direct), values::items(context, &source));
    let (catches, shape, source_items) =
        (catch::table(context, facts), trees::shape(context), &source.items);
    Some(code!(#tables #catches #entries #actions #source_items #values #direct #shape))
}
