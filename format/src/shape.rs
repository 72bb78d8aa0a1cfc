//! What each production does to a syntax tree.

/// A field is a binding of a node's kind, numbered from one.
pub const NO_FIELD: u16 = 0;
/// The most fields of one kind of node, which is also their mask.
pub const MAX_FIELDS: u16 = 0x07FF;
/// Set beside its field on an element that separates the items of a list.
pub const SEPARATOR: u16 = 0x0800;

// The kinds of node that every tree has.
pub const ROOT: u16 = 0;
pub const ERROR: u16 = 1;

/// How many fields a [`Plan::Small`] has room for. Most nodes bind no more.
pub const SMALL_FIELDS: usize = 2;

/// What a reduction adds to the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan<Fields = &'static [u16], Marks = &'static [Mark]> {
    /// No node.
    Join,
    /// The one symbol is a token, whose leaf is of this kind instead.
    Rename(u16),
    /// One node of this kind, in which each bound symbol is one element. A pair is the position of
    /// such a symbol and its field; those left over have [`NO_FIELD`].
    Small(u16, [(u16, u16); SMALL_FIELDS]),
    /// One node of this kind, with a field for each symbol.
    Node(u16, Fields),
    /// Anything else. If the last symbol is a tail, the marks stop in front of it and the tail's go on.
    Marked(Marks),
    /// The marks of a tail, which may close what the production around it has opened.
    Tail(Marks),
}

/// A production is read from left to right, and these nest like brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Passes the next symbol.
    Symbol,
    Open,
    /// Closes a node of this kind.
    Node(u16),
    /// Closes the elements that get this field, or [`SEPARATOR`].
    Field(u16),
}
