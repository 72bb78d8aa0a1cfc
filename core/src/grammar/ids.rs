//! One type for each kind of index, so that they cannot be mixed up.

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id at position `index`, counting from zero.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of this id, counting from zero.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A token (a terminal symbol).
    TokenId
}
index_type! {
    /// A rule (a nonterminal symbol).
    RuleId
}
index_type! {
    /// A production: one alternative of a rule.
    ProductionId
}
index_type! {
    /// A state of an automaton.
    StateId
}

impl TokenId {
    /// The end of the input, which every grammar has.
    pub const END: Self = Self(0);
}
