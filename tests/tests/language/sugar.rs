use crate::back_ends::failure;

under_lr_and_ll! {
    fn options_and_repetitions() {
        grammar! {
            struct P;
            pub rule all -> (Option<&'input str>, Vec<&'input str>, Vec<&'input str>) {
                "a"? "b"* "c"+
            }
        }
        assert_eq!(P.parse_all("c"), Ok((None, vec![], vec!["c"])));
        assert_eq!(P.parse_all("abbcc"), Ok((Some("a"), vec!["b"; 2], vec!["c"; 2])));
        assert_eq!(failure(P.parse_all("ab")), (2..2, vec!["`b`", "`c`"]));
    }

    fn separated_lists() {
        grammar! {
            struct P;
            token D = r"[0-9]";
            pub rule any -> Vec<&'input str> { D ** "," }
            pub rule some -> Vec<&'input str> { D ++ ("," | ";" ";") }
            pub rule any_trailing -> Vec<&'input str> { D **? "," }
            pub rule some_trailing -> Vec<&'input str> { D ++? "," }
        }
        let lengths = |text| {
            let lists =
                [P.parse_any(text), P.parse_some(text), P.parse_any_trailing(text), P.parse_some_trailing(text)];
            lists.map(|list| list.ok().map(|list| list.len()))
        };
        assert_eq!(lengths(""), [Some(0), None, Some(0), None]);
        assert_eq!(lengths("1,2,3"), [Some(3); 4]);
        assert_eq!(lengths("1,2,"), [None, None, Some(2), Some(2)]);
        assert_eq!(lengths(","), [None; 4]);
        assert_eq!(lengths("1,,"), [None; 4]);
        assert_eq!(P.parse_some("1;;2,3"), Ok(vec!["1", "2", "3"]));
    }

    fn groups() {
        grammar! {
            struct P;
            token D = r"[0-9]";
            pub rule pairs -> Vec<(&'input str, &'input str)> { (D "=" D ";")* }
            pub rule choice -> &'input str { ("(" D ")" | "[" D "]") }
            pub rule sign -> Option<&'input str> { ("+" | "-")? }
            pub rule flag -> bool { flag:("!" "!")? => flag.is_some() }
            pub rule nested -> Option<Vec<Vec<&'input str>>> { ("[" (D+) ** "," "]")? }
        }
        assert_eq!(P.parse_pairs("1=2;3=4;"), Ok(vec![("1", "2"), ("3", "4")]));
        assert_eq!(P.parse_choice("[7]"), Ok("7"));
        assert_eq!((P.parse_sign("-"), P.parse_sign("")), (Ok(Some("-")), Ok(None)));
        assert_eq!((P.parse_flag("!!"), P.parse_flag("")), (Ok(true), Ok(false)));
        assert_eq!(P.parse_nested("[12,3]"), Ok(Some(vec![vec!["1", "2"], vec!["3"]])));
    }

    fn an_unused_choice_may_mix_types() {
        grammar! {
            struct P;
            pub rule start -> u8 { (number | text | "x" | ()) "." => 1 }
            rule number -> u8 { "1" => 1 }
            rule text -> String { "t" => String::new() }
        }
        assert!(["1.", "t.", "x.", "."].iter().all(|text| P.parse_start(text) == Ok(1)));
    }

    fn an_unused_list_keeps_no_items() {
        use std::rc::Rc;
        grammar! {
            struct P(Rc<()>);
            pub rule start -> usize { item* "." => Rc::strong_count(&self.0) }
            rule item -> Rc<()> { "x" => { assert!(Rc::strong_count(&self.0) <= 2); self.0.clone() } }
        }
        assert_eq!(P(Rc::new(())).parse_start("xxxxxx."), Ok(1));
    }

    fn twenty_optional_parts() {
        grammar! {
            struct P;
            pub rule start -> String {
                a:"a"? b:"b"? c:"c"? d:"d"? e:"e"? f:"f"? g:"g"? h:"h"? i:"i"? j:"j"?
                k:"k"? l:"l"? m:"m"? n:"n"? o:"o"? p:"p"? q:"q"? r:"r"? s:"s"? t:"t"? => {
                    let all = [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t];
                    all.into_iter().flatten().collect()
                }
            }
        }
        for text in ["", "t", "ajkt", "bdfhjlnprt", "abcdefghijklmnopqrst"] {
            assert_eq!(P.parse_start(text).unwrap(), text);
        }
        assert_eq!(failure(P.parse_start("sa")), (1..2, vec!["`t`", "end of input"]));
    }

    fn an_optional_head_needs_no_early_decision() {
        grammar! {
            struct P;
            pub rule item -> u8 { "pub"? "fn" => 1, "pub"? "mod" => 2 }
        }
        assert_eq!((P.parse_item("pubmod"), P.parse_item("fn")), (Ok(2), Ok(1)));
    }

    fn inlining_puts_off_a_decision() {
        grammar! {
            struct P;
            skip " ";
            token ID = r"[a-z]";
            pub rule start -> String { l:label ":" "go" => l, i:ID ":" "stop" => i.to_owned() }
            #[inline] rule label -> String { i:ID => i.to_uppercase() }
        }
        assert_eq!(P.parse_start("a : go").unwrap(), "A");
        assert_eq!(P.parse_start("a : stop").unwrap(), "a");
    }
}

