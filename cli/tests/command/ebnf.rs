//! The dialects of EBNF, and how one is chosen.

use crate::support::{Scratch, assert_has, check, counts, run};

/// Checks the dialect that is announced, and which inputs are sentences.
#[track_caller]
fn assert_reads(text: &str, dialect: &str, good: &[&str], bad: &[&str]) {
    let scratch = Scratch::new();
    let file = scratch.file("a.bnf", text);
    let said = run(["sets", &file]).err;
    let is_silent_bnf = dialect == "bnf" && said.is_empty();
    assert!(is_silent_bnf || said.contains(&format!("(`--dialect {dialect}`)")), "{text}\n{said}");
    for (inputs, status) in [(good, 0), (bad, 1)] {
        for input in inputs {
            let ran = run(["parse", &file, input]);
            assert_eq!(ran.status, status, "{text}\n{input}\n{}", ran.err);
        }
    }
}

#[test]
fn brackets_and_signs_are_tokens_unless_the_file_shows_otherwise() {
    for (text, sentence) in [
        ("E -> ( E ) | E [ E ] | id", "(id)[id]"),
        (r#"E -> ( E ) | E [ E ] | "id""#, "(id)[id]"),
        ("E -> E+T | T\nT -> T*F | F\nF -> (E) | 'n'", "(n+n)*n"),
        ("R -> R* | R+ | R? | (R) | a", "(a*)+?"),
        ("piece -> atom* | atom\natom -> a | ( piece )", "(a*)*"),
        ("op -> + | ( | ) | [ | ] | * | ?", ")"),
        (r#"v -> [ l ] | "{" "}" | "null"; l -> v | l , v"#, "[null, {}]"),
        ("F -> P* | P+ | P?\nP -> a | ( F )", "(a+)?"),
        (r#"S -> "if" ( S ) S | "at" [ S ] | "x""#, "if (x) at [x]"),
        ("D -> (* D) | id | D (*)", "(* id (*))"),
        ("S -> a . | T .\nT -> b .", "b . ."),
        ("C -> E ? E : E\nE -> id ++ | id", "id ++ ? id : id"),
        ("call = id ( args ) | id [ args ]\nargs = id | args , id", "id[id, id]"),
    ] {
        assert_reads(text, "bnf", &[sentence], &[]);
    }
}

#[test]
fn ebnf_has_groups_options_and_repeats() {
    let call = r#"call ::= "id" "(" [ args ] ")" tag?
                  args ::= "n" ( "," "n" )* | sign+
                  sign ::= ( "+" | "-" ) "n"
                  tag  ::= "!""#;
    assert_reads(call, "ebnf", &["id()", "id(n,n)!", "id(+n -n)"], &["id(n,)", "id()!!"]);
    let wirth = "block = ['const' id {',' id} ';'] body.\nbody = 'skip' | 'begin' block 'end'.";
    assert_reads(wirth, "ebnf", &["const id, id; begin skip end"], &["skip ."]);
    assert_reads("<s> ::= 'if' <s> [ 'else' ] | 'x'", "ebnf", &["if x else"], &["if x [else]"]);
    assert_reads("s : ('a' 'b') * 'c'+? ;\nt : 'x'", "ebnf", &["a b a b", "c c"], &["a"]);
    assert_reads("s = {['a']} {'b'}-", "ebnf", &["a a b", "b b"], &["a"]);
}

#[test]
fn unquoted_tokens_may_mix_with_notation() {
    let book = "<expr> → <term> {(+ | -) <term>}\n<term> → <factor> {(* | /) <factor>}\n\
                <factor> → ( <expr> ) | id";
    assert_reads(book, "mixed", &["(id + id) * id"], &["id (+) id", "(id"]);
    let lists = "S -> stmt+\nstmt -> f ( id ( , id )* ) | id + id";
    assert_reads(lists, "mixed", &["f(id, id) id + id"], &["f id", ""]);
}

#[test]
fn braces_before_a_sign_only_group() {
    let c = "<s> ::= return {<e>}? ; | { {<s>}* } | case {<e>}+ :\n<e> ::= x";
    assert_reads(c, "mixed", &["{ return; return x; }", "case x x:"], &["return x x;", "case :"]);
    assert_reads("<s> ::= a {<e>} b {<e>}+\n<e> ::= x", "mixed", &["a x x b x"], &["a b"]);
}

#[test]
fn a_description_or_a_regex_is_one_token() {
    let text = r#"s ::= "\"" <any char except "\"">* "\"" | name
                  name ::= /[a-z]+/"#;
    assert_reads(text, "ebnf", &[r#""""#, "/[a-z]+/"], &["any", "/"]);
    let text = r#"s = "(", (? a letter, such as 'a' ?), ")";"#;
    assert_reads(text, "iso", &["(a letter, such as 'a')"], &["(,"]);
    let text = r#"s ::= r"\d+" | #'[a-zA-Z]+' | r'[.]' "x""#;
    assert_reads(text, "ebnf", &[r#"r"\d+""#, "#'[a-zA-Z]+'", "r'[.]' x"], &["r", "#"]);
    let import = run(["import", &Scratch::new().file("a.bnf", text)]).ok();
    assert_has(&import, &[r#"r"\d+","#, r#"r"[a-zA-Z]+","#, r#"r"[.]" "x","#]);
    assert_reads("s -> t r'\nr' -> + t r' | ε", "bnf", &["t + t"], &["t +"]);
}

#[test]
fn classes_and_quotes_have_the_escapes_of_regexes() {
    let text = r#"s ::= [\d_]+ [\u0041-\u0043] "\x21" | "\u" [a-c\w]"#;
    assert_reads(text, "w3c", &["1_2B!", r"\uZ"], &["dB!", "1D!", r"\u\"]);
}

#[test]
fn iso_has_commas_long_names_counts_and_exceptions() {
    let text = r#"(* ISO 14977 *)
        signed code = [ "-" ], first digit, 2 * digit, { ? any letter ? } ;
        first digit = digit - "0" ;
        digit = "0" | "1" | "2" ;"#;
    assert_reads(text, "iso", &["-120", "200 any letter"], &["012", "12", "1200"]);
    let stray = "s = 'a', any one, !'b' ;\nany one = /./ ;";
    assert_reads(stray, "iso", &["a /./ ! b"], &["a, any one, !b"]);
    assert_reads("s = 'a', 'b', 'c', 'd' | ~'e' ;", "iso", &["a b c d"], &["a, b, c, d"]);
}

#[test]
fn w3c_has_classes_that_may_overlap() {
    let text = r#"[1] value  ::= number | string [ wfc: Fits ]
        [2] number ::= '-'? ( '0' | [1-9] [0-9]* ) ([eE] [+-]? [0-9]+)?
        [3] string ::= '"' ( [^"\] | '\' ["\n] )* '"' | #x27 ([a-z] - 'x') #x27"#;
    let good = ["-10E+5", "0", r#""a0\"""#, "'e'"];
    assert_reads(text, "w3c", &good, &["01", "1e", r#""\""#, "'x'"]);
    assert_eq!(counts(&check(&Scratch::new().file("a.bnf", text), &[]))[1..], [0, 0]);
    assert_reads("id ::= ('a'..'z')+ [tail]\ntail ::= [0-9]", "w3c", &["ab1", "z"], &["1"]);
}

#[test]
fn the_flag_and_the_extension_choose() {
    let scratch = Scratch::new();
    let file = scratch.file("grammar.txt", "S -> a [ b ]");
    assert_eq!(run(["parse", &file, "a", "--dialect", "ebnf"]).err, "");
    run(["parse", &file, "a [ b ]", "--dialect", "bnf"]).ok();
    run(["parse", &file, "a", "--dialect", "bnf"]).fails(1, &["expected `[`"]);
    run(["parse", &scratch.file("a.ebnf", "S ::= a [ b ]"), "a"]).ok();
    let unclosed = scratch.file("a.bnf", "S -> ( 'a' | 'b' ]");
    run(["check", &unclosed, "--dialect", "ebnf"]).fails(1, &["a.bnf:1:6", "never closed"]);
}

#[test]
fn the_notation_adds_no_conflict() {
    let scratch = Scratch::new();
    let predictive = scratch.file("a.bnf", "e = t {('+' | '-') t}.\nt = 'n' ['!'] | '(' e ')'.");
    assert_eq!(check(&predictive, &[])["classes"]["ll1"], true);
    let late =
        "s ::= ('id' ':')? 'id' (',' 'id')* ','? | e\n%left '+' '-'\ne ::= e ('+' | '-') e | 'n'";
    assert_has(&run(["check", &scratch.file("a.bnf", late)]).ok(), &["no conflicts"]);
    let options: String = (0..60).map(|number| format!(" 't{number}'?")).collect();
    run(["parse", &scratch.file("a.bnf", format!("s ::={options} | s 'x'")), "t3 t59 x"]).ok();
}
