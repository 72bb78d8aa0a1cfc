//! The module that `tree = name` declares: the kinds, and a typed view of each node and choice.

use crate::spelling::number;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use sentential_core::front::spec::Spec;
use sentential_core::front::spec::tree::{Choice, Content, Field, Named, NodeKind, Tree, View};

pub fn module(spec: &Spec) -> Option<TokenStream> {
    let tree @ Tree { module, visibility, .. } = spec.tree.as_ref()?;
    let (import, runtime) = from_within(&spec.parser.runtime);
    let views = Views { tree, runtime: &runtime };
    let doc = format!(" The syntax trees of `{}`.", spec.parser.name);
    let node_kinds = variants(tree.nodes.iter().map(|node| &node.named));
    let token_kinds = variants(tree.tokens.iter());
    let structs = tree.nodes.iter().map(|node| views.of_node(node));
    let enums = tree.choices.iter().map(|choice| views.of_choice(choice));
    let (conditions, derives) = (&spec.parser.conditions, derives());
    let ordered = quote!(#derives #[derive(::core::cmp::PartialOrd, ::core::cmp::Ord)]);
    Some(quote! {
        #conditions
        #[doc = #doc]
        #[allow(dead_code, unreachable_pub, non_camel_case_types, non_snake_case)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        #visibility mod #module {
            #import
            /// A text, its nodes and tokens, and its syntax errors.
            pub type Tree = #runtime::tree::Tree<NodeKind, TokenKind>;
            /// An inner node of a tree.
            pub type Node<'t> = #runtime::tree::Node<'t, NodeKind, TokenKind>;
            /// A leaf of a tree.
            pub type Token<'t> = #runtime::tree::Token<'t, NodeKind, TokenKind>;

            /// What has made a node.
            #ordered
            pub enum NodeKind { #node_kinds }

            /// What a leaf is.
            #ordered
            pub enum TokenKind { #token_kinds }

            #(#structs)*
            #(#enums)*
        }
    })
}

/// An import, and with it the runtime's path as it is spelled one module further in.
fn from_within(path: &TokenStream) -> (TokenStream, TokenStream) {
    let mut trees = path.clone().into_iter();
    let Some(TokenTree::Ident(first)) = trees.next() else { return (quote!(), path.clone()) };
    match &*first.to_string() {
        "self" => (quote!(), quote!(super #(#trees)*)),
        "super" => (quote!(), quote!(super::#path)),
        _ => (
            quote!(
                #[allow(unused_imports)]
                use super::*;
            ),
            path.clone(),
        ),
    }
}

fn derives() -> TokenStream {
    quote! {
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
    }
}

/// The user's docs, and then `lead` with what the name stands for.
fn docs(lead: &str, Named { docs, origin, .. }: &Named) -> TokenStream {
    let doc = format!(" {lead} {origin}.");
    quote!(#docs #[doc = ""] #[doc = #doc])
}

fn variants<'a>(all: impl Iterator<Item = &'a Named>) -> TokenStream {
    let variant = |named: &Named| {
        let (docs, name) = (docs("The kind of", named), &named.name);
        quote!(#docs #name,)
    };
    all.map(variant).collect()
}

struct Views<'a> {
    tree: &'a Tree,
    runtime: &'a TokenStream,
}

impl Views<'_> {
    fn of_node(&self, NodeKind { named, fields }: &NodeKind) -> TokenStream {
        let (name, docs, derives) = (&named.name, docs("A node for", named), derives());
        let cast = quote!((__node.kind() == NodeKind::#name).then_some(Self { node: __node }));
        let shared = shared_methods(&cast, &quote!(self.node));
        let methods = fields.iter().map(|field| self.method(field));
        quote! {
            #docs #derives
            pub struct #name<'t> { node: Node<'t> }

            impl<'t> #name<'t> { #shared #(#methods)* }
        }
    }

    fn of_choice(&self, Choice { named, kinds }: &Choice) -> TokenStream {
        let (name, own_docs, derives) = (&named.name, docs("Any node of", named), derives());
        let kinds = Vec::from_iter(kinds.iter().map(|&kind| &self.tree.nodes[kind].named));
        let names = Vec::from_iter(kinds.iter().map(|named| &named.name));
        let docs = kinds.iter().map(|named| docs("A node for", named));
        let cast = quote!(match __node.kind() {
            #(NodeKind::#names => ::core::option::Option::Some(Self::#names(#names { node: __node })),)*
            _ => ::core::option::Option::None,
        });
        // Only a grammar with errors has a choice of nothing, which still must use its lifetime.
        let (spare, spare_arm) = names
            .is_empty()
            .then(|| (quote!(Any(Node<'t>)), quote!(Self::Any(__node) => __node)))
            .unzip();
        let node = quote!(match self { #(Self::#names(__view) => __view.node,)* #spare_arm });
        let shared = shared_methods(&cast, &node);
        quote! {
            #own_docs #derives
            pub enum #name<'t> { #(#docs #names(#names<'t>),)* #spare }

            impl<'t> #name<'t> { #shared }
        }
    }

    fn method(&self, Field { name, number: index, content }: &Field) -> TokenStream {
        let (runtime, index) = (self.runtime, number(usize::from(*index)));
        let (item, all) = match *content {
            Content::One(view) | Content::Many(view) => {
                self.items(view, &quote!(self.node, #index))
            }
            Content::Elements => (
                quote!(#runtime::tree::Element<'t, NodeKind, TokenKind>),
                quote!(#runtime::__private::bound_elements(self.node, #index)),
            ),
        };
        let (doc, ty, body) = if let Content::One(_) = content {
            let first = quote!(::core::iter::Iterator::next(&mut #all));
            ("What is bound to `{}`, if anything is.", quote!(::core::option::Option<#item>), first)
        } else {
            let ty =
                quote!(impl ::core::iter::Iterator<Item = #item> + ::core::clone::Clone + use<'t>);
            ("All that is bound to `{}`, without trivia.", ty, all)
        };
        let doc = doc.replace("{}", &name.to_string());
        quote!(#[doc = #doc] #[inline] pub fn #name(self) -> #ty { #body })
    }

    /// The type of a view, and an iterator of those that are bound as `arguments` say.
    fn items(&self, view: View, arguments: &TokenStream) -> (TokenStream, TokenStream) {
        let runtime = self.runtime;
        let nodes = quote!(#runtime::__private::bound_nodes(#arguments));
        let name = match view {
            View::Token => {
                return (quote!(Token<'t>), quote!(#runtime::__private::bound_tokens(#arguments)));
            }
            View::AnyNode => return (quote!(Node<'t>), nodes),
            View::Kind(kind) => &self.tree.nodes[kind].named.name,
            View::Choice(choice) => &self.tree.choices[choice].named.name,
        };
        (quote!(#name<'t>), quote!(::core::iter::Iterator::filter_map(#nodes, #name::cast)))
    }
}

fn shared_methods(cast: &TokenStream, node: &TokenStream) -> TokenStream {
    quote! {
        /// The view of a node, if that is of the right kind.
        #[inline]
        pub fn cast(__node: Node<'t>) -> ::core::option::Option<Self> { #cast }

        /// The view of the first child that is of the right kind.
        #[inline]
        pub fn find(__parent: Node<'t>) -> ::core::option::Option<Self> {
            ::core::iter::Iterator::find_map(&mut __parent.children(), Self::cast)
        }

        /// The node behind this view.
        #[inline]
        pub fn node(self) -> Node<'t> { #node }
    }
}
