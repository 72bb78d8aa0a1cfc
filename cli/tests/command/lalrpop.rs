//! Imports from LALRPOP, compiled and run.

use crate::import::run_with;
use crate::support::{Scratch, assert_has, run, sample};

#[test]
fn each_feature_keeps_its_meaning() {
    let text = run(["import", &sample("every.lalrpop")]).ok();
    assert_has(&text, &["// Blanks.", "// Levels, each", "Line 82: `!` is now `error`"]);
    run_with(
        &text,
        r##"let (mut calls, mut errors) = (Vec::new(), Vec::new());
        let mut p = EveryParser { scale: 1, calls: &mut calls, errors: &mut errors, input: "a  b" };
        for (input, value) in [("2^3^2", 512), ("--2^2", 4), ("9-4-3/2", 1), ("1 < 2 # no", 1)] {
            assert_eq!(p.parse_expr(input), Ok(value));
        }
        assert!(p.parse_expr("1 < 2 < 3").is_err() && p.parse_expr("2^-1").is_err());
        let user = |text: &str| sentential::ErrorKind::User(text.to_owned());
        assert_eq!(p.parse_expr("7 / 0").unwrap_err().into_kind(), user("7 / 0"));
        assert_eq!(p.parse_expr("99999999999999999999").unwrap_err().into_kind(), user("too big"));
        assert_eq!(p.parse_marks("!;!"), Ok(vec!["!", "!"]));
        assert_eq!(p.parse_pairs("LeT a = b2"), Ok(vec![("a", "=", "b2")]));
        assert_eq!((p.parse_swapped("1:2"), p.parse_range("1..2")), (Ok((2, 1)), Ok(1..2)));
        assert_eq!((p.parse_half("18"), p.parse_half("3")), (Ok(Some(4)), Ok(None)));
        assert_eq!(p.parse_places(" if  a bc "), Ok(vec![1, 3, 5, 6, 7, 9]));
        assert_eq!(p.parse_places("if ! a"), Ok(vec![0, 2, 3, 6]));
        assert_eq!(p.parse_source("a  b"), Ok("a  b"));
        assert_eq!(["5", "?", "!", ";"].map(|it| p.parse_strict(it).is_ok()), [true, false, false, true]);
        assert_eq!(["5", "?", "!", ";"].map(|it| p.parse_loose(it).is_ok()), [true, true, true, false]);
        assert_eq!(p.recover_lines("1; 2 2; 3;").value, Some(vec![Some(1), None, Some(3)]));
        p.scale = 10;
        assert_eq!(p.parse_expr("f(1, 2,)"), Ok(30));
        assert_eq!(calls, ["", "f by 10"]);
        assert_eq!(errors, [(3..6).into()]);"##,
    );
}

#[test]
fn external_tokens_give_their_values() {
    let grammar = r#"
        grammar<'input, N>(sign: &dyn Fn(N) -> N, count: Count<'_>) where N: Copy;
        pub Sum: (Tok<'input, N>, Vec<N>, u32) =
            <op:Op> <items:Item+> <end:@R> => { *count += 1; (<>) };
        Op = { "+", Minus };
        Item: N = { "number", Pair => sign(<>.1) };
        extern {
            type Location = u32;
            type Error = char;
            enum Tok<'input, N> {
                "+" => Tok::Plus,
                Minus => Tok::Minus,
                "number" => Tok::Number(<N>),
                Pair => Tok::Pair { name: <&'input str>, value: <N> },
            }
        }"#;
    let text = run(["import", &Scratch::new().file("sum.lalrpop", grammar)]).ok();
    assert_has(&text, &["Define `fn to_location(offset: usize) -> u32`"]);
    let items = "#[derive(Debug, PartialEq)]
        pub enum Tok<'a, N> { Plus, Minus, Number(N), Pair { name: &'a str, value: N } }
        type Count<'a> = &'a mut u8;
        fn to_location(offset: usize) -> u32 { offset as u32 }";
    run_with(
        &(text + items),
        r#"let mut p = SumParser { sign: &|n: i8| -n, count: &mut 0 };
        let tokens = [Tok::Minus, Tok::Number(1), Tok::Pair { name: "", value: 2 }];
        let tokens = tokens.into_iter().zip(0..).map(|(token, at)| (Ok(token), at..at + 1));
        assert_eq!((p.parse_sum(tokens), *p.count), (Ok((Tok::Minus, vec![1, -2], 3)), 1));
        let error = p.parse_sum([(Err('x'), 0..1)]).unwrap_err();
        assert_eq!(error.into_kind(), sentential::ErrorKind::User('x'));"#,
    );
}

