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
}
