//! `Display`, `render` and the `miette` feature.

use sentential::Error;
use sentential_tests::random::Rng;

sentential::grammar! {
    struct Words;
    type Error = String;
    skip r"\s+";
    #[name = "word"]
    token WORD = r"[\p{L}\p{M}😀]+";
    token QUOTED = r"'[^']*'";
    pub rule words { (WORD | "(" WORD ")" | "!" refused)* }
    rule refused { text:QUOTED => Err(format!("refused {text}"))? }
    pub rule command { "set" value ("," | ";") }
    #[name = "value"]
    rule value { WORD, QUOTED, "(" value ")" }
    pub rule digit { "0", "1", "2", "3", "4", "5", "6", "7", "8", "9" }
}

fn rendered(source: &str) -> String {
    Words.parse_words(source).unwrap_err().render("in.txt", source).to_string()
}

/// The position, the excerpt and the underline.
fn excerpt(source: &str) -> [String; 3] {
    let text = rendered(source);
    let lines: Vec<&str> = text.lines().collect();
    let after_bar = |line: &str| line.split_once('|').unwrap().1.to_owned();
    [lines[1].split_once(':').unwrap().1.to_owned(), after_bar(lines[3]), after_bar(lines[4])]
}

#[test]
fn an_error_is_one_pointer_and_fits_any_error_handling() {
    assert_eq!(size_of::<Result<(), Error<String>>>(), size_of::<usize>());
    let boxed: Box<dyn std::error::Error + Send + Sync> =
        Words.parse_words(")").unwrap_err().into();
    assert_eq!(boxed.to_string(), "unexpected `)`, expected word, `(`, `!` or end of input");
}

#[test]
fn names_of_rules_and_counts_keep_messages_short() {
    let error = Words.parse_command("set ;").unwrap_err();
    assert_eq!(error.to_string(), "unexpected `;`, expected value");
    assert_eq!(error.expected(), ["word", "QUOTED", "`(`"]);
    let error = Words.parse_digit("").unwrap_err();
    let listed = "`0`, `1`, `2`, `3`, `4`, `5`, `6` or one of 3 more";
    assert_eq!(error.to_string(), format!("unexpected end of input, expected {listed}"));
    let error = Words.parse_command(&format!("set a '\n{}'", "é".repeat(99))).unwrap_err();
    let quoted = format!("`'\\n{}...`", "é".repeat(30));
    assert_eq!(error.to_string(), format!("unexpected {quoted}, expected `,` or `;`"));
}

#[test]
fn the_whole_layout() {
    let lines = [
        "error: unexpected `three`, expected `)`",
        "  --> in.txt:10:10",
        "   |",
        "10 | one (two three) four",
        "   |          ^^^^^",
    ];
    assert_eq!(rendered(&("\n".repeat(9) + "one (two three) four\nfive")), lines.join("\n"));
}

#[test]
fn the_underline_sits_under_the_token() {
    for (source, wanted) in [
        ("a\r\nb )\r\nc", ["2:3", " b )", "   ^"]),
        ("a\rb )\rc", ["2:3", " b )", "   ^"]),
        ("a\r\r\n\n\rb )", ["5:3", " b )", "   ^"]),
        ("(a\r", ["2:1", "", " ^"]),
        ("\ta\t)", ["1:4", "     a    )", "          ^"]),
        ("(漢字 😀é)", ["1:5", " (漢字 😀é)", "       ^^^"]),
        ("e\u{301} )", ["1:4", " e\u{301} )", "   ^"]),
        ("\u{feff}a )", ["1:3", " a )", "   ^"]),
        ("\u{feff})", ["1:1", " )", " ^"]),
        ("(a", ["1:3", " (a", "   ^"]),
        ("(a\r\n", ["2:1", "", " ^"]),
        ("a 'b\nc' d", ["1:3", " a 'b", "   ^^"]),
        ("a\u{b}\u{1b}[0m", ["1:3", r" a\u{b}\u{1b}[0m", "       ^^^^^^^"]),
        ("a \u{202e} b", ["1:3", r" a \u{202e} b", "   ^^^^^^^^"]),
    ] {
        assert_eq!(excerpt(source), wanted, "{source:?}");
    }
}

#[test]
fn an_actions_message_cannot_smuggle_control_characters() {
    assert!(rendered("! '\u{1b}'").starts_with(r"error: refused '\u{1b}'"));
}

#[test]
fn a_files_name_cannot_smuggle_control_characters() {
    let shown = Words.parse_words("(\na").unwrap_err().render("n\x1b[31m\n", "(\na").to_string();
    assert_eq!(shown.matches(r" n\u{1b}[31m\n:").count(), 2, "{shown}");
}

#[test]
fn every_kind_of_line_break_gives_the_same_report() {
    let source = "(a\nb)\n\n(c d)\n(e";
    let report = |source: &str| {
        let (first, all) = (Words.parse_words(source).unwrap_err(), Words.recover_words(source));
        let rendered = [first.render("f", source).to_string(), all.render("f", source).to_string()];
        (rendered, Vec::from_iter(all.errors.iter().map(|error| error.line_column(source))))
    };
    assert_eq!(report(source).1, [(2, 1), (4, 4), (5, 3)]);
    for line_break in ["\r", "\r\n"] {
        assert_eq!(report(&source.replace('\n', line_break)), report(source));
    }
}

#[test]
fn a_huge_line_is_cut_around_the_error() {
    let half = "a".repeat(5_000_000);
    let [position, text, underline] = excerpt(&format!("{half}){half}"));
    assert_eq!(position, "1:5000001");
    assert_eq!(text, format!(" ...{}){}...", &half[..60], &half[..59]));
    assert_eq!(underline.find('^'), text.find(')'));
}

