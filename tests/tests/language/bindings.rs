use sentential::Span;

fn spans<const N: usize>(ranges: [(usize, usize); N]) -> Vec<Span> {
    ranges.map(|(start, end)| Span { start, end }).to_vec()
}

under_lr_and_ll! {
    fn patterns() {
        grammar! {
            struct P;
            token D = r"[0-9]";
            pub rule all -> Vec<&'input str> {
                mut all:D+ ":" (a, (b, _)):(D (D D)) _:D r#type:"!" => {
                    all.extend([b, a, r#type]);
                    all
                }
            }
        }
        assert_eq!(P.parse_all("12:3456!"), Ok(vec!["1", "2", "4", "3", "!"]));
    }

    fn spans_of_symbols_and_arms() {
        grammar! {
            struct P;
            skip " ";
            pub rule call -> Vec<Span> {
                @all name@at:r"[a-z]+" _@open:"(" _@list:r"[0-9]" ** "," ")" => {
                    assert_eq!(name, "max");
                    vec![all, at, open, list]
                }
            }
        }
        assert_eq!(P.parse_call(" max ( 1, 2 ) "), Ok(spans([(1, 13), (1, 4), (5, 6), (7, 11)])));
        assert_eq!(P.parse_call(" max (  ) "), Ok(spans([(1, 9), (1, 4), (5, 6), (6, 6)])));
    }

    fn empty_parts_do_not_stretch_a_span() {
        grammar! {
            struct P;
            skip " ";
            token ID = r"[a-z]";
            pub rule sugar -> Vec<Span> { sugared+ }
            pub rule named -> Vec<Span> { by_rules+ }
            pub rule inline -> Vec<Span> { inlined+ }
            rule sugared -> Span { @at "pub"? "let" ID ("=" ID)? => at }
            rule by_rules -> Span { @at head "let" ID tail => at }
            #[inline] rule inlined -> Span { @at "pub"? "let" ID tail => at }
            rule head { "pub", () }
            rule tail { "=" ID, () }
        }
        let (text, expected) = ("let a   let b  pub let c = d ", spans([(0, 5), (8, 13), (15, 28)]));
        assert_eq!(P.parse_sugar(text).unwrap(), expected);
        assert_eq!(P.parse_named(text).unwrap(), expected);
        assert_eq!(P.parse_inline(text).unwrap(), expected);
    }

    fn an_empty_span_sits_after_the_token_before() {
        grammar! {
            struct P;
            skip " ";
            pub rule start -> Vec<Span> { a:nothing "a" b:nothing _@c:"c"? "b" => vec![a, b, c] }
            rule nothing -> Span { @at () => at }
        }
        assert_eq!(P.parse_start("  a   b"), Ok(spans([(0, 0), (3, 3), (3, 3)])));
    }

    fn spans_make_no_conflict_in_left_recursion() {
        grammar! {
            struct P;
            skip " ";
            pub rule list -> Vec<Span> {
                @at mut all@left:list "," "1" => { all.extend([left, at]); all }
                "1" => Vec::new(),
            }
        }
        assert_eq!(P.parse_list(" 1 , 1 ,1"), Ok(spans([(1, 2), (1, 6), (1, 6), (1, 9)])));
    }

    #[deny(warnings)]
    fn a_pattern_in_brackets_need_not_be_a_tuple() {
        grammar! {
            struct P;
            pub rule sum -> usize {
                (Span { end, .. }):at ((a, b)):two (Ok(c) | Err(c)):either (..):two => end + a + b + c,
            }
            rule at -> Span { @at "a" => at }
            rule two -> (usize, usize) { "b" => (10, 100) }
            rule either -> Result<usize, usize> { "c" => Err(1000) }
        }
        assert_eq!(P.parse_sum("abcb"), Ok(1111));
    }
}
