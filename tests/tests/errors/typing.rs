//! Half-typed text is read as a person reads it.

#![allow(dead_code, reason = "most entry points are only recovered from")]

use sentential::tree::{Event, Tree};
use sentential::{Repair, grammar};
use sentential_tests::random::Rng;
use std::fmt::Debug;

/// The text with brackets around each node of these kinds, `_` for a missing token, and `!` in front
/// of what is dropped. White space is left out.
fn sketch<N: Copy + Debug, T: Copy>(tree: &Tree<N, T>, kinds: &[&str]) -> String {
    let is_shown = |kind: N| kinds.contains(&format!("{kind:?}").as_str());
    let mut words = Vec::new();
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) if format!("{:?}", node.kind()) == "Error" => words.push("!"),
            Event::Enter(node) if is_shown(node.kind()) => words.push("["),
            Event::Leave(node) if is_shown(node.kind()) => words.push("]"),
            Event::Token(token) if token.is_missing() => words.push("_"),
            Event::Token(token) if !token.is_trivia() && !token.text().trim().is_empty() => {
                words.push(token.text());
            }
            _ => {}
        }
    }
    words.join(" ").replace("[ ", "[").replace(" ]", "]").replace("! ", "!")
}

/// Well-indented statements, of which the first at the top is an `if`.
fn write_statements(rng: &mut Rng, depth: usize, lines: &mut Vec<String>) {
    for index in 0..rng.below(4) + usize::from(depth == 0) {
        let choice = if depth + index == 0 {
            0
        } else if depth < 4 {
            rng.below(4)
        } else {
            3
        };
        let (first, last) = [("if a {", "}"), ("if b {", "}"), ("({", "});"), ("x;", "")][choice];
        lines.push("  ".repeat(depth) + first);
        if !last.is_empty() {
            write_statements(rng, depth + 1, lines);
            lines.push("  ".repeat(depth) + last);
        }
    }
}

fn closers_in(lines: &[String]) -> Vec<usize> {
    (0..lines.len()).filter(|&at| lines[at].contains('}')).collect()
}

macro_rules! for_lr_and_ll {
    ($($item:item)*) => {
        mod lr {
            use super::*;
            macro_rules! parser { ($name:ident $body:tt) => { with_algorithm!(ielr $name $body); } }
            $($item)*
        }
        mod ll {
            use super::*;
            macro_rules! parser { ($name:ident $body:tt) => { with_algorithm!(ll1 $name $body); } }
            $($item)*
        }
    };
}

