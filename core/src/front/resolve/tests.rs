use super::read;
use crate::front::spec::{Input, Spec, TokenKind};

fn spec(items: &str) -> Spec {
    let resolved = read(format!("struct P; {items}").parse().unwrap());
    assert_eq!(resolved.diagnostics, []);
    resolved.spec.unwrap()
}

fn messages(grammar: &str) -> Vec<String> {
    let diagnostics = read(grammar.parse().unwrap()).diagnostics;
    diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
}

fn squeezed(code: &impl ToString) -> String {
    code.to_string().replace(' ', "")
}

/// Checks that `action`, and then `separator`, is all of one arm's action.
fn assert_action(action: &str, separator: &str) {
    for next in [r#""b""#, "a", r#"("b" "c")"#, r#"#[prefer(shift)] "b""#, r#"@at "b""#, "r#in"] {
        let spec = spec(&format!(
            r#"pub rule a {{ "a" => {action}{separator} {next} => (), r#in }} rule in {{ "i" }}"#
        ));
        let arms = &spec.rules[0].arms;
        assert_eq!(arms.len(), 3, "{action}");
        assert_eq!(squeezed(arms[0].action.as_ref().unwrap()), squeezed(&action));
    }
}

#[test]
fn an_action_ends_at_its_own_comma() {
    for action in [
        "f::<A, B>(x)",
        "<T as Into<(A, B)>>::into(x)",
        "<HashMap<A, B>>::new()",
        "f::<fn(A) -> B, Vec<Vec<C>>>()",
        "x as Foo<A, B>",
        "x as *const Foo<A, B> as usize <= y",
        "x as u8 * 2 < y",
        "a < b",
        "a << b",
        "a? < b",
        "a || b | c",
        "|a, b| a | b",
        "move |a: Foo<A, B>, b| -> Foo<A, B> { a }",
        "|| a",
        "for<'a, 'b> |a: &'a A, b: &'b B| a",
        "&raw const x",
        "&mut x",
        "return Err(e)",
        "Point { x, y }",
        "vec![a, b].len()",
        "{ a }.b(c)?",
        "1 + match a { _ => 1 } + 2",
        "a..=b",
        "'a'",
    ] {
        assert_action(action, ",");
    }
}

#[test]
fn the_comma_is_optional_after_a_block() {
    for action in [
        "{ a, b }",
        "match a { _ => 1 }",
        "match match a { _ => 1 } { _ => 2 }",
        "if a < b { 1 } else if c { 2 } else { 3 }",
        "if let A { a } | B { a } = b { 1 } else { 2 }",
        "for A { a } in b { }",
        "'outer: loop { break 'outer }",
        "const { 1 }",
    ] {
        assert_action(action, "");
        assert_action(action, ",");
    }
}

