//! Ten times the input takes about ten times the steps, for each feature and for broken input.
//!
//! A step is a move of the parser, made or only tried, or a byte that the lexer looks at.

use sentential_mixtures::interpret::Interpreter;

/// Searches for repairs share a budget that is there from the start, so only an upper bound holds.
const MAX_RATIO: usize = 12;
const UNITS: usize = 200;
const ONE_TOKEN: [&str; 2] = ["ielr", "ll1"];

/// Each input is its first part many times, its middle, and its last part as many times.
#[track_caller]
fn assert_linear(options: [&str; 2], items: &str, inputs: &[[&str; 3]]) {
    let inputs = inputs.iter().map(|&[before, middle, after]| ["", before, middle, after, ""]);
    assert_linear_between(options, items, &Vec::from_iter(inputs));
}

/// Each input is as for [`assert_linear`], between a start and an end that are not repeated.
#[track_caller]
fn assert_linear_between(options: [&str; 2], items: &str, inputs: &[[&str; 5]]) {
    for options in options {
        let source = format!("#[parser({options})] #[allow(unused)] struct P; {items}");
        let parser = Interpreter::new(&source).expect(&source);
        for input @ &[start, before, middle, after, end] in inputs {
            let text =
                |count| [start, &before.repeat(count), middle, &after.repeat(count), end].concat();
            let [short, long] = [UNITS, 10 * UNITS].map(|count| parser.steps(&text(count)));
            assert!(
                UNITS <= short && long <= MAX_RATIO * short,
                "{options}, {input:?}: {short}, {long}"
            );
        }
    }
}

