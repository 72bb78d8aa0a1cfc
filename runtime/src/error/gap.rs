//! What is wrong with the gap before a token that could otherwise have come.

/// What the token would have to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WrongGap {
    SameLine,
    NewLine,
    Joined,
    Spaced,
}

impl WrongGap {
    /// `is_allowed` tells for each `Gap` whether the token could come after it. `None` if it never could.
    pub fn new(is_joined: bool, is_allowed: [bool; 3]) -> Option<Self> {
        match is_allowed {
            [_, true, _] => Some(if is_joined { Self::Spaced } else { Self::SameLine }),
            [true, false, _] => Some(Self::Joined),
            [false, false, true] => Some(Self::NewLine),
            [false, false, false] => None,
        }
    }

    /// The clause that ends the message.
    pub(super) fn clause(self) -> &'static str {
        match self {
            Self::SameLine => "it must be on the same line as the token before it",
            Self::NewLine => "it must start a new line",
            Self::Joined => "it must follow the token before it directly, with no space",
            Self::Spaced => "it must have a space before it",
        }
    }
}
