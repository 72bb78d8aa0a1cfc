//! Flags, which pass from rule to rule and switch arms on and off.

use crate::back_ends::failure;
use crate::trees::sketch;

under_lr_and_ll! {
    fn flags_pass_down_until_a_use_changes_them() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            flag NO_IN;
            left "in";
            left "+";
            pub rule s -> String { "for" l:e<+NO_IN> "in" r:e => format!("for {l} of {r}"), value:e => value }
            rule e -> String {
                #[when(not(NO_IN))] l:e "in" r:e => format!("[{l} in {r}]"),
                l:e "+" r:e => format!("[{l}+{r}]"),
                atom,
            }
            rule atom -> String { "(" e<-NO_IN> ")", "x" => "x".into() }
        }
        assert_eq!(P.parse_s("for x + x in x in x").unwrap(), "for [x+x] of [x in x]");
        assert_eq!(P.recover_s("for (x in x) in x").value.unwrap(), "for [x in x] of x");
        let tree = P.tree_s("for x in x");
        assert_eq!(sketch(&tree), "S[for E[Atom[x]] in E[Atom[x]]]");
        let s = syntax::S::find(tree.root()).unwrap();
        let sides: [Option<syntax::E>; 2] = [s.l(), s.r()];
        assert_eq!(sides.map(|it| it.unwrap().node().span().start), [4, 9]);
    }

    fn predicates_are_those_of_cfg() {
        grammar! {
            struct P;
            flag A, B;
            pub rule r { "0" x, "1" x<+A>, "2" x<+B>, "3" x<+A, +B>, "4" y<+A> }
            rule y { x<-A, +B> }
            rule x {
                #[when(A)] "a",
                #[when(not(A))] "n",
                #[when(all(A, B))] "b",
                #[when(any(A, all(B, not(A)),))] "e",
                #[when(all())] "t",
                #[when(any())] "f",
            }
        }
        let expected = ["0", "1", "2", "3", "4"].map(|text| failure(P.parse_r(text)).1.concat().replace('`', ""));
        assert_eq!(expected, ["nt", "aet", "ent", "abet", "ent"]);
    }

    fn through_templates_lists_and_inline_rules() {
        grammar! {
            struct P;
            flag A;
            pub rule r -> Vec<u8> { "1" list<x, +A>, "2" list<x<+A>>, "3" list<x>, "4" list<x<-A>, +A>, "5" wrapped<+A> }
            rule list<T> -> Vec<T> { T ++ ",", #[when(A)] "-" => Vec::new() }
            #[inline] rule wrapped -> Vec<u8> { #[when(A)] x+, #[when(not(A))] "-" => Vec::new() }
            rule x -> u8 { #[when(A)] "x" => 1, #[when(not(A))] "x" => 0 }
        }
        assert_eq!(["1x,x", "2x,x", "3x,x", "4x,x", "5xx"].map(|text| P.parse_r(text).unwrap()), [[1, 1], [1, 1], [0, 0], [0, 0], [1, 1]]);
        assert_eq!(["1-", "2-", "3-", "4-", "5-"].map(|text| P.parse_r(text).is_ok()), [true, false, false, true, false]);
    }

    fn each_action_exists_once() {
        grammar! {
            struct P;
            flag A;
            pub rule r -> (&'static u8, &'static u8) { x x<+A> }
            rule x -> &'static u8 { "x" => { static OWN: u8 = 1; &OWN } #[when(A)] "y" => &0 }
        }
        let (off, on) = P.parse_r("xx").unwrap();
        assert!(std::ptr::eq(off, on));
    }

    fn a_rule_without_arms_leaves_no_trace() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            flag NEW;
            pub rule old -> u8 { item }
            pub rule new -> u8 { item<+NEW> }
            rule item -> u8 { "(" "!" extra ")" => 1, "(" extra* "a" "b" "c" ")" => 2 }
            #[name = "extra"] rule extra { #[when(NEW)] "?" }
        }
        assert_eq!((P.parse_new("(!?)"), P.parse_new("(??abc)"), P.parse_old("(abc)")), (Ok(1), Ok(2), Ok(2)));
        assert_eq!(failure(P.parse_old("(!?)")), (1..2, vec!["`a`"]));
        assert_eq!(P.parse_old("(?").unwrap_err().to_string(), "unexpected `?`, expected `a`");
        assert_eq!((P.recover_old("()").value, P.recover_new("(!)").value), (Some(2), Some(1)));
        let trees: [syntax::Tree; 2] = [P.tree_old("(?abc)"), P.tree_new("(?abc)")];
        assert_eq!(trees.map(|it| sketch(&it)), ["Item[(Error[?]abc)]", "Item[(Extra[?]abc)]"]);
    }

    fn with_extern_tokens_and_restrictions() {
        grammar! {
            struct P;
            flag A;
            extern char { "a" = 'a', "b" = 'b', "c" = 'c' }
            pub rule r { x !"b" x<+A> }
            rule x { #[when(A)] "a", "b", "c" }
        }
        assert_eq!(P.parse_r([('b', 0..1), ('a', 1..2)]), Ok(()));
        assert_eq!(failure(P.parse_r([('a', 0..1)])).1, ["`b`", "`c`"]);
        assert_eq!(failure(P.parse_r([('b', 0..1)])).1, ["`a`", "`c`"]);
    }
}

/// All combinations of these flags together would be far more than the limit.
#[test]
fn only_combinations_that_are_reached_and_that_matter_are_built() {
    sentential::grammar! {
        #[allow(unused)]
        struct P;
        flag A, B, C, D, E, F, G, H, I, J, K, L, M, N, O;
        pub rule r {
            "a" r<+A>, "b" r<+B>, "c" r<+C>, "d" r<+D>, "e" r<+E>, "f" r<+F>, "g" r<+G>, "h" r<+H>,
            "i" r<+I>, "j" r<+J>, "k" r<+K>, "l" r<+L>, "m" r<+M>, "n" r<+N>, "o" r<+O>,
            #[when(A)] ".",
        }
    }
    assert_eq!((P.parse_r("oab.").is_ok(), P.parse_r("ob.").is_ok()), (true, false));
}

#[test]
fn the_new_words_are_free_as_names() {
    sentential::grammar! {
        struct P;
        flag flag, any, not;
        token when = "w";
        pub rule flag { any<when> new_line<+flag, +any, +not> flag? }
        rule any<T> { T T }
        rule new_line { #[when(all(flag, any(any), not(not(not))))] "n" }
    }
    sentential::grammar! {
        struct Q;
        token flag = "f";
        token any = "a";
        left flag any;
        pub rule r { r flag r, r any r, "x" }
    }
    assert_eq!((P.parse_flag("wwnwwn"), Q.parse_r("xfxax")), (Ok(()), Ok(())));
}
