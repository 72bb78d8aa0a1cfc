//! JSON as RFC 8259 defines it.

use super::tree::Value;

sentential::grammar! {
    /// A strict JSON parser.
    #[parser(lalr)]
    pub struct Json;

    type Error = std::num::ParseFloatError;

    skip r"[ \t\r\n]+";
    #[name = "number"]
    token NUMBER: f64 = text:r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => text.parse()?;
    #[name = "string"]
    token STRING: &'input str = text:r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        => &text[1..text.len() - 1];

    #[name = "value"]
    pub rule value -> Value<'input> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        number:NUMBER => Value::Number(number),
        text:STRING => Value::String(text),
        "[" items:value ** "," "]" => Value::Array(items),
        "{" members:member ** "," "}" => Value::Object(members),
    }

    rule member -> (&'input str, Value<'input>) {
        STRING ":" value,
    }
}
