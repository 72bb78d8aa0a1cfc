//! The shape and the spans of the Lua example's tree.

use crate::lua::grammar::Lua;
use crate::lua::lexical::source_text;
use crate::lua::tree::{Expr, ExprKind, StatKind};

fn statements(text: &str) -> Vec<&str> {
    Lua.parse_block(text).unwrap().0.iter().map(|stat| &text[stat.span.clone()]).collect()
}

/// The expression with each operation in parentheses, cut from the text by its spans.
fn grouped(expr: &Expr<'_>, text: &str) -> String {
    match &expr.kind {
        ExprKind::Binary(left, _, right) => {
            let operator = &text[left.span.end..right.span.start];
            format!("({}{operator}{})", grouped(left, text), grouped(right, text))
        }
        ExprKind::Unary(_, operand) => {
            format!("({}{})", &text[expr.span.start..operand.span.start], grouped(operand, text))
        }
        _ => text[expr.span.clone()].to_owned(),
    }
}

#[test]
fn operators_group_as_the_manual_says() {
    for expected in [
        "(a or (b and (c<(d|(e~(f&(g<<(h..(i+(j*(-(k^l))))))))))))",
        "((((((((((((#(a^b))%c)-d)..e)>>f)&g)~h)|i)==j) and k) or l) or m)",
        "((a-b)-c)",
        "(a..(b..c))",
        "(a^(b^c))",
        "((a^(-b))//c)",
        "((not a)==b.c[d]:e'f')",
    ] {
        let text = format!("return {}", expected.replace(['(', ')'], ""));
        let block = Lua.parse_block(&text).unwrap();
        let StatKind::Return(values) = &block.0[0].kind else { panic!("{block:?}") };
        assert_eq!(grouped(&values[0], &text), expected);
    }
}

#[test]
fn a_parenthesis_continues_a_call_where_it_can() {
    assert_eq!(statements("a = b\n(f)()"), ["a = b\n(f)()"]);
    assert_eq!(statements("f()\n(g)()"), ["f()\n(g)()"]);
    assert_eq!(statements("f();(g)()"), ["f()", ";", "(g)()"]);
    assert_eq!(statements("a = 1\n(f)()"), ["a = 1", "(f)()"]);
}

#[test]
fn spans_leave_out_blanks_and_comments() {
    let text = " local a --[=[ ]] ]=] do end -- b\n return  ";
    assert_eq!(statements(text), ["local a", "do end", "return"]);
}

#[test]
fn spans_index_the_bytes_of_a_file_that_is_not_utf8() {
    let bytes = b"#!\xE9\nf'\xE9\xE2\x82' g()";
    let text = source_text(bytes);
    let block = Lua.parse_block(&text).unwrap();
    assert_eq!(&bytes[block.0[0].span.clone()], b"f'\xE9\xE2\x82'");
}

#[test]
fn deep_trees_are_built_and_dropped_on_a_small_stack() {
    const DEPTH: usize = 20_000;
    const STACK_BYTES: usize = 512 << 10;
    let nests = [
        ("x = ", "(", "1", ")"),
        ("x = ", "{a = {[", "1", "] = 1}}"),
        ("x = ", "-a..", "1", ""),
        ("x = ", "", "1", "+1"),
        ("x = ", "f(", "1", ")"),
        ("a", "", ".b", "[1].c()"),
        ("", "return function() ", "", " end"),
        ("", "do while a do repeat ", "", " until a end end"),
        ("", "if a then if b then else ", "", " end end"),
        ("", "for a = 1, 2 do for b in c do ", "", " end end"),
        ("", "function f() local function g() ", "", " end end"),
    ];
    let check = move || {
        for (start, open, middle, close) in nests {
            let text = [start, &open.repeat(DEPTH), middle, &close.repeat(DEPTH)].concat();
            assert!(Lua.parse_block(&text).is_ok(), "{open}{close}");
            assert!(Lua.parse_block(&(text + " end")).is_err(), "{open}{close}");
        }
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(check).unwrap().join().unwrap();
}
