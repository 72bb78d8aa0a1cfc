//! The macro's syntax. The grammars are few and dense, since each is slow to compile.

use sentential::{ErrorKind, Span, grammar};

grammar! {
    /// Symbols, bindings and templates, on a struct with all that a struct can have.
    #[derive(Default)]
    pub(crate) struct Forms<'input, V: Default, const N: usize> where V: From<u8> {
        seen: Vec<(&'input str, V)>,
    }

    type Error = String;

    /// Blanks.
    skip " ";
    /// A number.
    #[name = "number"] #[placeholder = "7"]
    token NUM: u8 = text:r"[0-9]+" => text.parse().map_err(|_| "too large")?;
    token WORD = r"[a-z]+";
    #[deny(unused_variables)] token TEN: u8 = "X" => 10;
    #[allow(unused)] token SPARE = "~";
    #[allow(dead_code)] rule spare { "~~" }

    /// Every kind of list.
    pub rule lists -> Vec<Vec<u8>> {
        "*" a:NUM* ";" b:NUM+ => vec![a, b],
        "**" a:NUM ** "," ";" b:NUM ++ ("," | "|") => { vec![a, b] }
        /// With a last separator.
        "**?" a:NUM **? "," ";" b:NUM ++? r"[.]" ";" c:NUM ++ WORD? => {
            vec![a, b, c.unwrap_or_default()]
        }
    }
    pub rule tuple -> (&'_ str, Option<u8>, (u8, &str), u8, &str) {
        "(" sign NUM? (TEN ":" WORD) (NUM | TEN) r"[A-C]" ")"
    }
    #[name = "a sign"] rule sign -> &'input str { "+", "-" }
    pub rule bound -> (u8, [Span; 3]) {
        @all mut n@first:NUM _@second:"," (m, word):(NUM WORD) ([extra]):r#type => {
            n += m + extra;
            self.seen.push((word, V::from(n)));
            (n, [all, first, second])
        }
    }
    #[inline] rule type -> [u8; 1] { () => [N as u8] }
    #[warn(unused_mut)] #[deny(unused_must_use)] #[forbid(unsafe_code)]
    pub rule ratio -> u8 {
        #[expect(unused_variables)]
        a:NUM slash:"/" b:NUM => a.checked_div(b).ok_or("division by zero")?
    }
    pub rule skipped -> Option<Span> { "{" NUM "}" => None, "{" at:error "}" => Some(at) }

    pub rule matrix -> Vec<Vec<u8>> { list<list<or_default<(NUM | TEN)>>> }
    pub rule pair -> (u8, &str) { between<"<", NUM WORD, ">" | "|"> }
    rule list<T> -> Vec<T> { between<"[", T ++ ",", "]"> }
    rule between<Open, T, Close> -> T { Open value:T Close => value }
    rule or_default<T> -> T { T, "_" => T::default() }
}

#[test]
fn symbols_bindings_and_templates() {
    let mut forms = Forms::<u32, 4>::default();
    assert_eq!(forms.parse_lists("* ; 1 2"), Ok(vec![vec![], vec![1, 2]]));
    assert_eq!(forms.parse_lists("** 1,2 ; 3|4"), Ok(vec![vec![1, 2], vec![3, 4]]));
    assert_eq!(forms.parse_lists("**? 1, ; 2. ; 3 a 4"), Ok(vec![vec![1], vec![2], vec![3, 4]]));
    assert_eq!(forms.parse_tuple("(- X:a 2 B)"), Ok(("-", None, (10, "a"), 2, "B")));
    assert!(forms.parse_tuple("(").unwrap_err().to_string().contains("a sign"));
    assert_eq!(forms.parse_bound(" 1,2 a "), Ok((7, [1..6, 1..2, 2..3].map(Span::from))));
    assert_eq!(forms.seen, [("a", 7)]);
    assert_eq!(forms.parse_matrix("[[1,_],[X]]"), Ok(vec![vec![1, 0], vec![10]]));
    assert_eq!(forms.parse_pair("<1 a|"), Ok((1, "a")));
}

#[test]
fn errors_and_recovery() {
    let mut forms = Forms::<u32, 4>::default();
    for (input, message, span) in [("6/0", "division by zero", 0..3), ("6/999", "too large", 2..5)]
    {
        let error = forms.parse_ratio(input).unwrap_err();
        assert_eq!(
            (error.span(), error.into_kind()),
            (span.into(), ErrorKind::User(message.into()))
        );
    }
    assert_eq!(forms.parse_ratio("14/").unwrap_err().expected(), ["number"]);
    assert_eq!(forms.recover_ratio("14/").value, Some(2));
    assert_eq!(forms.recover_skipped("{a b c d e f}").value, Some(Some((1..12).into())));
}

