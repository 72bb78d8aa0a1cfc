//! `#[prefix]`.

under_lr_and_ll! {
    fn a_prefix_goes_as_far_as_the_input_can_go_on() {
        grammar! {
            struct P(usize);
            skip " ";
            skip "/*" .. "*/" => self.0 += 1;
            nonassoc "<";
            left "+";
            #[prefix]
            pub rule sum -> u8 { l:sum "+" r:sum => l + r, l:sum "<" r:sum => (l < r).into(), "(" sum ")", "1" => 1 }
            #[prefix]
            pub rule ones -> usize { all:"1"* => all.len() }
        }
        for (text, value, end) in [("1+1 ", 2, 3), ("1 )+1", 1, 1), ("(1)$", 1, 3), ("1 /* a", 1, 1), ("1<1+1<1", 1, 5)] {
            assert_eq!(P(0).parse_sum_prefix(text), Ok((value, end)), "{text}");
        }
        for text in ["", "1+", "1+)", "(1 1"] {
            assert_eq!(P(0).parse_sum_prefix(text), Err(P(0).parse_sum(text).unwrap_err()), "{text}");
        }
        assert_eq!(P(0).parse_ones_prefix(" +"), Ok((0, 0)));
        for text in ["/**/1/**/1/**/", "/**/1/**/1/**/+/**/"] {
            let mut parser = P(0);
            assert_eq!((parser.parse_ones_prefix(text), parser.0), (Ok((2, 10)), 2));
        }
    }

    fn no_token_is_taken_from_an_iterator_where_nothing_can_follow() {
        grammar! {
            struct P;
            extern char { WORD = 'w', ";" = ';', "(" = '(', ")" = ')' }
            #[prefix]
            pub rule request { WORD ";", group }
            rule group { "(" group* ")" }
        }
        let mut tokens = "w;(()())w;()".char_indices().map(|(at, token)| (token, at..at + 1));
        for end in [2, 8, 10, 12] {
            assert_eq!(P.parse_request_prefix(&mut tokens), Ok(((), end)));
        }
        assert_eq!(tokens.next(), None);
    }

    fn no_text_is_read_where_nothing_can_follow() {
        fn never(_: &str, _: sentential::Span) -> bool {
            panic!("the text after the prefix is read")
        }
        grammar! {
            struct P;
            token OTHER = "?" if never;
            #[prefix]
            pub rule request { "w" ";", OTHER }
        }
        assert_eq!(P.parse_request_prefix("w;?"), Ok(((), 2)));
    }
}

under_lr! {
    fn lookahead_reads_no_token_past_the_end_of_a_prefix() {
        grammar! {
            struct P;
            extern char { "a" = 'a', "b" = 'b', "!" = '!', "?" = '?' }
            #[prefix]
            pub rule request -> u8 { first "b" "!" => 1, second "b" "!" => 2, second "b" "?" => 3 }
            #[fork] rule first { "a" }
            #[fork] rule second { "a" }
        }
        let mut tokens = "ab!ab?ab!".char_indices().map(|(at, token)| (token, at..at + 1));
        for wanted in [(1, 3), (3, 6), (1, 9)] {
            assert_eq!(P.parse_request_prefix(&mut tokens), Ok(wanted));
        }
    }
}
