//! What the syntax trees of a grammar are built by.

use super::context::Context;
use proc_macro2::TokenStream;
use sentential_core::front::lower::{Mark, Plan};
use sentential_core::front::spec::tree::Tree;

/// `__SENTENTIAL_SHAPE`, if the grammar has a tree.
pub fn shape(context: &Context<'_>) -> Option<TokenStream> {
    let tree @ Tree { module, .. } = context.spec.tree.as_ref()?;
    let (support, plans) = (&context.support, context.lowered.plans.iter().map(plan));
    let nodes = tree.nodes.iter().map(|node| &node.named.name);
    let leaves = tree.leaves.iter().map(|&kind| &tree.tokens[kind].name);
    Some(code! {
        static __SENTENTIAL_SHAPE: #support::Shape<#module::NodeKind, #module::TokenKind> = #support::Shape {
            plans: {
                #[allow(unused_imports)]
                use #support::{Mark, Plan};
                &[#(#plans),*]
            },
            node_kinds: &[#(#module::NodeKind::#nodes),*],
            token_kinds: &[#(#module::TokenKind::#leaves),*],
        };
    })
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
        Plan::Join => return code!(Plan::Join),
        Plan::Rename(kind) => (code!(Rename), code!(#kind)),
        Plan::Small(kind, fields) => {
            let fields = fields.iter().map(|(position, field)| code!((#position, #field)));
            (code!(Small), code!(#kind, [#(#fields),*]))
        }
        Plan::Node(kind, fields) => (code!(Node), code!(#kind, &[#(#fields),*])),
        Plan::Marked(all) => (code!(Marked), marks(all)),
        Plan::Tail(all) => (code!(Tail), marks(all)),
    };
    code!(Plan::#variant(#arguments))
}
