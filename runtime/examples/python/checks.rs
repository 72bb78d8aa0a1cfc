//! What Python's grammar refuses, but one token of lookahead cannot: wrong targets, and parameters
//! or arguments in the wrong order.

pub type Mistake = &'static str;

/// What an expression, or several with commas between them, can be used as.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    is_assignable: bool,
    is_deletable: bool,
    /// It has commas or is a list, so it cannot be annotated or augmented.
    is_sequence: bool,
    /// It is one `*x`.
    is_starred: bool,
    /// It has a `*x` or an `x := y` outside brackets.
    needs_brackets: bool,
}

impl Shape {
    pub const VALUE: Self = Self {
        is_assignable: false,
        is_deletable: false,
        is_sequence: false,
        is_starred: false,
        needs_brackets: false,
    };
    /// A name, an attribute or a subscript.
    pub const PLACE: Self = Self { is_assignable: true, is_deletable: true, ..Self::VALUE };
    pub const EMPTY: Self = Self { is_sequence: true, ..Self::PLACE };
    pub const NAMED: Self = Self { needs_brackets: true, ..Self::VALUE };

    pub fn starred(self) -> Self {
        Self { is_assignable: self.is_assignable, is_starred: true, ..Self::NAMED }
    }

    /// The sequence of this and the `rest`.
    pub fn followed_by(self, rest: Vec<Self>) -> Self {
        rest.into_iter().chain([self]).fold(Self::EMPTY, |all, item| Self {
            is_assignable: all.is_assignable && item.is_assignable,
            is_deletable: all.is_deletable && item.is_deletable,
            needs_brackets: all.needs_brackets || item.needs_brackets,
            ..all
        })
    }

    pub fn bracketed(self) -> Self {
        Self { needs_brackets: false, ..self }
    }

    /// For an expression that no comma follows.
    pub fn alone(self) -> Result<Self, Mistake> {
        require(!self.is_starred, "a starred expression needs a comma here").map(|()| self)
    }

    pub fn check_assignable(self) -> Result<(), Mistake> {
        require(self.is_assignable, "cannot assign to this")
    }

    pub fn check_deletable(self) -> Result<(), Mistake> {
        require(self.is_deletable, "cannot delete this")
    }

    pub fn check_single(self) -> Result<(), Mistake> {
        let is_single = self.is_deletable && !self.is_sequence;
        require(is_single, "only a name, an attribute or a subscript can be the target here")
    }

    pub fn check_with_items(self) -> Result<(), Mistake> {
        require(!self.needs_brackets, "an item of `with` cannot have a bare `*` or `:=`")
    }
}

pub fn require(holds: bool, mistake: Mistake) -> Result<(), Mistake> {
    if holds { Ok(()) } else { Err(mistake) }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    Required,
    Optional,
    Slash,
    Star,
    /// `*name`
    Rest,
    /// `**name`
    Keywords,
}

pub fn check_parameters(all: &[Parameter]) -> Result<(), Mistake> {
    use Parameter::{Keywords, Optional, Required, Rest, Slash, Star};
    let (mut has_default, mut has_slash, mut has_star) = (false, false, false);
    for (index, &parameter) in all.iter().enumerate() {
        let next = all.get(index + 1);
        match parameter {
            Required => require(
                has_star || !has_default,
                "a parameter without a default follows one with a default",
            ),
            Optional => Ok(()),
            Slash => require(
                index > 0 && !has_slash && !has_star,
                "`/` comes once, after a parameter and before any `*`",
            ),
            Star | Rest if has_star => Err("`*` comes only once"),
            Star => {
                require(matches!(next, Some(Required | Optional)), "a name must follow a bare `*`")
            }
            Rest => Ok(()),
            Keywords => require(next.is_none(), "nothing can follow a `**` parameter"),
        }?;
        has_default |= parameter == Optional;
        has_slash |= parameter == Slash;
        has_star |= matches!(parameter, Star | Rest);
    }
    Ok(())
}

/// Each may follow the next one in this order, but none beyond that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Argument {
    Positional,
    Unpacked,
    Keyword,
    UnpackedKeywords,
}

pub fn check_arguments(all: &[Argument]) -> Result<(), Mistake> {
    let mut latest = Argument::Positional;
    for &argument in all {
        let is_late = latest as u8 > argument as u8 + 1;
        require(!is_late, "a positional argument follows keyword arguments")?;
        latest = latest.max(argument);
    }
    Ok(())
}