#[test]
fn a_name_may_be_in_backquotes() {
    let grammar = r##"grammar; // It's a ` here.
        pub `All (of it)`: u8 = <a:`é+`>`é*` "`" <b:`B`> => a + b + '`' as u8;
        `é+`: u8 = r#"["`]"# => 1;
        `é*` = "y"*;
        B: u8 = "b" => 2;"##;
    let text = run(["import", &Scratch::new().file("a.lalrpop", grammar)]).ok();
    let rules = ["rule é_plus -> u8", "rule é_star -> Vec<&'input str>", "rule b -> u8"];
    assert_has(&text, &rules);
    assert_has(&text, &[r#"a:é_plus é_star "`" b:b => a + b + '`' as u8"#]);
    assert!(!text.contains("does not compile"), "{text}");
}

#[test]
fn what_does_not_carry_over_is_reported_with_its_line() {
    let grammar = r#"use lalrpop_util::ParseError;
        #[LALR] grammar;
        pub E: () = { "x",
            E "+" E };
        pub A: () = r"^a";
        pub B: () = "b" =>? Err(ParseError::InvalidToken { location: 0 });
        pub C: usize = <l:@L> "c"* => l;
        Unused<M> = "d" if M == "d";
        pub D: () = "d" => report(ErrorRecovery { error: ParseError::User { error: 0 } });"#;
    let ran = run(["import", &Scratch::new().file("a.lalrpop", grammar)]);
    let notes = [
        (2, "`#[LALR]` is left out"),
        (4, "This does not compile yet"),
        (5, "This does not compile yet"),
        (6, "This still refers to `lalrpop_util`"),
        (7, "Where these symbols match nothing"),
        (8, "`Unused` is left out"),
    ];
    for (line, note) in notes {
        assert_has(&ran.err, &[&format!("a.lalrpop:{line}: {note}")]);
        let lines = if line == 6 { "Lines 6, 9".to_owned() } else { format!("Line {line}") };
        assert_has(&ran.out, &[&format!("{lines}: {note}")]);
    }
    ran.ok();
}

#[test]
fn mistakes_are_reported_at_their_place() {
    let scratch = Scratch::new();
    let deep = format!("A = {}B{};", "(".repeat(10_000), ")".repeat(10_000));
    let tall = format!("A = {}B{}", "(".repeat(60), format!("{})", "?".repeat(4)).repeat(60));
    for (text, place, message) in [
        ("A = \"a\"", "2:8", "expected `;`"),
        ("A = { \"a\" ", "2:5", "not made of Rust tokens"),
        ("A = B;", "2:5", "`B`, which is not defined"),
        ("A = M; M<T> = T;", "2:5", "`M` takes 1 argument"),
        ("A = \"a\" => 1;", "2:1", "`A` needs a type"),
        ("A = A;", "2:1", "`A` needs a type"),
        ("A = \"a\" if T == \"b\";", "2:12", "a parameter of this macro"),
        ("A = M<A>; M<T> = T if T ~~ \"b\";", "2:5", "needs a literal"),
        ("A = { \"a\", #[precedence(level=\"1\")] \"b\" };", "2:7", "needs a `#[precedence]`"),
        ("match { A }", "2:9", "a literal, a regex or `_`"),
        (&deep, "2:70", "more than 64 deep"),
        (&tall, "2:", "more than 64 deep"),
    ] {
        let file = scratch.file("bad.lalrpop", format!("grammar;\n{text}"));
        run(["import", &file]).fails(1, &[&format!("bad.lalrpop:{place}"), message]);
    }
    run(["check", &sample("every.lalrpop")]).fails(2, &["only `import` reads"]);
}