#[test]
fn a_half_typed_action_is_kept_and_ends_at_its_comma() {
    for action in
        ["name.", "Vec::", "f::<", "|a", "1 +", "|a, b| a.", "f::<A, B>(x).", "if a {} else"]
    {
        let spec = spec(&format!(r#"pub rule a {{ "a" => {action}, "b" => a > b }}"#));
        let arms = &spec.rules[0].arms;
        assert_eq!(arms.len(), 2);
        assert_eq!(squeezed(arms[0].action.as_ref().unwrap()), squeezed(&action));
    }
}

#[test]
fn operators_are_read_however_rust_glues_them() {
    let spec = spec(
        r#"pub rule a { t<"a"**?",">t<"a"++?",">t<"a"*?>t<t<"a"+>>t<"a" "b"|()>=>() }
           rule t<T> { T }"#,
    );
    let names: Vec<&str> = spec.rules[1..].iter().map(|rule| &*rule.name).collect();
    let expected = [
        r#"t<"a" **? ",">"#,
        r#"t<"a" ++? ",">"#,
        r#"t<("a"*)?>"#,
        r#"t<"a"+>"#,
        r#"t<t<"a"+>>"#,
        r#"t<("a" "b" | ())>"#,
    ];
    assert_eq!(names, expected);
}

#[test]
fn tokens_are_numbered_and_shared() {
    let spec = spec(
        r#"precedence HIGH; token IF = "if"; #[mode(other)] token END = "end";
           #[push(other)] skip "{";
           pub rule a { #[prec(HIGH)] "if" IF "end" END "\x65nd" r"x" r"x" error }"#,
    );
    let names: Vec<&str> = spec.tokens.iter().map(|token| &*token.name).collect();
    assert_eq!(names, ["end of input", "IF", "END", "\"end\"", "r\"x\"", "error", "HIGH"]);
    assert!(matches!(spec.tokens[6].kind, TokenKind::PrecedenceName));
}

#[test]
fn literals_that_differ_in_case_are_one_token_when_case_is_ignored() {
    let grammar = r#"#[parser(ignore_case)] struct P; pub rule a { "if" "IF" "σ" "ς" "Σ" "+" }"#;
    let spec = read(grammar.parse().unwrap()).spec.unwrap();
    let Input::Text { lexer, .. } = &spec.input else { panic!("no lexer") };
    assert_eq!(lexer.patterns.len(), 3);
    assert!(matches!(spec.tokens[1].kind, TokenKind::Text { fixed: None }));
    assert!(matches!(spec.tokens[3].kind, TokenKind::Text { fixed: Some(_) }));
}

#[test]
fn parameters_are_replaced_only_where_they_are_types() {
    let spec = spec(
        r#"pub rule a { t<n, n> t<n, n> } rule n -> u8 { "n" => 1 }
           rule t<T, item> -> (T, Vec<item>) {
               T => f(T::new(), Kind::T, x.T, |item| item, Vec::<item>::new())
           }"#,
    );
    assert_eq!(spec.rules.len(), 3);
    let instance = &spec.rules[2];
    assert_eq!(squeezed(instance.ty.as_ref().unwrap()), "(u8,Vec<u8>)");
    let action = squeezed(instance.arms[0].action.as_ref().unwrap());
    assert_eq!(action, "f(<u8>::new(),Kind::T,x.T,|item|item,Vec::<u8>::new())");
}

#[test]
fn templates_that_double_are_stopped() {
    let chain = |link: &dyn Fn(usize) -> String| {
        let links: String = (0..60).map(link).collect();
        format!(r#"struct P; pub rule a {{ t0<"x"> }} {links} rule t60<T> {{ T }}"#)
    };
    let pairs = format!(
        r#"struct P; pub rule a {{ {}"x"{} }} rule p<T> -> (T, T) {{ T T }}"#,
        "p<".repeat(50),
        ">".repeat(50)
    );
    for grammar in [
        chain(&|n| format!("rule t{n}<T> {{ t{}<(T T)> }}", n + 1)),
        chain(&|n| format!("rule t{n}<T> {{ t{}<T???> }}", n + 1)),
        chain(&|n| format!(r#"rule t{n}<T> {{ t{0}<(T "a")> t{0}<(T "b")> }}"#, n + 1)),
        pairs,
    ] {
        assert_eq!(messages(&grammar), ["this template expands too far"]);
    }
}

#[test]
fn deep_nesting_is_an_error_and_not_a_crash() {
    let deep =
        |open: &str, close: &str| format!("{}b{}", open.repeat(20_000), close.repeat(20_000));
    for grammar in [
        format!("struct P; pub rule b {{ {} }}", deep("(", ")")),
        format!("struct P; pub rule b {{ {} }}", deep("t<", ">")),
        format!("struct P; pub rule b {{ {} }}", deep("", "?")),
        format!("struct P; pub rule b {{ {} }}", deep("b ** (", ")")),
        format!("struct P; pub rule b -> {} {{ b }}", deep("&", "")),
        format!("struct P; pub rule b -> {} {{ b }}", deep("[", "]")),
        format!("struct P; pub rule b -> {} {{ b }}", deep("fn() -> ", "")),
        format!("struct P; pub rule b -> {} {{ b }}", deep("V<A, ", ">")),
        format!("struct P<T = {}>;", deep("(", ")")),
        format!("struct P<T> where {}: Copy;", deep("V<", ">")),
    ] {
        let messages = messages(&grammar);
        assert!(messages[0].contains("nested more than 64 deep"), "{messages:?}");
    }
}

/// Every grammar one token away from a valid one is read without a panic or a flood of errors.
#[test]
fn one_slip_gives_few_errors() {
    let grammar = r#"# [parser(lalr)] pub struct P < 'a > ( &'a() ) ; type Error = E ;
        skip r"\s" ; token N : i32 = t : r"1" => t . parse () ? ; left "+" ; precedence NEG ;
        pub rule e -> i32 { l : e "+" r @ at : e => l + r , # [prec(NEG)] "-" e , N ,
                            "[" v : list < e , "," > "]" => { v } ( "a" | "b" ) ? }
        rule list < T , S > -> Vec < T > { T ** S }"#;
    assert_eq!(messages(grammar), [""; 0]);
    let words: Vec<&str> = grammar.split_whitespace().collect();
    for index in 0..words.len() {
        for replacement in ["", ",", ";", "<", ">", "=>", "#", "@", ":", "x", "1", "()", "{}", "|"]
        {
            let mut words = words.clone();
            words[index] = replacement;
            let Ok(tokens) = words.join(" ").parse() else { continue };
            let diagnostics = read(tokens).diagnostics;
            assert!(diagnostics.len() <= 4, "{}\n{diagnostics:#?}", words.join(" "));
        }
    }
}

#[test]
fn a_long_action_ends_where_a_short_one_would() {
    let calls = ".map(|a, b| a).collect::<Result<A, B>>()".repeat(100);
    assert_action(&format!("x{calls}"), ",");
    assert_action(&format!("{}{{ 0 }}", "if x == 1 { 1 } else ".repeat(200)), "");
    for prefix in ["-", "&", "|| ", "a = ", "return "] {
        assert_action(&format!("{}x", prefix.repeat(2_000)), ",");
    }
    for prefix in ["<", "a as &", "if ", "match ", "|a: fn() -> ", "|a @ ", "a as dyn A<", ".."] {
        spec(&format!(r#"pub rule a {{ "a" => {} }}"#, prefix.repeat(2_000)));
    }
}

#[test]
fn a_half_typed_item_leaves_the_next_one_whole() {
    let items = [
        r#"pub rule half < T > -> Vec < T > { T }"#,
        r#"token HALF : Vec < u8 > = t : "h" .. "i" then f => t . parse :: < u8 > () + 1 ;"#,
        r#"type Error = Box < dyn E > ;"#,
        r#"skip "/*" .. "*/" ;"#,
        r#"precedence "h" HIGH ;"#,
    ];
    let followers = [
        r#"rule e -> i64 { "e" => 1 }"#,
        r#"pub rule e { "e" }"#,
        r#"#[inline] rule e { "e" }"#,
        r#"token e = "e";"#,
        r#"left "+"; rule e { "e" }"#,
        r#"skip " "; rule e { "e" }"#,
    ];
    for (item, follower) in items.iter().flat_map(|item| followers.map(|it| (item, it))) {
        let words: Vec<&str> = item.trim_start_matches("pub ").split(' ').collect();
        let is_unbalanced =
            |length: &usize| words[..*length].contains(&"{") != words[..*length].contains(&"}");
        for length in (1..words.len()).filter(|length| !is_unbalanced(length)) {
            let half = words[..length].join(" ");
            let grammar = format!(r#"struct P; {half} {follower} pub rule a {{ e "+" }}"#);
            let resolved = read(grammar.parse().unwrap());
            assert_eq!(resolved.diagnostics.len(), 1, "{grammar}\n{:#?}", resolved.diagnostics);
            let spec = resolved.spec.unwrap();
            let Input::Text { lexer, .. } = &spec.input else { panic!("no lexer") };
            let has_blank = lexer.patterns.iter().any(|pattern| pattern.name == r#"skip " ""#);
            assert_eq!(has_blank, follower.starts_with("skip"), "{grammar}");
            let plus = spec.tokens.iter().find(|token| token.name == r#""+""#).unwrap();
            assert_eq!(plus.precedence.is_some(), follower.starts_with("left"), "{grammar}");
        }
    }
}

#[test]
fn keywords_stay_free_as_names() {
    spec(
        r#"token left = "l"; token skip = "s"; left left skip; rule rule -> rule { left skip }
            token A: u8 = "a" => for token in rule { }; pub rule token { rule A }"#,
    );
}
