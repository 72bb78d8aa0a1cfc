//! `tree_x`, and the tables that it builds a syntax tree by.

use super::context::Context;
use crate::spelling::{number, option};
use proc_macro2::{Literal, Span, TokenStream};
use quote::format_ident;
use sentential_core::compile::Parser;
use sentential_core::front::dense;
use sentential_core::front::lower::{Mark, Plan};
use sentential_core::front::spec::tree::Tree;
use sentential_core::machine::options::Optimize;

/// Without a parser, the methods are there for editors only.
pub fn items(context: &Context<'_>, parser: Option<&Parser>) -> Option<TokenStream> {
    let spec = context.spec;
    let tree @ Tree { module, .. } = spec.tree.as_ref()?;
    let mut methods = TokenStream::new();
    for (index, &rule) in context.grammar.starts().iter().enumerate() {
        let rule = &spec.rules[rule.index()];
        let Some(entry) = &rule.entry else { continue };
        let span = Span::call_site().located_at(entry.name.span());
        let name = format_ident!("tree_{}", entry.name, span = span);
        let body = parser.map_or(code!(loop {}), |parser| {
            let (entry, start) = (number(index), number(parser.machine.starts[index].index()));
            code!(__sentential_tree((#entry, #start), input))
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
    let is_wanted = context.spec.options.optimize != Some(Optimize::Size);
    let dense = is_wanted.then(|| dense::Tables::new(context.lowered, &parser.machine)).flatten();
    let dense = option(dense.map(|tables| dense_tables(support, &tables)));
    code! {
        // As a constant with its own lexicon, it lets the optimiser see all sizes.
        const __SENTENTIAL_BLUEPRINT: &#support::Blueprint = &{
            #[allow(unused_imports)]
            use #support::{Mark, Plan};
            #support::Blueprint {
                tables: &#support::Tables { moves: #moves, ..__SENTENTIAL_TABLES },
                dense: #dense,
                lexicon: &{ __SENTENTIAL_LEXICON },
                functions: &__SENTENTIAL_FUNCTIONS,
                plans: &[#(#plans),*],
            }
        };

        // Being inline, it is compiled only where it is called.
        #[inline]
        fn __sentential_tree(__entry: (::core::primitive::u16, ::core::primitive::u16), __input: &::core::primitive::str) -> #module::Tree {
            const __KINDS: (&[#module::NodeKind], &[#module::TokenKind]) =
                (&[#(#module::NodeKind::#nodes),*], &[#(#module::TokenKind::#leaves),*]);
            #support::tree::<__SententialDirect, _, _>(__SENTENTIAL_BLUEPRINT, __entry, __KINDS, __input)
        }
    }
}

fn dense_tables(support: &TokenStream, tables: &dense::Tables) -> TokenStream {
    let dense::Tables { actions, gotos, steps, ends } = tables;
    let [actions, gotos, steps] = [actions, gotos, steps].map(|bytes| Literal::byte_string(bytes));
    code!(#support::Dense { actions: #actions, gotos: #gotos, steps: #steps, ends: [#(#ends),*] })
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
