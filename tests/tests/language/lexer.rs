use crate::back_ends::failure;
use sentential::ErrorKind;

fn close_bracket(opener: &str, rest: &str) -> Option<usize> {
    let closer = opener.replace('[', "]");
    rest.find(&closer).map(|start| start + closer.len())
}

under_lr_and_ll! {
    fn longest_match_then_literals_then_priority() {
        grammar! {
            struct P;
            skip r"\s+";
            token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
            #[priority(1)] token HEX: u32 = t:r"x[0-9a-f]+" => u32::from_str_radix(&t[1..], 16).unwrap();
            #[priority(-1)] token OTHER = r".";
            pub rule all -> Vec<String> { item* }
            rule item -> String {
                "if" => "keyword".to_owned(),
                n:NAME => format!("name {n}"),
                n:HEX => n.to_string(),
                t:OTHER => format!("other {t}"),
            }
        }
        let items = P.parse_all("\u{feff}if iffy xff xfg größe €").unwrap();
        assert_eq!(items, ["keyword", "name iffy", "255", "name xfg", "name größe", "other €"]);
    }

    fn nothing_is_skipped_by_default() {
        grammar! { struct P; pub rule start { "a" "b" } }
        let error = P.parse_start("a b").unwrap_err();
        assert_eq!((error.kind(), error.span()), (&ErrorKind::InvalidToken, (1..2).into()));
    }

    fn a_literal_is_its_declared_token() {
        grammar! {
            struct P;
            token YES: bool = "yes" => true;
            pub rule both -> (bool, bool) { a:"yes" b:YES => (a, b) }
        }
        assert_eq!(P.parse_both("yesyes"), Ok((true, true)));
    }

    fn soft_tokens_match_only_where_they_fit() {
        grammar! {
            struct P;
            skip " ";
            token ID = r"[a-z]+";
            #[soft] token SHOW = "show";
            #[soft] token SHIFT = ">>";
            pub rule command -> &'input str { "show" ID, "end" => "" }
            pub rule type -> usize { ID => 0, ID "<" n:type ">" => n + 1 }
            pub rule shift { "1" ">>" "2" }
        }
        assert_eq!(P.parse_command("show show"), Ok("show"));
        assert_eq!(failure(P.parse_command("show end")), (5..8, vec!["ID"]));
        assert_eq!(P.parse_type("a<b<c>>"), Ok(2));
        assert_eq!(P.parse_shift("1 >> 2"), Ok(()));
        assert_eq!(failure(P.parse_shift("1 > > 2")).0, 2..3);
    }

    fn then_extends_a_match() {
        grammar! {
            struct P;
            token LONG = r"\[=*\[" then close_bracket;
            token COUNTED: usize = t:r"[0-9]:" then |t, _| t[..1].parse().ok() => t.len();
            pub rule start -> (&'input str, usize) { LONG COUNTED }
        }
        assert_eq!(P.parse_start("[=[a]]b]=]3:abc"), Ok(("[=[a]]b]=]", 5)));
        assert_eq!(failure(P.parse_start("[=[a]]")).0, 0..3);
    }

    fn delimited_and_nested() {
        grammar! {
            struct P;
            skip " ";
            skip "{-" .. "-}";
            #[nested] skip "/*" .. "*/";
            token QUOTE = "<<" .. ">>";
            pub rule all -> Vec<&'input str> { (r"[a-z]" | QUOTE)* }
        }
        assert_eq!(P.parse_all("{- a -} x {- b --} y"), Ok(vec!["x", "y"]));
        assert_eq!(P.parse_all("/* /* a */ b */ c <<d>e>>"), Ok(vec!["c", "<<d>e>>"]));
        assert_eq!(failure(P.parse_all("a /* /* */ b")).0, 2..4);
    }

    fn modes() {
        grammar! {
            struct P;
            skip " ";
            #[mode(default, string)] skip "~";
            #[push(string)] token OPEN = "\"";
            #[mode(string)] token TEXT = r#"[^"$~]+"#;
            #[mode(string)] #[push(default)] token HOLE = "${";
            #[mode(string)] #[pop] token CLOSE = "\"";
            #[pop] token END = "}";
            pub rule e -> String {
                "\"" parts:part* CLOSE => parts.concat(),
                name:r"[a-z]+" => name.to_uppercase(),
            }
            rule part -> String { t:TEXT => t.to_owned(), HOLE e:e "}" => e }
        }
        assert_eq!(P.parse_e(r#"~"a ${ b } c~${"d ${e}"}" "#).unwrap(), "a B cd E");
    }

    fn recovery_inserts_placeholders() {
        grammar! {
            struct P;
            #[placeholder = "42"] token N: u8 = t:r"[0-9]+" => t.parse().unwrap();
            token WORD = r"xy+";
            pub rule number -> u8 { "(" N ")" }
            pub rule word -> &'input str { "(" WORD ")" }
        }
        assert_eq!(P.recover_number("()").value, Some(42));
        assert_eq!(P.recover_word("()").value, Some("xy"));
    }
}
