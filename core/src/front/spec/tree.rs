//! The shape of the syntax trees that `tree = name` asks for, and their typed views.

use proc_macro2::{Ident, TokenStream};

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
}
