//! A JSON document that borrows its strings from the input.

/// A value. Strings and keys are the text between the quotes, with their escapes as written.
#[derive(Debug, PartialEq)]
pub enum Value<'input> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'input str),
    Array(Vec<Value<'input>>),
    Object(Vec<(&'input str, Value<'input>)>),
}

impl Value<'_> {
    fn move_children_to(&mut self, pending: &mut Vec<Self>) {
        match self {
            Self::Array(items) => pending.append(items),
            Self::Object(members) => pending.extend(members.drain(..).map(|(_, value)| value)),
            _ => {}
        }
    }
}

/// The parser takes any depth, but Rust's own drop recurses. Leaking the result would not be
/// enough, as the parser drops what it has built when it meets an error.
impl Drop for Value<'_> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.move_children_to(&mut pending);
        while let Some(mut value) = pending.pop() {
            value.move_children_to(&mut pending);
        }
    }
}
