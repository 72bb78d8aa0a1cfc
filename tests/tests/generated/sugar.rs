//! What is written out in place: its values, its spans and the order of its actions.

on_every_back_end! {
    spans {
        skip r"\s+";
        token NAME = r"[a-z]";
        rule nothing { () }
        rule marks { "!"* }

        pub rule parts -> Vec<std::ops::Range<usize>> {
            @all _@a:"#"? _@b:nothing _@c:NAME* _@d:marks _@e:("." ".")? => {
                [all, a, b, c, d, e].map(Into::into).to_vec()
            }
        }
        pub rule after -> Vec<std::ops::Range<usize>> { "=" parts ";" }
    }

    fn empty_parts_sit_at_the_end_of_the_token_before() {
        let parse = |text| Parser::default().parse_after(text).unwrap();
        assert_eq!(parse("=  x y  ;"), [3..6, 1..1, 1..1, 3..6, 6..6, 6..6]);
        assert_eq!(parse("= # ! . . ;"), [2..9, 2..3, 3..3, 3..3, 4..5, 6..9]);
        assert_eq!(parse(" =   ;"), vec![2..2; 6]);
        assert_eq!(Parser::default().parse_parts("\u{feff}  ").unwrap(), vec![0..0; 6]);
    }
}

on_every_back_end! {
    many_options {
        pub rule flags -> (String, sentential::Span) {
            "<" a:"a"? b:"b"? c:"c"? d:"d"? e:"e"? f:"f"? g:"g"? h:"h"? i:"i"? j:"j"? k:"k"? l:"l"?
            m@at:"m"? n:"n"? o:"o"? p:"p"? q:"q"? r:"r"? s:"s"? t:"t"? => {
                let flags = [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t];
                (flags.into_iter().flatten().collect(), at)
            },

        }
    }

    fn each_option_reaches_its_binding() {
        for mask in (0..1 << 20).step_by(1_021) {
            let flags: String = ('a'..='t').enumerate().filter(|(bit, _)| mask >> bit & 1 == 1).map(|(_, flag)| flag).collect();
            let start = 1 + flags.chars().filter(|&flag| flag < 'm').count();
            let at = (start..start + usize::from(flags.contains('m'))).into();
            assert_eq!(Parser::default().parse_flags(&format!("<{flags}")), Ok((flags, at)));
        }
    }
}

on_every_back_end! {
    order {
        token LETTER: char = text:r"[a-z]" => {
            self.log.push(text.to_owned());
            text.chars().next().unwrap()
        };
        #[inline] rule inlined { c:LETTER => self.log.push(format!("inlined({c})")) }
        rule child { c:LETTER => self.log.push(format!("child({c})")) }
        pub rule all { inlined child inlined? ";" inlined* => self.log.push("all".to_owned()) }
    }

    fn inlined_actions_run_just_before_their_parent() {
        let (result, log) = logged(|parser| parser.parse_all("abc;de"));
        assert_eq!(result, Ok(()));
        assert_eq!(log, "a b child(b) c d inlined(d) e inlined(e) inlined(a) inlined(c) all");
    }
}

on_every_back_end! {
    nested_lists {
        token N: u8 = text:r"[0-9]" => text.parse().unwrap();
        pub rule rows -> Vec<(Vec<u8>, Option<u8>)> { ("[" N **? "," "]" ("=" N)?) ++ ";" }
        pub rule pair -> (Vec<u8>, Vec<u8>) { N+ "|" N* }
    }

    fn lists_of_one_type_stay_apart() {
        let rows = Parser::default().parse_rows("[1,2,]=3;[];[4]");
        assert_eq!(rows, Ok(vec![(vec![1, 2], Some(3)), (vec![], None), (vec![4], None)]));
        assert_eq!(Parser::default().parse_pair("12|345"), Ok((vec![1, 2], vec![3, 4, 5])));
        assert_eq!(Parser::default().parse_rows("[1,,]").unwrap_err().span().start, 3);
        assert_eq!(Parser::default().parse_rows("[,]").unwrap_err().span().start, 1);
    }
}

on_every_back_end! {
    lists_beside_their_items {
        token N: u8 = text:r"[0-9]" => text.parse().unwrap();

        pub rule item -> String {
            n:N => n.to_string(),
            "[" items@at:item **? "," "]" => format!("list{items:?}{}..{}", at.start, at.end),
            "[" item:item ";" count:N "]" => format!("{item}x{count}"),
            "(" names:N ++ "," rest:("," "...")? ")" => format!("{names:?}{}", rest.is_some()),
            "<" rows:(N+ "!")+ ">" => format!("rows{rows:?}"),
            "<" row:N+ ">" => format!("row{row:?}"),
            "<" n:N "?" ">" => format!("maybe{n}"),
            "{" first:N* last:N "}" => format!("{first:?}{last}"),
        }
    }

    fn a_list_shares_its_beginning_and_its_separator() {
        for (text, value) in [
            ("[1,2,]", r#"list["1", "2"]1..5"#),
            ("[[1;2]]", r#"list["1x2"]1..6"#),
            ("[]", "list[]1..1"),
            ("(1,2,...)", "[1, 2]true"),
            ("(1,2)", "[1, 2]false"),
            ("<12!3!>", "rows[[1, 2], [3]]"),
            ("<123>", "row[1, 2, 3]"),
            ("<1?>", "maybe1"),
            ("{1}", "[]1"),
            ("{123}", "[1, 2]3"),
        ] {
            assert_eq!(Parser::default().parse_item(text).as_deref(), Ok(value));
        }
        for (text, at) in [("[1,2;3]", 4), ("(1,...,2)", 6), ("<1!2>", 4), ("<12?>", 3)] {
            assert_eq!(Parser::default().parse_item(text).unwrap_err().span().start, at, "{text}");
        }
    }
}
