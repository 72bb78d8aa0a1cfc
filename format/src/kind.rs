//! The kinds of token, and the markers that a lexer gives in place of one.

/// What a lexer has found.
///
/// A grammar's tokens are numbered from zero, as their `TokenId`s are. Next come the *undecided*
/// kinds, which conditions on the parser's state resolve. All higher numbers are declared here.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub u16);

/// The most skips with an action in one lexer.
pub const MAX_SKIP_ACTIONS: usize = 2_000;

impl Kind {
    /// The end of the input, which every grammar has as its first token.
    pub const END: Self = Self(0);

    /// The start of the range of [`Kind::unfinished`]. The built-in lexer has too few tokens to
    /// reach it, and too few patterns for the range to reach the next one.
    pub const FIRST_UNFINISHED: Self = Self(0x8000);
    /// The start of the range of [`Kind::acting_skip`].
    pub const FIRST_ACTING_SKIP: Self = Self(0xF600);

    /// The source has no further token yet, although the input has not ended.
    pub const PENDING: Self = Self(0xFFF8);
    /// A token of another lexer whose first matching pattern has a condition.
    pub const CONDITIONAL: Self = Self(0xFFF9);
    /// A token of another lexer that matches none of the grammar's patterns.
    pub const UNKNOWN: Self = Self(0xFFFA);
    /// Indentation whose meaning depends on the width of a tab.
    pub const BAD_TABS: Self = Self(0xFFFB);
    /// Indentation that returns to no open level.
    pub const BAD_DEDENT: Self = Self(0xFFFC);
    /// Input that is no token.
    pub const INVALID: Self = Self(0xFFFD);
    /// Skipped text. This and the next are the highest, so that one comparison excludes both.
    pub const SKIP: Self = Self(0xFFFE);
    /// A quick reader has given up, and leaves the token to the general one.
    pub const BAIL: Self = Self(0xFFFF);

    /// The lowest of the markers that any source may give.
    pub const FIRST_MARKER: Self = Self::PENDING;

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The match of a soft token's `pattern`, before its guard is called or its end is looked for.
    /// Both wait until the parser is known to want the token.
    #[inline(always)]
    pub const fn unfinished(pattern: u16) -> Self {
        Self(Self::FIRST_UNFINISHED.0 + pattern)
    }

    #[inline(always)]
    pub fn unfinished_pattern(self) -> Option<u16> {
        let range = Self::FIRST_UNFINISHED..Self::FIRST_ACTING_SKIP;
        range.contains(&self).then(|| self.0 - range.start.0)
    }

    /// A skip that runs the action with this number.
    #[inline(always)]
    pub const fn acting_skip(action: u16) -> Self {
        Self(Self::FIRST_ACTING_SKIP.0 + action)
    }

    #[inline(always)]
    pub fn skip_action(self) -> Option<u16> {
        let action = self.0.checked_sub(Self::FIRST_ACTING_SKIP.0);
        action.filter(|&action| usize::from(action) < MAX_SKIP_ACTIONS)
    }

    pub fn is_bad_indentation(self) -> bool {
        matches!(self, Self::BAD_DEDENT | Self::BAD_TABS)
    }

    /// Whether the input is an error in itself, whatever the parser expects.
    pub fn is_faulty(self) -> bool {
        self == Self::INVALID || self.is_bad_indentation()
    }
}
