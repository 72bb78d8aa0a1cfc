//! What the specification reads with a cover grammar, and then refines: whether an expression is a
//! target of assignment, or the parameters of an arrow function.

use super::strictness::Directive;

pub type Mistake = &'static str;

/// The outermost operation of an expression, as far as any check asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    /// A name or a member, which any operator can assign to.
    Place,
    /// `target = value`, which in a pattern gives a default.
    Assignment,
    /// `...value`, or a list that ends with it.
    Spread,
    /// `a || b` or `a && b`.
    Logical,
    /// A string, and what it means as a statement of its own.
    String(Directive),
    Other,
}

/// What an expression, or a list of them, can be used as.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    form: Form,
    covers_assignment_pattern: bool,
    covers_binding_pattern: bool,
    /// It is not so if it holds `{ name = default }`, which only a pattern may.
    is_value: bool,
}

impl Shape {
    pub const VALUE: Self = Self {
        form: Form::Other,
        covers_assignment_pattern: false,
        covers_binding_pattern: false,
        is_value: true,
    };
    pub const MEMBER: Self =
        Self { form: Form::Place, covers_assignment_pattern: true, ..Self::VALUE };
    pub const NAME: Self = Self { covers_binding_pattern: true, ..Self::MEMBER };
    /// The empty place in front of or after a comma.
    pub const ELISION: Self = Self { form: Form::Other, ..Self::NAME };
    pub const INITIALIZED_NAME: Self = Self { is_value: false, ..Self::ELISION };

    pub fn string(directive: Directive) -> Self {
        Self { form: Form::String(directive), ..Self::VALUE }
    }

    pub fn directive(self) -> Directive {
        if let Form::String(directive) = self.form { directive } else { Directive::None }
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        items.into_iter().fold(Self::ELISION, Self::followed_by)
    }

    /// This list with one more item. In a pattern, nothing may follow a rest element.
    pub fn followed_by(self, next: Self) -> Self {
        let is_open = self.form != Form::Spread;
        Self {
            form: if next.form == Form::Spread { Form::Spread } else { Form::Other },
            covers_assignment_pattern: is_open
                && self.covers_assignment_pattern
                && next.covers_assignment_pattern,
            covers_binding_pattern: is_open
                && self.covers_binding_pattern
                && next.covers_binding_pattern,
            is_value: self.is_value && next.is_value,
        }
    }

    /// An array or an object with these items.
    pub fn literal(items: impl IntoIterator<Item = Self>) -> Self {
        Self { form: Form::Other, ..Self::list(items) }
    }

    /// `...self` in an array. A rest element has no default.
    pub fn spread(self) -> Self {
        self.spread_covering(self.form != Form::Assignment)
    }

    /// `...self` in an object. A rest property is no pattern itself.
    pub fn spread_properties(self) -> Self {
        self.spread_covering(self.form == Form::Place)
    }

    fn spread_covering(self, covers_rest: bool) -> Self {
        let shape =
            if covers_rest { self } else { Self { is_value: self.is_value, ..Self::VALUE } };
        Self { form: Form::Spread, ..shape }
    }

    pub fn parenthesized(self) -> Result<Self, Mistake> {
        if self.form == Form::Place { Ok(Self::MEMBER) } else { self.used() }
    }

    /// The result of an operation on this value.
    pub fn used(self) -> Result<Self, Mistake> {
        self.check_value().map(|()| Self::VALUE)
    }

    pub fn member(self) -> Result<Self, Mistake> {
        self.check_value().map(|()| Self::MEMBER)
    }

    /// `self = value`.
    pub fn assigned(self) -> Result<Self, Mistake> {
        self.check_target().map(|()| Self { form: Form::Assignment, is_value: true, ..self })
    }

    /// `self += value`, `self++` and the like.
    pub fn updated(self) -> Result<Self, Mistake> {
        require(self.form == Form::Place, "only a name or a member can be the target here")?;
        Ok(Self::VALUE)
    }

    /// `self ?? right`.
    pub fn coalesced(self, right: Self) -> Result<Self, Mistake> {
        let is_mixed = self.form == Form::Logical || right.form == Form::Logical;
        require(!is_mixed, "`??` needs parentheses next to `||` or `&&`")?;
        self.used().and(right.used())
    }

    /// `self || right` or `self && right`. They bind tighter than `??`, so that finds any mixture.
    pub fn logical(self, right: Self) -> Result<Self, Mistake> {
        self.used().and(right.used()).map(|it| Self { form: Form::Logical, ..it })
    }

    pub fn check_value(self) -> Result<(), Mistake> {
        require(self.is_value, "only a pattern can give a property a default with `=`")
    }

    pub fn check_target(self) -> Result<(), Mistake> {
        require(self.covers_assignment_pattern, "cannot assign to this")
    }

    pub fn check_binding(self) -> Result<(), Mistake> {
        require(self.covers_binding_pattern, "a parameter must be a name or a pattern")
    }
}

fn require(holds: bool, mistake: Mistake) -> Result<(), Mistake> {
    if holds { Ok(()) } else { Err(mistake) }
}
