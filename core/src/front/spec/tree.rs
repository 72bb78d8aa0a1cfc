//! The shape of the syntax trees that `tree = name` asks for, and their typed views.

use proc_macro2::{Ident, TokenStream};
use std::fmt;

pub struct Tree {
    pub module: Ident,
    /// That of the parser struct.
    pub visibility: TokenStream,
    /// The kinds of node by their numbers, which start with `Root` and `Error`.
    pub nodes: Vec<NodeKind>,
    pub choices: Vec<Choice>,
    pub tokens: Vec<Named>,
    /// For each kind of leaf that the runtime knows, an index into `tokens`.
    pub leaves: Vec<usize>,
    /// By rule and arm: the node that it makes.
    pub arms: Vec<Vec<Option<ArmNode>>>,
}

/// Stands for a kind where no module is generated. `Debug` prints it as that would.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct KindName(pub &'static str);

impl fmt::Debug for KindName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl Tree {
    /// The kinds of nodes and of leaves, for running a parser without compiling it. They are never
    /// freed.
    pub fn leak_kinds(&self) -> (&'static [KindName], &'static [KindName]) {
        let leak = |named: &Named| KindName(named.name.to_string().leak());
        let nodes = Vec::from_iter(self.nodes.iter().map(|node| leak(&node.named)));
        let leaves = Vec::from_iter(self.leaves.iter().map(|&kind| leak(&self.tokens[kind])));
        (nodes.leak(), leaves.leak())
    }
}

/// A type or a variant in the generated module.
#[derive(Clone)]
pub struct Named {
    pub name: Ident,
    /// The user's own.
    pub docs: TokenStream,
    /// What it stands for, as "the rule `expr`".
    pub origin: String,
}

pub struct NodeKind {
    pub named: Named,
    pub fields: Vec<Field>,
}

pub struct Choice {
    pub named: Named,
    /// The kinds of node that it can give.
    pub kinds: Vec<usize>,
}

/// A name that the arms of one kind of node bind.
pub struct Field {
    pub name: Ident,
    /// Zero if its elements are told by having no other field.
    pub number: u16,
    pub content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// At most one.
    One(View),
    Many(View),
    Elements,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Token,
    /// Indices into `nodes` and `choices`.
    Kind(usize),
    Choice(usize),
    AnyNode,
}

#[derive(Clone)]
pub struct ArmNode {
    pub kind: u16,
    /// For each part, its field or zero.
    pub fields: Vec<u16>,
    /// The same for each named binding inside its groups, in order.
    pub inner_fields: Vec<u16>,
}
