//! One mistake gives one error, and two give two.

use sentential::{Repair, grammar};
use sentential_tests::random::Rng;

crate::for_each_back_end! {
    parser! {
        struct Functions;
        skip r"\s+";
        token NAME = r"[a-z]";
        pub rule all -> Vec<(&'input str, Vec<bool>)> { ("fn" NAME "{" statement* "}")* }
        rule statement -> bool {
            NAME "=" NAME ";" => true,
            "{" statement* "}" => true,
            "if" NAME "then" statement* ("else" statement*)? "end" => true,
            error ";" => false,
        }
    }

    #[test]
    fn an_error_arm_stops_at_the_closer_of_a_construct_around_it() {
        let recovered = Functions.recover_all("fn f { a = b } fn g { c = d; }");
        assert_eq!(recovered.value.unwrap(), [("f", vec![true]), ("g", vec![true])]);
        let [error] = &recovered.errors[..] else { panic!() };
        assert_eq!(error.repairs(), [Repair::Insert { token: "`;`", at: 12 }]);
        for input in ["fn f { if a then b = c else d = e; end }", "fn f { if a then b = c end d = e; }"] {
            let repairs: Vec<_> = Functions.recover_all(input).errors.iter().map(|it| it.repairs().to_vec()).collect();
            assert_eq!(repairs, [[Repair::Insert { token: "`;`", at: 22 }]], "{input}");
        }
    }

    #[test]
    fn an_error_arm_skips_constructs_within_it() {
        let recovered = Functions.recover_all("fn f { a = = { b = c; } d = e; f = g; }");
        assert_eq!(recovered.value.unwrap(), [("f", vec![false, true])]);
        let recovered = Functions.recover_all("fn f { a = { b } c; d = e; }");
        assert_eq!(recovered.value.unwrap(), [("f", vec![false, true])]);
    }

    parser! {
        #[derive(Default)]
        struct Blocks { names: Vec<usize> }
        skip r"\s+";
        token NAME = r"[a-z]";
        pub rule block -> usize { all:statement* ("return" NAME)? => all.len() }
        pub rule statements { statement* }
        rule statement { "do" block "end", "let" name "=" name }
        rule name { @at NAME => self.names.push(at.start) }
    }

    #[test]
    fn a_stray_closer_that_shows_late_is_one_error() {
        let input = format!("do do end end return a end {}", "let a = b ".repeat(50));
        let recovered = Blocks::default().recover_block(&input);
        assert_eq!(recovered.errors.len(), 1);
        assert!(recovered.value.unwrap() > 50);
    }

    #[test]
    fn mistakes_in_neighbouring_statements_stay_apart() {
        let recovered = Blocks::default().recover_block("let a b let c = = d do let = e let f = g");
        assert_eq!(recovered.errors.len(), 4, "{:?}", recovered.errors);
    }

    #[test]
    fn junk_does_not_hide_the_mistakes_after_it() {
        let input = format!("{}{}", "@ ".repeat(200), "let a = b let c = d let e f ".repeat(100));
        let errors = Blocks::default().recover_block(&input).errors;
        assert_eq!(errors.iter().filter(|error| error.span().start > 400).count(), 100);
    }

    parser! {
        #[derive(Default)]
        struct Values { seen: Vec<u8> }
        skip r"\s+";
        token NUM = r"[0-9]";
        pub rule value -> String {
            text:NUM => text.into(),
            "[" all:value ** "," "]" => format!("[{}]", all.join(",")),
        }
        pub rule functions { ("fn" block)* }
        rule block { "{" statement* "}" }
        rule statement { text:NUM ";" => self.seen.push(text.as_bytes()[0] - b'0'), "if" block ("else" block)? }
    }

    #[test]
    fn a_repair_keeps_what_was_right_and_hides_no_second_mistake() {
        for (input, value, count) in [
            ("[1, 2, [3, 4 [5", "[1,2,[3,4,[5]]]", 1),
            ("[1 1, 2, 3, 4, 5]]", "[1,1,2,3,4,5]", 2),
            ("[[$], 2, $, 3]", "[[],2,3]", 2),
        ] {
            let recovered = Values::default().recover_value(input);
            assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (value.into(), count), "{input}");
        }
    }

    #[test]
    fn an_extra_closer_is_shown_and_no_statement_runs_again() {
        let (input, mut values) = ("fn { 5; if { } } else { 6; } }", Values::default());
        let recovered = values.recover_functions(input);
        // The function is opened again, with a placeholder for its first statement.
        assert_eq!((recovered.errors.len(), values.seen), (1, vec![5, 0, 6]));
        assert!(recovered.render("f", input).to_string().ends_with("- extra `}`, here or earlier"));
    }

    #[test]
    fn garbage_is_few_errors_and_what_follows_it_is_read() {
        let (mut rng, pieces) = (Rng::new(1), ["let ", "= ", "a ", "$ ", "end ", "= = = "]);
        let garbage: String = (0..5_000).map(|_| rng.pick(&pieces)).collect();
        let input = format!("{garbage}{0}let a b {0}", "let a = b ".repeat(20));
        let mut blocks = Blocks::default();
        let errors = blocks.recover_statements(&input).errors;
        let later = errors.iter().filter_map(|it| it.span().start.checked_sub(garbage.len() + 10));
        assert_eq!((errors.len() < 300, later.min()), (true, Some(196)));
        assert_eq!(blocks.names.iter().filter(|&&at| at >= garbage.len() + 10).count(), 80);
    }
}

#[test]
fn a_bracket_is_closed_before_its_error_and_no_action_runs_twice() {
    grammar! {
        #[derive(Default)]
        struct Lines { seen: Vec<String> }
        layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT, brackets = ["(" ")"] }
        skip " ";
        #[placeholder = "z"]
        token NAME: () = text:r"[a-z]" => self.seen.push(text.into());
        pub rule all -> usize { all:line* => all.len() }
        rule line { expr NEWLINE, "if" expr block ("else" block)? }
        rule block { ":" NEWLINE INDENT line+ DEDENT }
        rule expr { atom, atom "if" atom "else" expr }
        rule atom { NAME, "(" expr ")" }
    }
    let input = "a\n(b\nif c:\n  d\n  d\nelse:\n  e\nf\n";
    let mut lines = Lines::default();
    let recovered = lines.recover_all(input);
    assert_eq!((recovered.value, lines.seen.concat()), (Some(4), "abczzddef".into()));
    let [error] = &recovered.errors[..] else { panic!("{:?}", recovered.errors) };
    assert_eq!(error.to_string(), "unexpected `:`, expected `else`; missing `)` before it");
    assert!(error.render("f", input).to_string().ends_with("2 | (b\n  |   - missing `)`"));
}