macro_rules! with_algorithm {
    ($algorithm:ident $name:ident { $($body:tt)* }) => {
        grammar! { #[parser($algorithm, tree = syntax)] struct $name; $($body)* }
    };
}

for_lr_and_ll! {
    #[test]
    fn the_tree_closes_the_block_that_the_label_blames() {
        parser!(Braces {
            skip r"\s+";
            token NAME = r"[a-z]+";
            #[with_tree]
            pub rule file -> Vec<&'input str> { function* }
            rule function -> &'input str { "fn" name:NAME block => name }
            rule block { "{" statement* "}" }
            rule statement { NAME ";", "if" NAME block }
        });
        let text = "fn f {\n    if a {\n        x;\n    y;\n    z;\n}\nfn g {}\n";
        for text in [text.to_owned(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.replace("    ", "\t"), format!("\u{feff}{text}")] {
            let (recovered, tree) = Braces.recover_file_with_tree(&text);
            assert_eq!(sketch(&tree, &["Block"]), "fn f [{ if a [{ x ; _] y ; z ; }] fn g [{ }]");
            let [error] = tree.errors() else { panic!("{tree:?}") };
            assert_eq!(error.opener().unwrap().start, text.find("a {").unwrap() + 2);
            assert_eq!(error.repairs(), [Repair::Insert { token: "`}`", at: text.find("x;").unwrap() + 2 }]);
            assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!["f", "g"], 1));
        }
        for (text, wanted, errors) in [
            // Two closers are missing, and one error shows both.
            ("fn f {\n  if a {\n    x;\n  if b {\n    y;\n  z;\n}\nfn g {}", "fn f [{ if a [{ x ; _] if b [{ y ; _] z ; }] fn g [{ }]", 1),
            // Another mistake lies between the missing closer and its error.
            ("fn f {\n  if a {\n    x;\n  y y;\n  z;\n  w;\n}\nfn g {}", "fn f [{ if a [{ x ; _] y _ y ; z ; w ; }] fn g [{ }]", 2),
            // Another mistake comes just after the error.
            ("fn f {\n  if a {\n    x;\n  y;\n}\nfn g { z; z z; }", "fn f [{ if a [{ x ; _] y ; }] fn g [{ z ; z _ z ; }]", 2),
            // A header is cut short, and the lines after it are not its body.
            ("fn f {\n  if\n  if a {\n    x;\n  }\n}\nfn g {}", "fn f [{ if _ [_ _] if a [{ x ; }] }] fn g [{ }]", 1),
            // A header is cut short, and the lines after it are its body.
            ("fn f {\n  i\n    x;\n    y;\n  }\n  z;\n}\nfn g {}", "fn f [{ i _ _ _ [_ x ; y ; }] z ; }] fn g [{ }]", 1),
            // A text without indentation is not held to it.
            ("fn f {\nif a b {\nx;\n}\ny;\n}\nfn g {}", "fn f [{ if a !b [{ x ; }] y ; }] fn g [{ }]", 1),
        ] {
            let tree = Braces.tree_file(text);
            assert_eq!((sketch(&tree, &["Block"]).as_str(), tree.errors().len()), (wanted, errors));
        }
    }

    /// The oracle is the tree of the whole text.
    #[test]
    fn closers_that_are_left_out_are_missing_where_they_stood() {
        parser!(Blocks {
            skip r"\s+";
            token NAME = r"[a-z]+";
            pub rule file { statement* }
            rule statement { NAME ";", "if" NAME block, "(" block ")" ";" }
            rule block { "{" statement* "}" }
        });
        for seed in 0..2_000 {
            let (mut rng, mut lines) = (Rng::new(seed), Vec::new());
            write_statements(&mut rng, 0, &mut lines);
            let closers = Vec::from_iter((0..lines.len()).filter(|&at| lines[at].trim() == "}"));
            let left_out = [rng.pick(&closers), rng.pick(&closers)];
            let left_out = &left_out[..1 + rng.below(2)];
            let mut ordinals = closers_in(&lines).into_iter().map(|at| left_out.contains(&at));
            let whole = sketch(&Blocks.tree_file(&lines.join("\n")), &["Block"]);
            let wanted = whole.chars().map(|it| if it == '}' && ordinals.next().unwrap() { '_' } else { it });
            left_out.iter().for_each(|&at| lines[at].clear());
            let tree = Blocks.tree_file(&lines.join("\n"));
            assert_eq!(sketch(&tree, &["Block"]), String::from_iter(wanted), "{}", tree.text());
            assert!(tree.errors().len() <= left_out.len(), "{}", tree.text());
        }
    }

    #[test]
    fn definitions_keep_their_places_while_one_is_typed() {
        parser!(Lines {
            layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT, brackets = ["(" ")"] }
            skip r"[ \t]+";
            skip COMMENT = r"#[^\r\n]*";
            token NAME = r"[a-z]+";
            token TEXT = "'''" .. "'''";
            pub rule file { item* }
            rule item { #[node(Def)] "def" NAME ":" NEWLINE INDENT item+ DEDENT, #[node(Line)] value NEWLINE }
            rule value { NAME, TEXT, "(" value ++ "," ")" }
        });
        for (text, wanted, message) in [
            ("def f:\n    # to do\ndef g:\n    a\n", "[def f : _ _ _] [def g : a]", "missing an indented block"),
            ("def f\ndef g:\n    a\n", "[def f _ _ _ _] [def g : a]", "missing `:`"),
            ("def f:\n    (a,\n    b\ndef g:\n    c\n", "[def f : ( a , _ _ b] [def g : c]", "missing `)` before it"),
            ("def f:\n    a\n    b\n(c)\n    d\n    e\ndef g:\n    a\n", "[def f : a b ( c ) d e] [def g : a]", "a line is wrongly indented"),
            ("def f:\n    def g:\n        a\n\ndef h:\n        b\n\n    def i:\n        c\n", "[def f : [def g : a _] [def h : b] [def i : c]]", "a line is wrongly indented"),
            ("def f:\n      a\n    b\n    c\n\ndef g:\n    d\n", "[def f : _ a b c] [def g : d]", "a line is wrongly indented"),
            ("def f:\n    '''one\n    a\ndef g:\n    '''two words'''\n    b\n", "[def f : !'''one _ a] [def g : '''two words''' b]", "unclosed TEXT before it"),
            ("def f:\n    '''one\n    and two\n    a\ndef g:\n    b\n", "[def f : !''' one and two _ a] [def g : b]", "unclosed TEXT that starts"),
        ] {
            let tree = Lines.tree_file(text);
            let [error] = tree.errors() else { panic!("{tree:?}") };
            assert_eq!(sketch(&tree, &["Def"]), wanted, "{text}");
            assert!(error.to_string().contains(message), "{text}{error}");
            let second = format!("{text}def z:\n{}    y y\n", "    x\n".repeat(20));
            assert_eq!(Lines.tree_file(&second).errors().len(), 2, "{second}");
        }
        // The last line of `f` lies between its block and an `indent` that was skipped.
        let tree = Lines.tree_file("def f:\n    a\n    b\n          (c,\n    d)):\n        e\n\ndef g:\n    h\n");
        let found = sketch(&tree, &["Def"]);
        assert!(found.ends_with(" e] [def g : h]"), "{found}");
    }

    #[test]
    fn a_missing_name_is_supplied_before_a_keyword_is_dropped() {
        parser!(Query {
            skip " ";
            token NAME = r"[a-z]+";
            pub rule query { "select" column NAME? source? }
            rule column { NAME ++ "." }
            rule source { "from" NAME NAME? }
        });
        let tree = Query.tree_query("select u. from users u");
        assert_eq!(sketch(&tree, &["Column", "Source"]), "select [u . _] [from users u]");
    }
}

