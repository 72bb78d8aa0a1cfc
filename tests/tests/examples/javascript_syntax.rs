//! The JavaScript example on cases whose answers are in the specification.

use crate::javascript::grammar::JavaScript;
use crate::javascript::grammar::syntax::{self, Binding, StatementListItem, Value};

/// The texts of a script's statements, with `|` between them.
fn statements(text: &str) -> String {
    let (checked, tree) = JavaScript::default().recover_script_with_tree(text);
    assert!(checked.errors.is_empty(), "{}", checked.render("", text));
    let body = syntax::Script::find(tree.root()).unwrap().body();
    Vec::from_iter(body.map(|it| it.node().text())).join("|")
}

#[test]
fn semicolons_are_inserted_only_where_nothing_else_goes_on() {
    for (text, wanted) in [
        ("a\n(b)", "a\n(b)"),
        ("a\n++\nb", "a|++\nb"),
        ("a\n/b/g", "a\n/b/g"),
        ("a /*\n*/ b", "a|b"),
        ("x => {}\n/b/g", "x => {}|/b/g"),
        ("async\nfunction f() {}", "async|function f() {}"),
        ("let\nx", "let\nx"),
        ("if (a) let\nx", "if (a) let|x"),
        ("do ; while (a) b", "do ; while (a)|b"),
        ("a: for (;;) break\na", "a: for (;;) break|a"),
    ] {
        assert_eq!(statements(text), wanted);
    }
}

#[test]
fn recent_syntax_is_accepted() {
    let module = "import a, * as b from 'c' with { type: 'json' }
        export { a as 'a b' }; export * as default from 'd'
        class C { static #x = 1n; static { this.#x ??= 2 } get
            y() { return #x in this } }
        for await (const { a = 1, ...r } of import('e', { with: {} },)) a?.[0]?.(r) ** 2
        async ({ a }, ...b) => await tag`\\u${/[[a]--b]/v}`";
    assert_eq!(JavaScript::default().parse_module(module), Ok(()));
}

#[test]
fn mistakes_get_their_own_messages() {
    for (text, wanted) in [
        ("throw\na", "same line"),
        ("(a)\n=> b", "same line"),
        ("a?.b = 1", "cannot assign"),
        ("[...a, b] = c", "cannot assign"),
        ("(a.b) => c", "a parameter must be"),
        ("f({ a = 1 })", "only a pattern"),
        ("a ?? b || c", "needs parentheses"),
        ("function f() { 'a'; 'use strict'; 01 }", "strict code"),
        ("class A { m() { with (a); } }", "strict code"),
        ("a\\u0020b", "cannot have this escape"),
    ] {
        let error = JavaScript::default().parse_script(text).unwrap_err().to_string();
        assert!(error.contains(wanted), "{text}: {error}");
    }
}

#[test]
fn statements_expressions_and_patterns_have_views() {
    let tree = JavaScript::default().tree_script("const { a, b: [c] = d } = f(1, ...g)");
    let first = syntax::Script::find(tree.root()).unwrap().body().next();
    let Some(StatementListItem::Variables(variables)) = first else { panic!("{tree:?}") };
    let declarator = variables.declarators().next().unwrap();
    let Some(Binding::ObjectPattern(pattern)) = declarator.target().and_then(Binding::cast) else {
        panic!("{tree:?}")
    };
    assert_eq!(
        Vec::from_iter(pattern.properties().map(|it| it.node().text())),
        ["a", "b: [c] = d"]
    );
    let Some(Value::Call(call)) = declarator.value() else { panic!("{tree:?}") };
    let arguments = call.arguments().unwrap().items();
    assert_eq!(Vec::from_iter(arguments.map(|it| it.node().text())), ["1", "...g"]);
}

/// Each brace pushes or pops a mode of the lexer, which recovery has to take back.
#[test]
fn an_unclosed_method_ends_where_its_indentation_does() {
    let tree =
        JavaScript::default().tree_script("class A {\n  f() {\n\n  g() {\n    `${a} `;\n  }\n}\n");
    let methods = tree.root().descendants().filter_map(syntax::Method::cast);
    let texts = Vec::from_iter(methods.map(|it| it.node().text()));
    assert_eq!((texts, tree.errors().len()), (vec!["f() {", "g() {\n    `${a} `;\n  }"], 1));
}