#[test]
fn restrictions_gaps_implied_tokens_and_flags() {
    let items = r#"skip r"[ \n]"; token NAME = r"[a-z]"; #[implied(new_line, "}", end)] token AUTO; flag INNER;
                   pub rule all { statement* }
                   rule statement { "{" all<+INNER> "}", #[when(INNER)] "^", !"{" value (";" | AUTO) }
                   rule value { "{" "}", "a", NAME (#[joined] "[" value "]" | "." any<NAME>)? }"#;
    let inputs = [
        ["b[c]\n", "", ""],
        ["{b.a\n^", "", "}"],
        ["b[", "{}", "]"],
        ["b [c] ", "", ""],
        ["^b c", "", ""],
        ["{b[", "", ""],
        ["\n", "b", " "],
    ];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn lists_options_templates_and_inline_rules() {
    let items = r#"pub rule all { list<item>* } rule list<T> { "[" T **? "," "]" }
                   #[inline] rule item { "-"? ("a" | list<item>) }"#;
    let inputs = [
        ["[a,-a,]", "", ""],
        ["[", "a", "]"],
        ["[", "", ""],
        ["[aa]", "", ""],
        ["[-", "", "a]]"],
        ["$a", "", ""],
    ];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn precedence() {
    let items = r#"nonassoc "<"; left "+"; right "^"; precedence "-";
                   pub rule e { e "<" e, e "+" e, e "^" e, "-" e, "(" e ")", "1" }"#;
    let inputs = [
        ["1+", "1", ""],
        ["1^", "1", ""],
        ["-", "1", ""],
        ["1<", "1", ""],
        ["1^1^1^1)^", "1", ""],
        ["-", "1", ")"],
    ];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn soft_keywords_and_soft_line_breaks() {
    let items = r#"skip r"\s"; token NAME = r"[a-z]+"; #[soft] token ON = "on"; #[soft] token LINE = "\n";
                   pub rule all { chain, "!" chain "." ON LINE } rule chain { NAME chain, () }"#;
    let inputs = [
        ["on ", "", ""],
        ["\n", "", ""],
        ["on\n", ".", ""],
        ["on . on ", "", ""],
        ["a ", "!", "\n"],
    ];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn soft_openers_that_are_refused() {
    for pattern in [r#""<" .. ">""#, r#""<" then up_to_angle"#] {
        let items = format!(
            r##"#[soft] token PATH = {pattern}; pub rule all {{ "#" PATH, "a" ++ "<" ">"? }}"##
        );
        assert_linear(ONE_TOKEN, &items, &[["a<", "a", ""], ["a<", "a>", ""], ["a<<", "a>", ""]]);
    }
}

#[test]
fn delimiters_and_backing_up() {
    let items = r#"#[nested] skip "{" .. "}"; token STRING = "'" .. "'"; token LONG = r"a+b";
                   pub rule all { ("a" | STRING | LONG)* }"#;
    let inputs = [
        ["{", "", "}"],
        ["{", "", ""],
        ["{a", "", ""],
        ["a", "", ""],
        ["'a'", "'", "a"],
        ["a$", "", ""],
    ];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn modes_and_letter_case() {
    let items = r#"#[push(string)] token OPEN = "<"; #[pop] token END = "end";
                   #[mode(string)] token TEXT = r"[a-z]+"; #[mode(string)] #[push(default)] token HOLE = "$";
                   #[mode(string)] #[pop] token CLOSE = ">";
                   pub rule string { OPEN (TEXT | HOLE string END)* CLOSE }"#;
    let inputs = [["<a$", "<>", "END>"], ["<a$", "", ""], ["<$<>", "", "End"], ["", "<", "a$End"]];
    assert_linear(["ielr, ignore_case", "ll1, ignore_case"], items, &inputs);
}

#[test]
fn a_limit_on_depth() {
    let items = r#"pub rule all { ("[" all "]")* }"#;
    let options = ["ielr, max_depth = 100000", "ll1, max_depth = 100000"];
    assert_linear(options, items, &[["[", "", "]"], ["[]", "", ""], ["[[$", "", "]"]]);
}

#[test]
fn error_arms() {
    let items =
        r#"pub rule all { item* } rule item { "a" ";", "{" all "}", "(" "(" "a" ")", error ";" }"#;
    let inputs =
        [["aa;", "", ""], ["{", "", "aa;"], ["{a", "", "}"], ["((a", "", ""], ["$", ";", ""]];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn an_error_arm_under_a_deep_stack_that_does_not_apply() {
    let items = r#"left "+"; pub rule all { item* } rule item { e ";", "{" all "}", error ";" }
                   rule e { e "+" e, "(" e ")", "-" e "!", "a" }"#;
    let inputs = [
        ["", "(", "", "aa+a+", ""],
        ["{", "(", "a", "}+a+a", ";"],
        ["{", "(-", "a", "}+(a+a", ";"],
        ["{", "(", "a", "}+a+a)", ";"],
    ];
    assert_linear_between(ONE_TOKEN, items, &inputs);
}

#[test]
fn error_arms_with_layout() {
    let items = r#"layout { newline = END, indent = IN, dedent = OUT, brackets = ["(" ")"] } skip " ";
                   pub rule all { item+ } rule e { "a", "(" e ++ "," ")" }
                   rule item { e END, "if" e END IN all OUT, "{" all "}", error END, "!" error ";" }"#;
    let inputs = [
        ["", "(a,\n a a,\n a)\n", "", "", ""],
        ["", "(a a\n", "", "", ""],
        ["", "(", "a a", "\n a", ""],
        ["", "if a\n (a a\n  a\n", "", "", ""],
        ["{", "(", "a", "},a,\n a", "\n"],
        ["", "! (\n", "", "", ""],
    ];
    assert_linear_between(ONE_TOKEN, items, &inputs);
}

#[test]
fn error_arms_with_forks() {
    let items = r#"pub rule all { (item ";" | "{" all "}" | error ";")* } rule name { #[fork] "a" }
                   rule item { #[fork] "a", "(" item ++ "," ")", "(" name ++ "," ")" "=" item }"#;
    let inputs = [
        ["", "(a,a a);", "", "", ""],
        ["", "(", "", "a a,a,", ""],
        ["{", "(", "a", "},a,a", ";"],
        ["{", "(a)=", "(a", "},a,a", ";"],
    ];
    assert_linear_between(["ielr", "glr"], items, &inputs);
}

#[test]
fn error_arms_with_modes() {
    let items = r#"#[push(string)] token OPEN = "<"; #[pop] token END = ")";
                   #[mode(string)] token TEXT = r"[a-z]"; #[mode(string)] #[push(default)] token HOLE = "(";
                   #[mode(string)] #[pop] token CLOSE = ">";
                   pub rule all { (string ";" | "{" all "}" | error ";")* }
                   rule string { OPEN (TEXT | HOLE string+ END)* CLOSE }"#;
    let inputs = [
        ["", "<a$>;", "", "", ""],
        ["", "<(", "", "$<aa>", ""],
        ["{", "<(", "<>", "}<aa>", ";"],
        ["{", "<(", "<>", "}<aa(<>", ";"],
    ];
    assert_linear_between(ONE_TOKEN, items, &inputs);
}

#[test]
fn tokens_from_another_lexer() {
    let items = r#"extern &str { "[" = "[", "]" = "]", "," = ",", "a" = "a" } pub rule list { "[" list ** "," "]", "a" }"#;
    let inputs = [["[", "a", "]"], ["[a,", "", ""], ["[a a,", "", "]"], ["[?", "", "x"]];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn more_lookahead() {
    let items = r#"pub rule all { (left "b" "c" | right "b" "d") all, () } rule left { "a" } rule right { "a" }"#;
    let inputs = [["abcabd", "", ""], ["ab", "", ""], ["abdabc$", "", ""]];
    assert_linear(["lr(3)", "ll(3)"], items, &inputs);
}

#[test]
fn guards_and_skip_actions() {
    let items = r#"skip r"\s" => (); skip "<" .. ">" => (); token LONG = r"a+" if is_before_blank;
                   pub rule all { ("b" | r"a" | LONG "!")* }"#;
    let inputs =
        [["a", "", ""], ["a$", "", ""], ["<b>", "!", " "], ["b!", "", "< >"], ["<", "", ""]];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn tokens_that_depend_on_the_state() {
    let items = r#"token NAME = r"[a-z]"; token TYPE = t:NAME if true;
                   pub rule all { item all, () } rule item { NAME ";", TYPE "!", "(" chain ")" NAME }
                   rule chain { "-" chain, () }"#;
    let inputs = [["a;a!", "", ""], ["a", "", ""], ["(", "", "-a"], ["(-)a!", "", ""]];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn layout() {
    let items = r##"layout { newline = END, indent = IN, dedent = OUT, brackets = ["(" ")"] }
                   skip " "; skip r"#[a-z]*"; #[soft] token ON = "on";
                   pub rule all { (item END (IN all OUT)?)+ } rule item { r"[a-z]+", "on" "!", "(" item ")" }"##;
    let inputs = [
        ["a\n a\n  a\n", "", ""],
        ["a\n  a\n a\n", "", ""],
        ["(\n", "on", "\n)"],
        ["a a\n", "", "#c\n"],
        ["(a\n", "", ""],
        [")\n ", "", "\n"],
    ];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn mistakes_that_the_look_of_a_text_gives_away() {
    let items = r#"skip r"\s+"; token TEXT = "'" .. "'";
                   pub rule all { item* } rule item { "a" ";", TEXT ";", "{" all "}", "(" item ")" }"#;
    let inputs = [
        ["({\n {\n  a;\n a;\n})\n", "", ""],
        ["{\n a;\n", "", ""],
        ["{\n", "a;", "\n a;\n)"],
        ["'\n' a a;\n", "", ""],
        ["'\n' a a;\n", "'", " "],
    ];
    assert_linear(ONE_TOKEN, items, &inputs);
}

#[test]
fn forks() {
    let items = r#"pub rule all { (item ";")* } rule name { #[fork] "a" }
                   rule item { #[fork] "a", "(" item ++ "," ")", "(" name ++ "," ")" "=" item }"#;
    let inputs = [
        ["(a,a)=a;", "", ""],
        ["(", "a", ")"],
        ["(a,a;", "", ""],
        ["(a,", "$", ""],
        ["(a)=", "a;", ""],
    ];
    assert_linear(["ielr", "glr"], items, &inputs);
}
