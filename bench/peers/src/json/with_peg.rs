//! rust-peg on bytes. Text is cut from the source, so UTF-8 is not checked again.

use bench_common::json::tree::Value;

pub fn parse(text: &str) -> Option<Value<'_>> {
    json::document(text.as_bytes(), text).ok()
}

peg::parser! {
    grammar json<'text>(text: &'text str) for [u8] {
        pub rule document() -> Value<'text> = _ value:value() _ { value }

        rule value() -> Value<'text>
            = string:string() { Value::String(string) }
            / number:number() { Value::Number(number) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:(item:value() _ { item }) ** ("," _) "]" { Value::Array(items) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> (&'text str, Value<'text>)
            = key:string() _ ":" _ value:value() _ { (key, value) }

        rule string() -> &'text str
            = "\"" start:position!() plain() (escape() plain())* end:position!() "\""
            { &text[start..end] }

        rule plain() = [^ b'"' | b'\\' | 0..=0x1F]*

        rule escape() = "\\" (
            [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>
        )

        rule number() -> f64
            = start:position!() "-"? ("0" / digits()) ("." digits())?
              ([b'e' | b'E'] [b'+' | b'-']? digits())? end:position!()
            {? text[start..end].parse().or(Err("number")) }

        rule digits() = [b'0'..=b'9'] [b'0'..=b'9']*

        rule _ = [b' ' | b'\t' | b'\r' | b'\n']*
    }
}