#[test]
fn the_wrong_source_does_not_panic() {
    let mut rng = Rng::new(3);
    let text = |rng: &mut Rng| -> String {
        let pieces = ["\u{feff}", "漢", "\r", "\n", "(", "a", "'", "\u{301}", "\t"];
        (0..rng.below(8)).map(|_| rng.pick(&pieces)).collect()
    };
    for _ in 0..2000 {
        for error in Words.recover_words(&text(&mut rng)).errors {
            assert!(error.render("f", &text(&mut rng)).to_string().contains('^'));
        }
    }
}

#[test]
fn miette_gets_the_span_and_the_repairs() {
    let error = Words.recover_words("(a b c d").errors.remove(0);
    let labels = miette::Diagnostic::labels(&error).unwrap();
    let labels: Vec<_> =
        labels.map(|l| (l.offset(), l.len(), l.label().unwrap().to_owned())).collect();
    let wanted = [(3, 1, "unexpected token"), (0, 1, "opened here"), (2, 0, "missing `)`")];
    assert_eq!(labels, wanted.map(|(offset, length, text)| (offset, length, text.to_owned())));
}

#[test]
fn the_caret_follows_emoji_and_recent_characters() {
    for wide in ["❤\u{fe0f}", "👍🏽", "👨\u{200d}👩\u{200d}👧", "\u{1faf7}", "\u{31350}"]
    {
        sentential::grammar! { struct Text; pub rule all { r"[^!]+" } }
        let source = format!("{wide}!");
        let shown = Text.parse_all(&source).unwrap_err().render("f", &source).to_string();
        assert_eq!(shown.lines().last(), Some("  |   ^"), "{wide}");
    }
}

#[test]
fn a_declared_literal_is_shown_as_written_and_listed_by_its_name() {
    sentential::grammar! {
        struct Block;
        #[pop] token RB = "}";
        #[soft] token GET = "get";
        #[name = "comma"] token COMMA = ",";
        token QUOTED = "'" .. "'";
        pub rule block { "{" (GET | COMMA | QUOTED)? RB }
    }
    let error = &Block.recover_block("{").errors[0];
    assert_eq!(
        error.to_string(),
        "unexpected end of input, expected comma, `}`, `get` or QUOTED; missing `}`"
    );
    assert_eq!(error.expected(), ["RB", "GET", "comma", "QUOTED"]);
    assert_eq!(error.repairs(), [sentential::Repair::Insert { token: "RB", at: 1 }]);
    assert_eq!(
        miette::Diagnostic::labels(error).unwrap().last().unwrap().label(),
        Some("missing `}`")
    );
}

#[test]
fn a_token_with_several_literals_is_shown_as_the_first() {
    sentential::grammar! {
        struct Digraphs;
        skip " ";
        token OPEN = "{" | "<%";
        token CLOSE = "}" | "%>";
        token NUMBER = "inf" | r"[0-9]+";
        pub rule item { "struct" "{" NUMBER? "}" }
    }
    let error = Digraphs.parse_item("struct %>").unwrap_err();
    assert_eq!(error.to_string(), "unexpected `%>`, expected `{`");
    let error = &Digraphs.recover_item("struct <%").errors[0];
    assert_eq!(error.to_string(), "unexpected end of input, expected `}` or NUMBER; missing `}`");
    assert_eq!(error.expected(), ["CLOSE", "NUMBER"]);
    assert_eq!(error.repairs(), [sentential::Repair::Insert { token: "CLOSE", at: 9 }]);
    assert_eq!(error.opener(), Some((7..9).into()));
}

fn message(result: Result<(), Error>) -> String {
    result.unwrap_err().to_string()
}

crate::for_each_back_end! {
    parser! {
        struct Statements;
        token NAME = r"[a-z]";
        token NUM = r"[0-9]+";
        pub rule script { statement* last? }
        rule statement { "+" ";" }
        rule last { expr "." }
        rule expr { "new", "this", "null", NUM, NAME arguments? }
        rule arguments { "(" expr ** "," ")" }
    }

    #[test]
    fn what_follows_a_list_of_statements_is_no_operator() {
        let message = |input| message(Statements.parse_script(input));
        assert_eq!(message("f("), "unexpected end of input, expected `)`, NAME, NUM, `new`, `this` or `null`");
        assert!(!message("+;;").contains("operator"), "{}", message("+;;"));
    }

    parser! {
        struct Applications;
        skip " ";
        token NAME = r"[a-z]";
        pub rule sum { application (("+" | "-" | "*" | "/") application)* }
        rule application { atom atom* }
        rule atom { NAME, "0", "1", "2", "(" sum? ")" }
    }

    #[test]
    fn an_argument_without_brackets_is_no_operator() {
        let message = |input| message(Applications.parse_sum(input));
        assert_eq!(message("("), "unexpected end of input, expected `)`, NAME, `0`, `1`, `2` or `(`");
        assert_eq!(message("(f"), "unexpected end of input, expected `)`, NAME, `0`, `1`, `2`, `(` or an operator");
    }
}

sentential::grammar! {
    struct Tagged;
    pub rule list { "[" expr? "]" }
    #[name = "expression"]
    rule expr { expr "+" term, term }
    rule term { literal, "f", term literal }
    rule literal { "0", "1", "2", "3" }
}

#[test]
fn a_token_that_both_starts_and_extends_an_operand_is_no_operator_at_the_start() {
    let message = Tagged.parse_list("[").unwrap_err().to_string();
    assert_eq!(message, "unexpected end of input, expected `]` or expression");
}
