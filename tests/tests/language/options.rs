use crate::back_ends::failure;
use sentential::ErrorKind;

/// One test for each set of options, all with the same grammar and checks.
macro_rules! with_options {
    ($($name:ident: $options:tt),*; $grammar:tt $checks:block) => {
        $(with_options!(@one $name $options $grammar $checks);)*
    };
    (@one $name:ident $options:tt { $($grammar:tt)* } $checks:block) => {
        #[test]
        fn $name() {
            sentential::grammar! { #[parser $options] $($grammar)* }
            $checks
        }
    };
}

with_options! {
    lr0: (lr0), slr: (slr), lalr: (lalr), ielr: (ielr), lr1: (lr1), lr_1: (lr(1)), lr_4: (lr(4)),
    ll1: (ll1), ll_1: (ll(1)), ll_4: (ll(4));
    {
        struct P;
        pub rule tree -> usize { "(" n:trees ")" => n, "x" => 1 }
        rule trees -> usize { a:trees "," b:tree => a + b, tree }
    }
    {
        assert_eq!(P.parse_tree("(x,(x,x))"), Ok(3));
        assert_eq!(failure(P.parse_tree("(x,(x")), (5..5, vec!["`)`", "`,`"]));
    }
}

with_options! {
    default_keeps_states_apart: (), lr1_keeps_states_apart: (lr1, optimize = size);
    {
        struct P;
        skip " ";
        token ID = r"[a-z]";
        pub rule start -> &'static str { row "." }
        rule row -> &'static str { "in" key, "in" tag "!", "out" tag, "out" key "!" }
        rule key -> &'static str { ID => "key" }
        rule tag -> &'static str { ID => "tag" }
    }
    {
        assert_eq!(P.parse_start("out a ! ."), Ok("key"));
        assert_eq!(P.parse_start("out a ."), Ok("tag"));
    }
}

with_options! {
    lr2_direct: (lr(2), optimize = speed), lr2_tables: (lr(2), optimize = size),
    ll2_direct: (ll(2), optimize = speed), ll2_tables: (ll(2), optimize = size);
    {
        struct P;
        skip " ";
        token ID = r"[a-z]";
        pub rule file -> Vec<(&'input str, Vec<&'input str>)> { definition+ }
        rule definition -> (&'input str, Vec<&'input str>) { ID ":" ID* }
    }
    {
        assert_eq!(P.parse_file("a: b c d: e:"), Ok(vec![("a", vec!["b", "c"]), ("d", vec![]), ("e", vec![])]));
        assert_eq!(failure(P.parse_file("a: b : :")), (7..8, vec!["ID", "end of input"]));
    }
}

with_options! {
    lr3_direct: (lr(3), optimize = speed), lr3_tables: (lr(3), optimize = size),
    ll4_direct: (ll(4), optimize = speed), ll4_tables: (ll(4), optimize = size);
    {
        struct P;
        pub rule start -> u8 { one "." "." "a", two "." "." "b" }
        rule one -> u8 { "x" => 1 }
        rule two -> u8 { "x" => 2 }
    }
    {
        assert_eq!((P.parse_start("x..a"), P.parse_start("x..b")), (Ok(1), Ok(2)));
        assert_eq!(failure(P.parse_start("x...")), (3..4, vec!["`a`", "`b`"]));
    }
}

under_lr_and_ll! {
    fn ignore_case_is_for_literals() {
        grammar! {
            #[parser(ignore_case)]
            struct P;
            skip " ";
            pub rule query -> (&'input str, &'input str) { k:"select" n:r"[a-z]" ("SELECT" | "été") => (k, n) }
        }
        assert_eq!(P.parse_query("SeLeCt a select"), Ok(("SeLeCt", "a")));
        assert_eq!(P.parse_query("select a ÉTÉ"), Ok(("select", "a")));
        assert_eq!(failure(P.parse_query("select A select")).0, 7..8);
    }

    fn max_depth_counts_nesting_and_not_length() {
        grammar! {
            #[parser(max_depth = 50)]
            struct P;
            pub rule sum { sum "+" term, term }
            rule term { "(" sum ")", "x"+ }
        }
        let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
        assert_eq!(P.parse_sum(&nested(10)), Ok(()));
        assert_eq!(P.parse_sum(&nested(100)).unwrap_err().kind(), &ErrorKind::TooDeep);
        assert_eq!(P.parse_sum(&("x+".repeat(1000) + &"x".repeat(1000))), Ok(()));
    }

    fn allow_on_the_struct_silences_every_warning() {
        #[deny(deprecated)]
        {
            grammar! {
                #[allow(unused)]
                struct P;
                token SPARE = "spare";
                left "a" NAME;
                pub rule start { #[prefer(shift)] "a" }
                rule spare { "b" }
            }
            assert_eq!(P.parse_start("a"), Ok(()));
        }
    }
}
