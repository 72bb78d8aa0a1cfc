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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan<Fields = &'static [u16], Marks = &'static [Mark]> {
    /// It makes no node of this many symbols.
    Join(u16),
    /// It makes one node of this kind, and gives each symbol a field.
    Node(u16, Fields),
    /// Anything else, with the number of its symbols. If the last of those is a tail, the marks
    /// stop in front of it and the tail's go on.
    Marked(u16, Marks),
    /// The same for a tail, whose marks may close what the production around it has opened.
    Tail(u16, Marks),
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
