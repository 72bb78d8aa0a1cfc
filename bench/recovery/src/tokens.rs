//! Where the tokens of a valid file are.

use crate::javascript::grammar::{JavaScript, syntax::NodeKind};
use std::ops::Range;

sentential::grammar! {
    struct LuaTokens;
    skip r"\s+";
    skip r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?";
    skip r"--\[=*\[" then crate::lua::lexical::close_bracket;
    token LONG_STRING = r"\[=*\[" then crate::lua::lexical::close_bracket;
    token OTHER = r"\w+|[0-9][0-9.]*|\.{2,3}|[=~<>]=|::|//|<<|>>|[^\s\w]"
        | r#"(?s)"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#;
    pub rule all -> Vec<Range<usize>> { one* }
    rule one -> Range<usize> { @at (LONG_STRING | OTHER) => at.into() }
}

sentential::grammar! {
    struct PythonTokens;
    skip r"(\s|\\\r?\n)+|#[^\n]*";
    pattern PREFIX = r"[rubfRUBF]{0,2}";
    token ANY = r"\w+|[0-9][0-9.]*|\.\.\.|->|(\*\*|//|<<|>>|[-+*/%&|^@<>=!:])=?|[^\s\w#]"
        | r#"(?s)(?&PREFIX)("([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*')"#
        | r#"(?s)(?&PREFIX)("{3}("{0,2}([^"\\]|\\.))*"{3}|'{3}('{0,2}([^'\\]|\\.))*'{3})"#;
    pub rule all -> Vec<Range<usize>> { one* }
    rule one -> Range<usize> { @at ANY => at.into() }
}

/// A template literal counts as one token.
pub fn of_javascript(text: &str) -> Vec<Range<usize>> {
    let tree = JavaScript::default().tree_module(text);
    let mut tokens = Vec::<Range<usize>>::new();
    for token in tree.root().tokens().filter(|it| !it.is_trivia() && !it.text().is_empty()) {
        let is_template = token.parent().kind() == NodeKind::TemplateLiteral;
        let span = if is_template { token.parent().span() } else { token.span() };
        if tokens.last().is_none_or(|last| last.end <= span.start) {
            tokens.push(span.into());
        }
    }
    tokens
}

pub fn of_lua(text: &str) -> Vec<Range<usize>> {
    LuaTokens.parse_all(text).expect("valid Lua")
}

pub fn of_python(text: &str) -> Vec<Range<usize>> {
    PythonTokens.parse_all(text).expect("valid Python")
}
