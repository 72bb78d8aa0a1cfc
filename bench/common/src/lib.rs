//! What all contestants share. It does not depend on Sentential, so that a change to the
//! generator rebuilds none of the peers.

pub mod arithmetic;
pub mod inputs;
pub mod markdown;
pub mod statistics;

/// The JSON example's tree.
#[path = "../../../runtime/examples/json"]
pub mod json {
    pub mod tree;
}

/// The Lua example's tree and lexical checks.
#[path = "../../../runtime/examples/lua"]
pub mod lua {
    pub mod lexical;
    pub mod tree;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Json,
    Arithmetic,
    Lua,
}

/// A parser's result, handed back so that it is dropped outside the timing.
pub enum Output<'input> {
    Json(json::tree::Value<'input>),
    Checksum(i64),
    Lua(lua::tree::Block<'input>),
    /// A tree of the parser's own type.
    Foreign(Box<dyn std::any::Any>),
}

impl Output<'_> {
    /// A foreign tree cannot be compared: it shows only that the input was accepted.
    pub fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Json(a), Self::Json(b)) => a == b,
            (Self::Checksum(a), Self::Checksum(b)) => a == b,
            (Self::Lua(a), Self::Lua(b)) => a == b,
            (Self::Foreign(_), _) | (_, Self::Foreign(_)) => true,
            _ => false,
        }
    }
}

/// Gives `None` for a syntax error.
pub type Parse = for<'input> fn(&'input str) -> Option<Output<'input>>;

/// One parser for one language.
#[derive(Clone, Copy)]
pub struct Contestant {
    pub name: &'static str,
    pub language: Language,
    pub parse: Parse,
    /// The contestant that it differs from in one thing, if it is there to show that thing's cost.
    pub base: Option<&'static str>,
}

impl Contestant {
    pub const fn new(name: &'static str, language: Language, parse: Parse) -> Self {
        Self { name, language, parse, base: None }
    }

    pub const fn against(self, base: &'static str) -> Self {
        Self { base: Some(base), ..self }
    }
}
