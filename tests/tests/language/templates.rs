under_lr_and_ll! {
    fn arguments_are_any_symbols() {
        grammar! {
            struct P;
            token N: u8 = t:r"[0-9]" => t.as_bytes()[0] - b'0';
            rule list<T, S> -> Vec<T> { T ** S }
            rule between<L, T, R> -> T { L T R }
            pub rule flat -> Vec<u8> { list<N, ","> }
            pub rule rows -> Vec<Vec<u8>> { list<between<"[", list<N, ",">, "]">, ";"> }
            pub rule pairs -> Vec<(u8, Option<u8>)> { list<(N ("=" N)?), ("," | ";")> }
            pub rule runs -> Vec<Vec<u8>> { list<N+, ","> }
            pub rule texts -> Vec<&'input str> { list<"x", ","> }
        }
        assert_eq!(P.parse_flat("1,2"), Ok(vec![1, 2]));
        assert_eq!(P.parse_rows("[1,2];[]"), Ok(vec![vec![1, 2], vec![]]));
        assert_eq!(P.parse_pairs("1=2;3"), Ok(vec![(1, Some(2)), (3, None)]));
        assert_eq!(P.parse_runs("12,3"), Ok(vec![vec![1, 2], vec![3]]));
        assert_eq!(P.parse_texts("x,x"), Ok(vec!["x", "x"]));
    }

    fn parameters_are_types_in_actions() {
        grammar! {
            struct P;
            rule or_default<T> -> T { T, () => T::default() }
            rule twice<T> -> Vec<T> { x:T => { let mut all = Vec::<T>::new(); all.resize(2, x); all } }
            rule number -> u8 { "7" => 7 }
            pub rule start -> (u8, &'input str, Vec<Vec<u8>>) {
                or_default<number> or_default<"a"> "," twice<number+>
            }
        }
        assert_eq!(P.parse_start(",7"), Ok((0, "", vec![vec![7]; 2])));
        assert_eq!(P.parse_start("7a,77"), Ok((7, "a", vec![vec![7; 2]; 2])));
    }

    fn templates_may_recur_and_swap_their_arguments() {
        grammar! {
            struct P;
            token N: i32 = t:r"[0-9]" => i32::from(t.as_bytes()[0] - b'0');
            rule tier<Op, Next> -> i32 { l:tier<Op, Next> f:Op r:Next => f(l, r), Next }
            rule minus -> fn(i32, i32) -> i32 { "-" => |a, b| a - b }
            rule times -> fn(i32, i32) -> i32 { "*" => |a, b| a * b }
            pub rule expr -> i32 { tier<minus, tier<times, N>> }
            rule turns<A, B> -> usize { A n:turns<B, A> => n + 1, () => 0 }
            pub rule alternating -> usize { turns<"a", "b"> }
        }
        assert_eq!(P.parse_expr("9-2*3-1"), Ok(2));
        assert_eq!(P.parse_alternating("ababa"), Ok(5));
        assert!(P.parse_alternating("abb").is_err());
    }

    fn a_template_may_be_inline_and_bind_spans() {
        grammar! {
            struct P;
            #[inline] rule spanned<item> -> (item, sentential::Span) { item@at:item => (item, at) }
            pub rule start -> (&'input str, sentential::Span) { "(" spanned<r"[a-z]+"> ")" }
        }
        assert_eq!(P.parse_start("(ab)"), Ok(("ab", (1..3).into())));
    }
}
