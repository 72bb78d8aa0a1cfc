//! Skips with names and actions.

use sentential::{ErrorKind, Span};

under_lr_and_ll! {
    fn an_action_runs_just_before_the_next_shift() {
        grammar! {
            #[derive(Default)]
            struct P<'input> { log: Vec<&'input str> }
            skip BLANK = " ";
            skip COMMENT = text:"<" .. ">" => self.log.push(text);
            token WORD: () = text:r"[a-z]+" => self.log.push(text);
            pub rule all { item* => self.log.push("all") }
            rule item { WORD "!"? => self.log.push("item") }
        }
        let text = "<1> a <2><3> b<4>! <5>";
        let order = ["<1>", "a", "item", "<2>", "<3>", "b", "<4>", "item", "all", "<5>"];
        let (mut parser, mut recovering) = (P::default(), P::default());
        assert_eq!((parser.parse_all(text), recovering.recover_all(text).value), (Ok(()), Some(())));
        assert_eq!((parser.log, recovering.log), (order.into(), order.into()));
    }

    fn recovery_runs_each_once_and_loses_none() {
        grammar! {
            struct P(Vec<usize>);
            skip _@at:"#" => self.0.push(at.start);
            pub rule all { ("(" "a" "b" ")" | "[" ("a" "b" | error) "]")* }
        }
        for text in ["#(#b#)#", "(a#a#b)#", "(a#$#b#", "#[#a#a#(#]#(#"] {
            let mut parser = P(Vec::new());
            let recovered = parser.recover_all(text);
            assert!(recovered.value.is_some() && !recovered.errors.is_empty());
            assert_eq!(parser.0, Vec::from_iter(text.match_indices('#').map(|it| it.0)), "{text}");
        }
    }

    fn an_action_can_fail() {
        grammar! {
            struct P;
            type Error = std::num::ParseIntError;
            skip text:r"#[0-9]*" => _ = text[1..].parse::<u8>()?;
            pub rule all { "a"* }
        }
        for (text, span) in [("a#1#999a", 3..7), ("a#", 1..2)] {
            let error = P.parse_all(text).unwrap_err();
            assert!(matches!(error.kind(), ErrorKind::User(_)));
            assert_eq!((error.span(), P.recover_all(text).errors), (Span::from(span), vec![error]));
        }
    }
}