under_lr! {
    fn neighbouring_lists_may_start_alike() {
        grammar! {
            struct P;
            pub rule start -> (usize, usize) { o:option* c:command* => (o.len(), c.len()) }
            rule option { "@" "opt" }
            rule command { "@" "run" }
        }
        assert_eq!(P.parse_start("@opt@opt@run"), Ok((2, 1)));
        assert_eq!(P.parse_start("@run"), Ok((0, 1)));
    }
}

under_lr_and_ll! {
    fn many_options_in_a_group_cause_no_conflict() {
        grammar! {
            struct P;
            pub rule few -> u8 {
                ("a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i") "x" => 1,
                "h" "i" "x" "y" => 2,
            }
        }
        assert_eq!(["hix", "achix", "hixy"].map(|text| P.parse_few(text)), [Ok(1), Ok(1), Ok(2)]);
    }

    fn values_spans_and_actions_pass_through_a_tail() {
        grammar! {
            struct P(Vec<String>);
            skip " ";
            token N: u8 = t:r"[0-9]" => t.parse().unwrap();
            pub rule all -> (u8, [sentential::Span; 3]) {
                @whole mark _@at:options "x" last@end:N ";" mark => (last, [whole, at, end]),
            }
            #[inline] rule options { "a"? "b"? "c"? "d"? "e"? "f"? "g"? ("h" mark)? "i" }
            #[inline] rule mark { @at "!" => self.0.push(format!("{}", at.start)) }
        }
        let (mut parser, text) = (P(Vec::new()), "! b h ! i x 7 ; !");
        let (last, spans) = parser.parse_all(text).unwrap();
        assert_eq!((last, spans.map(|span| &text[span])), (7, [text, "b h ! i", "7"]));
        assert_eq!(parser.0, ["0", "6", "16"]);
    }
}

under_lr! {
    fn twenty_options_in_an_optional_group_cause_no_conflict() {
        grammar! {
            struct P;
            pub rule many -> bool {
                all:("a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? "k"? "l"? "m"? "n"? "o"? "p"? "q"? "r"? "s"? "t"? "u")? "x" => all.is_some(),
                "t" "u" "x" "y" => false,
            }
        }
        let values = ["tux", "ahiux", "x", "tuxy"].map(|text| P.parse_many(text).unwrap());
        assert_eq!(values, [true, true, false, false]);
    }

    fn what_was_written_for_the_conflict_of_a_short_tail_is_accepted() {
        grammar! {
            #[parser(conflicts(shift_reduce = 1))]
            struct Counted;
            pub rule r { ("a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i") "x", "h" "i" "x" "y" }
        }
        grammar! {
            struct Preferring;
            pub rule r { options "x", "h" "i" "x" "y" }
            #[inline] rule options { #[prefer(shift)] "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i" }
        }
        for text in ["hix", "hixy"] {
            assert_eq!((Counted.parse_r(text), Preferring.parse_r(text)), (Ok(()), Ok(())));
        }
    }
}
