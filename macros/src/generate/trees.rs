//! `tree_x`, and the tables that it builds a syntax tree by.

use super::context::Context;
use crate::spelling::number;
use proc_macro2::{Literal, Span, TokenStream};
use quote::format_ident;
use sentential_core::compile::Parser;
use sentential_core::front::lower::{Mark, Plan};
use sentential_core::front::spec::tree::Tree;

/// Without a parser, the methods are there for editors only.
pub fn items(context: &Context<'_>, parser: Option<&Parser>) -> Option<TokenStream> {
    let (spec, support) = (context.spec, &context.support);
    let tree @ Tree { module, .. } = spec.tree.as_ref()?;
    let mut methods = TokenStream::new();
    for (index, &rule) in context.grammar.starts().iter().enumerate() {
        let rule = &spec.rules[rule.index()];
        let Some(entry) = &rule.entry else { continue };
        let span = Span::call_site().located_at(entry.name.span());
        let name = format_ident!("tree_{}", entry.name, span = span);
        let body = parser.map_or(code!(loop {}), |parser| {
            let start = number(parser.machine.starts[index].index());
            code!(#support::tree::<__SententialDirect, _, _>(&__SENTENTIAL_BLUEPRINT, #start, __SENTENTIAL_KINDS, input))
        });
        let doc = format!(
            " Gives the syntax tree of `input` as `{}`, whatever errors it has. No action runs.",
            rule.name
        );
        let (docs, visibility) = (&rule.docs, &entry.visibility);
        methods.extend(code! {
            #docs
            #[doc = ""]
            #[doc = #doc]
            #[allow(dead_code, clippy::unused_self)]
            #[must_use]
            #[inline]
            #visibility fn #name(&mut self, input: &::core::primitive::str) -> #module::Tree { #body }
        });
    }
    let (methods, tables) =
        (context.impl_parser(&methods), parser.map(|parser| tables(context, tree, parser)));
    // The function hides any constant of the user's, which would turn the parameter into a pattern.
    Some(code!(#tables const _: () = { #[allow(dead_code)] fn input() {} #methods };))
}

fn tables(context: &Context<'_>, tree: &Tree, parser: &Parser) -> TokenStream {
    let (support, module, plans) = (&context.support, &tree.module, &context.lowered.plans);
    let moves = parser.tables.packed.moves_without(|id| plans[id.index()] == Plan::Join(1));
    let (moves, plans) = (Literal::byte_string(&moves), plans.iter().map(plan));
    let nodes = tree.nodes.iter().map(|node| &node.named.name);
    let leaves = tree.leaves.iter().map(|&kind| &tree.tokens[kind].name);
    code! {
        static __SENTENTIAL_BLUEPRINT: #support::Blueprint = {
            #[allow(unused_imports)]
            use #support::{Mark, Plan};
            #support::Blueprint {
                tables: &#support::Tables { moves: #moves, ..__SENTENTIAL_TABLES },
                lexicon: &__SENTENTIAL_LEXICON,
                functions: &__SENTENTIAL_FUNCTIONS,
                plans: &[#(#plans),*],
            }
        };
        const __SENTENTIAL_KINDS: (&[#module::NodeKind], &[#module::TokenKind]) =
            (&[#(#module::NodeKind::#nodes),*], &[#(#module::TokenKind::#leaves),*]);
    }
}

fn plan(plan: &Plan) -> TokenStream {
    let marks = |marks: &[Mark]| {
        let marks = marks.iter().map(|mark| match mark {
            Mark::Symbol => code!(Mark::Symbol),
            Mark::Open => code!(Mark::Open),
            Mark::Node(kind) => code!(Mark::Node(#kind)),
            Mark::Field(field) => code!(Mark::Field(#field)),
        });
        code!(&[#(#marks),*])
    };
    let (variant, arguments) = match plan {
        Plan::Join(length) => return code!(Plan::Join(#length)),
        Plan::Node(kind, fields) => (code!(Node), [code!(#kind), code!(&[#(#fields),*])]),
        Plan::Marked(length, all) => (code!(Marked), [code!(#length), marks(all)]),
        Plan::Tail(length, all) => (code!(Tail), [code!(#length), marks(all)]),
    };
    code!(Plan::#variant(#(#arguments),*))
}