#[test]
fn a_string_in_a_mode_ends_with_its_line() {
    grammar! {
        struct Strings;
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[push(string)] token OPEN = "\"";
        #[pop] token END_HOLE = "}";
        #[mode(string)] token TEXT = r#"[^"$\n]+"#;
        #[mode(string)] #[push(default)] token HOLE = "${";
        #[mode(string)] #[pop] token CLOSE = "\"";
        pub rule file -> Vec<&'input str> { statement* }
        rule statement -> &'input str { name:NAME "=" value ";" => name }
        rule value { NAME, OPEN (TEXT | HOLE value "}")* CLOSE }
    }
    for first in ["a = \"hello;", "a = \"", "a = \"x ${y", "a = \"x ${\"y"] {
        for rest in ["b = c;\n", "b = \"c\";\n"] {
            let text = format!("{first}\n{}", rest.repeat(40));
            let recovered = Strings.recover_file(&text);
            assert_eq!(
                (recovered.errors.len(), recovered.value.unwrap().len()),
                (1, 41),
                "{first} {rest} {:?}",
                recovered.errors
            );
        }
    }
}

#[test]
fn a_misspelt_keyword_is_replaced_and_named() {
    grammar! {
        struct Queries;
        skip r"\s+";
        #[placeholder = "x"] token NAME = r"[a-zA-Z]+";
        pub rule query -> usize { "select" columns:(expr NAME?) ++ "," "from" NAME => columns.len() }
        pub rule script { (NAME "=" expr ";" | "return" expr ";")* }
        #[name = "expression"] rule expr { "true", "false", NAME, "(" expr ")" }
    }
    for word in ["selct", "selcet", "SELECT", "selectt", "selact"] {
        let text = format!("{word} a from t");
        let recovered = Queries.recover_query(&text);
        let [error] = &recovered.errors[..] else { panic!("{word}") };
        assert!(error.to_string().ends_with("; did you mean `select`?"), "{error}");
        assert!(error.repairs().contains(&Repair::Delete { span: (0..word.len()).into() }));
    }
    let errors = Queries.recover_script("a = b; retrun c; d = e;").errors;
    assert_eq!(
        Vec::from_iter(errors.iter().map(ToString::to_string)),
        ["unexpected `c`, expected `=`; did you mean `return`?"][..]
    );

    let error = &Queries.recover_query("select a, from t").errors[0];
    assert!(error.to_string().ends_with("; missing expression"), "{error}");
    assert_eq!(error.repairs(), [Repair::Insert { token: "NAME", at: 9 }]);
}

#[test]
fn a_missing_operand_is_a_name_and_no_keyword() {
    fn refuses(_: &str, _: sentential::Span) -> bool {
        false
    }
    grammar! {
        struct Assignment;
        #[soft] token ASYNC = "async" if refuses;
        token NAME = r"[a-z]+";
        pub rule statement { NAME ("." ("import" | NAME))? "=" (ASYNC | NAME) ";" }
    }
    for (text, at) in [("x=;", 2), ("x.=y;", 2)] {
        assert_eq!(
            Assignment.recover_statement(text).errors[0].repairs(),
            [Repair::Insert { token: "NAME", at }]
        );
    }
    let error = &Assignment.recover_statement("x=").errors[0];
    assert_eq!(error.repairs()[0], Repair::Insert { token: "NAME", at: 2 });
}

#[test]
fn a_skip_that_fails_beside_an_insertion_is_reported() {
    grammar! {
        struct Lines;
        type Error = String;
        layout { newline = NL }
        skip " ";
        skip text:r"#[^\r\n]*" => if text == "#!" { Err("bad comment".to_owned())? };
        token NAME = r"[a-z]";
        pub rule file { ("do" NAME NL)* }
    }
    for text in ["#!\na\n", "do#!\n"] {
        let errors = Lines.recover_file(text).errors;
        assert_eq!((errors.len(), errors[1].to_string()), (2, "bad comment".into()), "{text}");
    }
}
