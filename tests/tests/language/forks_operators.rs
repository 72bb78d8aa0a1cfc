//! Soft operators that some readings of a fork take whole, and others in pieces.

use crate::back_ends::failure;

under_lr! {
    fn readings_that_refuse_an_operator_go_on_with_its_pieces() {
        grammar! {
            #[parser(glr, tree = syntax)]
            struct Calls;
            skip " ";
            token NAME = r"[a-z]+";
            #[soft] token SHIFT = ">>";
            #[soft] token UNSIGNED_SHIFT = ">>>";
            left "<" ">";
            left ">>" ">>>";
            pub rule expr -> String {
                l:expr op:("<" | ">" | ">>" | ">>>") r:expr => format!("({l} {op} {r})"),
                #[weight(1)] f:NAME "<" depth:ty ">" "(" expr? ")" => format!("{f}<{depth}>"),
                "(" expr ")",
                name:NAME => name.to_owned(),
            }
            rule ty -> usize { NAME => 1, NAME "<" depth:ty ">" => depth + 1 }
        }
        for (text, wanted) in [
            ("a < b >> c", "(a < (b >> c))"),
            ("f<a<b> >(x)", "f<2>"),
            ("f<a<b>>(x)", "f<2>"),
            ("f<a<b>>()", "f<2>"),
            ("f<a<b>>x", "((f < a) < (b >> x))"),
            ("f<a<b<c>>>(x)", "f<3>"),
            ("f<a<b<c<d>>>>(g<a<b>>(x))", "f<4>"),
            ("f<a<b>>>(x)", "((f < a) < (b >>> x))"),
        ] {
            assert_eq!(Calls.parse_expr(text).as_deref(), Ok(wanted), "{text}");
            assert_eq!(Calls.recover_expr(text).value.as_deref(), Some(wanted), "{text}");
            assert_eq!(Calls.tree_expr(text).errors(), [], "{text}");
        }
        assert_eq!(failure(Calls.parse_expr("f<a<b>>(")), (8..8, vec!["NAME", "`(`", "`)`"]));
        let recovered = Calls.recover_expr("f<a<b>>(x");
        assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some("f<2>"), 1));
    }

    fn a_stack_that_takes_an_operator_never_splits_it() {
        grammar! {
            #[parser(lalr)]
            #[allow(unused)]
            struct Shared;
            #[soft] token SHIFT = ">>";
            // The readings share the nodes of `inner`, and only what lies under those tells them apart.
            pub rule all -> u8 {
                first inner ">>" "a" => 1,
                first inner ">" ">" "b" => 2,
                second inner ">" ">" "c" => 3,
            }
            rule inner { "(" "x" ")" }
            #[fork] rule first { "@" }
            #[fork] rule second { "@" }
        }
        assert_eq!(["@(x)>>a", "@(x)>>c"].map(|it| Shared.parse_all(it)), [1, 3].map(Ok));
        assert_eq!(failure(Shared.parse_all("@(x)>>b")), (6..7, vec!["`a`", "`c`"]));
    }

    fn the_best_of_very_many_stacks_is_among_those_that_split() {
        grammar! {
            #[parser(glr)]
            struct Deep;
            skip " ";
            #[soft] token SHIFT = ">>";
            pub rule all -> String { first "," text:inner ">>" "a" => text, second "," text:inner ">" ">" "b" => text }
            rule inner -> String {
                one rest:inner gap => format!("1{rest}"),
                #[weight(1)] other rest:inner gap => format!("2{rest}"),
                gap rest:inner "y" => format!("({rest})"),
                "z" => String::new(),
            }
            rule one { "x" }
            rule other { "x" }
            rule gap { () }
            rule first { "@" }
            rule second { "@" }
        }
        for tail in ["z", "zyy"] {
            let start = format!("@,{}{tail}", "x".repeat(40));
            let spaced = Deep.parse_all(&format!("{start}> >b")).unwrap();
            assert_eq!(spaced.matches('2').count(), 40);
            for end in [">>a", ">>b"] {
                assert_eq!(Deep.parse_all(&format!("{start}{end}")).as_ref(), Ok(&spaced));
            }
        }
    }

    fn the_pieces_must_end_where_the_operator_does() {
        grammar! {
            struct Pieces;
            #[soft] token AT_LEAST = ">=";
            pub rule all -> u8 { first "," ">=" "=" "a" => 1, second "," ">" ("=" "b" | "==" "c") => 2, first "," ">=" "d" => 3 }
            #[fork] rule first { "@" }
            #[fork] rule second { "@" }
        }
        assert_eq!(["@,>==a", "@,>=b", "@,>=d"].map(|it| Pieces.parse_all(it)), [1, 2, 3].map(Ok));
        assert_eq!(failure(Pieces.parse_all("@,>==c")), (5..6, vec!["`a`"]));
    }
}