#[test]
fn precedence() {
    grammar! {
        struct Show;
        nonassoc "<";
        left "+" MINUS;
        right "^";
        precedence NEG;
        token MINUS = "-";
        pub rule statement -> String {
            #[prefer(shift)] "?" s:statement => format!("[{s}]"),
            "?" s:statement ":" t:statement => format!("[{s}:{t}]"),
            expr,
        }
        rule expr -> String {
            l:expr op:("<" | "+" | "-" | "^") r:expr => format!("({l}{op}{r})"),
            #[prec(NEG)] "-" e:expr => format!("(-{e})"),
            #[prefer(reduce)] "!" e:expr => format!("(!{e})"),
            name:r"[a-z]" => name.to_owned(),
        }
    }
    assert_eq!(Show.parse_statement("a+b-c<-d^!e^f").unwrap(), "(((a+b)-c)<((-d)^((!e)^f)))");
    assert_eq!(Show.parse_statement("??a:b").unwrap(), "[[a:b]]");
    assert_eq!(Show.parse_statement("a<b<c").unwrap_err().kind(), &ErrorKind::UnexpectedToken);
}

#[test]
fn lexer() {
    fn counted(matched: &str, _rest: &str) -> Option<usize> {
        matched[1..].parse().ok()
    }
    grammar! {
        #[parser(ignore_case)]
        struct Lexer;
        #[mode(default, string)] skip r"\s+";
        #[nested] skip "/*" .. "*/";
        #[priority(1)] skip r"rem";
        #[push(note)] skip "%";
        #[mode(note)] skip r"[^%]+";
        #[mode(note)] #[pop] skip "%";
        token NAME = r"\p{Ll}\w*";
        #[priority(1)] token HEX = r"(?i)x[0-9a-f]+";
        #[soft] token SHOW = "show";
        token TAG = "<" .. ">";
        token COUNTED = r"#[0-9]" then counted;
        #[push(string)] token OPEN = "'";
        #[mode(string)] token TEXT = r#"[^'\s]+"#;
        #[mode(string)] #[pop] token CLOSE = "'";
        pub rule all -> Vec<&str> { "show" items:item* => items }
        rule item -> &str {
            NAME, TAG, COUNTED, HEX => "hex", "if" => "keyword", OPEN text:TEXT CLOSE => text
        }
    }
    let items = Lexer.parse_all("Show show /* /* */ */ IF rem été %?% X1F x1 <a b> #2?? ' <if '");
    assert_eq!(items.unwrap(), ["show", "keyword", "été", "hex", "hex", "<a b>", "#2??", "<if"]);
}

#[test]
fn options() {
    use sentential as renamed;
    macro_rules! with {
        ($([$($option:tt)+])+) => {$({
            grammar! {
                #[parser($($option)+)]
                #[parser(max_depth = 8)]
                struct Nest;
                pub rule depth -> u8 { "(" n:depth ")" => n + 1, "x" => 0 }
            }
            assert_eq!(Nest.parse_depth("((x))"), Ok(2));
            assert_eq!(Nest.parse_depth(&"(".repeat(99)).unwrap_err().kind(), &ErrorKind::TooDeep);
        })+};
    }
    with! {
        [ielr, crate = renamed] [lalr, optimize = speed] [slr, optimize = size] [lr0] [lr1]
        [lr(1)] [lr(4)] [ll1] [ll(1)] [ll(4)]
    }
}

#[test]
fn lookahead_and_expected_conflicts() {
    grammar! {
        #[parser(lr(2))] struct Lr(u8);
        pub rule x { a "," "1" => self.0 = 1, "a" "," "2" => self.0 = 2 }
        rule a { "a" }
    }
    grammar! {
        #[cfg(test)] #[parser(ll(2))] struct Ll;
        pub rule x -> u8 { a "1" => 1, "a" "2" => 2 }
        rule a { "a" }
    }
    // It would clash with the one above if `cfg` left any of it in.
    grammar! { #[cfg(not(test))] struct Ll; pub rule x { "a" } }
    grammar! {
        #[parser(conflicts(shift_reduce = 1, reduce_reduce = 1))] struct Yacc;
        pub rule sum -> i8 { l:sum "-" r:sum => l - r, "1" => 1 }
        pub rule first -> u8 { a => 1, b => 2 }
        rule a { "a" }
        rule b { "a" }
    }
    let mut lr = Lr(0);
    assert_eq!((lr.parse_x("a,1"), lr.0), (Ok(()), 1));
    assert_eq!((Ll.parse_x("a1"), Ll.parse_x("a2")), (Ok(1), Ok(2)));
    assert_eq!((Yacc.parse_sum("1-1-1"), Yacc.parse_first("a")), (Ok(1), Ok(1)));
}
