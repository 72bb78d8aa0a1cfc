//! The `.y` and `.l` files of grmtools.

use crate::import::run_with;
use crate::support::{Scratch, assert_has, check, counts, run, sample};

#[test]
fn an_import_has_the_types_the_actions_and_the_lexer() {
    let text = run(["import", &sample("calculator.y")]).ok();
    assert_eq!(run(["import", &sample("calculator.l")]).ok(), text);
    assert_has(
        &text,
        &["Line 5: This declaration is left out", "Line 26: This import", "field `input`"],
    );
    run_with(
        &text,
        r#"let parser = |input| CalculatorParser { scale: 10, input };
        let input = "2 + /* \n */ 3 * (\" * \" + \"\") // 4";
        assert_eq!(parser(input).parse_expr(input), Ok(Ok(110)));
        assert_eq!(parser("").parse_expr(&"9".repeat(30)), Ok(Err(())));
        assert_eq!(parser("").parse_expr("1 + \n").unwrap_err().kind(), &sentential::ErrorKind::UnexpectedToken);
        let recovered = parser("").recover_expr("(1 + )");
        assert_eq!(recovered.value, Some(Err(())));
        assert!(recovered.errors[0].expected().contains(&"number"));"#,
    );
}

#[test]
fn a_grammar_is_read_without_its_lexer() {
    let scratch = Scratch::new();
    let typed = "%start Sum\n%%\nSum -> u32: Sum '+' 'NUM' { $1 + 1 } | 'NUM' { 1 } ;";
    let shared = "%actiontype u32\n%%\nSum: Sum '+' 'NUM' { $1 + 1 } | 'NUM' { 1 } ;";
    for text in [typed, shared] {
        let file = scratch.file("sum.y", text);
        assert_eq!(counts(&check(&file, &[])), [5, 0, 0]);
        run(["parse", &file, "NUM + NUM"]).ok();
    }
    let text = run(["import", &scratch.path("sum.y")]).ok();
    run_with(&text, r#"assert_eq!(SumParser.parse_sum("NUM + NUM"), Ok(2));"#);
}

#[test]
fn only_the_span_of_a_whole_token_needs_no_input() {
    let scratch = Scratch::new();
    let needs_input = |span: &str| {
        let text = format!("%%\nS -> &'input str: 'A' {{ $lexer.span_str({span}) }};");
        run(["import", &scratch.file("a.y", text)]).ok().contains("pub input")
    };
    assert_eq!(
        ["$span", "$1.unwrap().span()", "trim($span)"].map(needs_input),
        [false, false, true]
    );
}

#[test]
fn the_lexer_is_the_named_file_or_the_one_beside() {
    let scratch = Scratch::new();
    let file = scratch.file("a.y", "%token IF ID\n%%\ns: IF ID;");
    let flex = scratch.file("a.l", "%%\n[ ]+ ;\nif { return IF; }");
    assert_has(&run(["import", &file]).ok(), &[r#"token IF = "IF";"#]);
    run(["import", &file, &flex]).fails(1, &["a.l:3:1", "a name in quotes"]);
    let lexer = scratch.file("b.l", "%grmtools{case_insensitive}\n%%\n[0-9]+ 'ID'\n0 'IF'\nx\\b ;");
    let notes = ["Line 4 of b.l: An earlier regex hid", "Line 5 of b.l: This does not compile"];
    let text = run(["import", &file, &lexer]).ok();
    assert_has(&text, &notes);
    assert_has(&text, &[r#"token ID = r"[0-9]+";"#, r#"skip r"(?i)x\b";"#]);
    run(["import", &file, &lexer, "-o", &lexer]).fails(2, &["would replace"]);
}

/// The regex crate, which lrlex uses, says where each token ends.
#[test]
fn a_lazy_repeat_ends_where_it_did() {
    let scratch = Scratch::new();
    let grammar = scratch.file("a.y", "%%\nS -> (): 'A' { };");
    let pattern = |regex: &str| {
        scratch.file("a.l", format!("%%\n{regex} 'A'"));
        let text = run(["import", &grammar]).ok();
        let pattern = text.split_once("token A = ").unwrap().1.split_once(";\n").unwrap().0;
        (!text.contains("does not compile")).then(|| pattern.to_owned())
    };
    let longer = |texts: &Vec<String>| {
        Some(
            texts
                .iter()
                .flat_map(|it| "ab'\r\n".chars().map(move |c| format!("{it}{c}")))
                .collect(),
        )
    };
    let texts = std::iter::successors(Some(vec![String::new()]), longer).take(6).flatten();
    let texts = Vec::from_iter(texts);
    let regexes = r"'.+?' '[^b]*?' a+'(.*?)[b'] a.*?$ a.+?$ a[^\n]*$ a.*?\r?\n a.*?\n [ab]+?'b";
    for old in regexes.split(' ') {
        let new = pattern(old).unwrap_or_else(|| panic!("{old} is refused"));
        let new = regex::Regex::new(&format!("^(?:{})$", &new[2..new.len() - 1])).unwrap();
        let original = regex::Regex::new(&format!(r"(?sm)\A(?:{old})")).unwrap();
        for text in &texts {
            let longest = (0..=text.len()).rfind(|&end| new.is_match(&text[..end]));
            assert_eq!(longest, original.find(text).map(|it| it.end()), "{old} on {text:?}");
        }
    }
    for old in [r"/\*(.|\n)*?\*/", r"/\*[\s\S]*?\*/", r"/\*(.*?)\*/"] {
        assert_eq!(pattern(old).unwrap(), r#""/*" .. "*/""#);
    }
    for old in ["a[ab]*?$", "a.*$", "a+.*?ab", "'(ab|.)*?'"] {
        assert_eq!(pattern(old), None, "{old}");
    }
}
