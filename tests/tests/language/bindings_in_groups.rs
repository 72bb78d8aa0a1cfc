//! Bindings inside options, choices and lists.

use sentential::Span;

under_lr_and_ll! {
    fn options_and_choices_make_one_option() {
        grammar! {
            struct P;
            token N: u8 = text:r"[0-9]" => text.parse().unwrap();
            pub rule limit -> (u8, Option<u8>, Option<u8>) { "l" n:N ("o" skip:N ("s" step:N | "-")?)? => (n, skip, step) }
            pub rule choice -> (u8, Option<u8>) { ("a" both:N | "b" one:N both:N) => (both, one) }
            pub rule plain -> (u8, Option<u8>) { ("(" (mut n:N) m:N? ")") => { n += 1; (n, m) } }
        }
        assert_eq!(["l1", "l1o2", "l1o2-", "l1o2s3"].map(|text| P.parse_limit(text).unwrap()), [(1, None, None), (1, Some(2), None), (1, Some(2), None), (1, Some(2), Some(3))]);
        assert_eq!((P.parse_choice("a1"), P.parse_choice("b12")), (Ok((1, None)), Ok((2, Some(1)))));
        assert_eq!(P.parse_plain("(1)"), Ok((2, None)));
        assert_eq!(P.recover_limit("l1o2s").value, Some((1, Some(2), Some(0))));
    }

    fn lists_make_vectors() {
        grammar! {
            struct P;
            token W: String = text:r"[a-z]" => text.into();
            token N: u8 = text:r"[0-9]" => text.parse().unwrap();
            pub rule map -> (Vec<String>, Vec<Option<u8>>) { (keys:W ("=" values:N)?) **? "," => (keys, values) }
            pub rule mixed -> (Vec<Option<String>>, Vec<Option<u8>>) { (words:W | numbers:N)* => (words, numbers) }
            pub rule rows -> Option<Vec<Vec<u8>>> { ("[" ((cells:N)+ ";")* "]")? => cells }
        }
        assert_eq!(P.parse_map("a=1,b,"), Ok((vec!["a".into(), "b".into()], vec![Some(1), None])));
        assert_eq!(P.parse_map(""), Ok((vec![], vec![])));
        assert_eq!(P.parse_mixed("a1"), Ok((vec![Some("a".into()), None], vec![None, Some(1)])));
        assert_eq!(["", "[]", "[12;3;]"].map(|text| P.parse_rows(text).unwrap()), [None, Some(vec![]), Some(vec![vec![1, 2], vec![3]])]);
    }

    fn spans_templates_and_inline_rules() {
        grammar! {
            struct P;
            skip " ";
            pub rule r -> (Option<Span>, Vec<Span>, Vec<Option<&'input str>>) { ("a" _@one:"b")? (all@each:boxed<"c">)* => (one, each, all) }
            #[inline] rule boxed<T> -> Option<T> { "[" (inner:T)? "]" => inner }
        }
        assert_eq!(P.parse_r("a b [c] []"), Ok((Some((2..3).into()), vec![(4..7).into(), (8..10).into()], vec![Some("c"), None])));
    }

    fn an_arm_with_too_many_options_to_write_out() {
        grammar! {
            struct P;
            token N = r"[0-9]";
            pub rule r -> [Option<&'input str>; 10] {
                ("a" a:N)? ("b" b:N)? ("c" c:N)? ("d" d:N)? ("e" e:N)? ("f" f:N)? ("g" g:N)? ("h" h:N)? ("i" i:N)? ("j" j:N)?
                => [a, b, c, d, e, f, g, h, i, j]
            }
        }
        assert_eq!(P.parse_r("b1e2j3").unwrap().map(|it| it.unwrap_or("-")).concat(), "-1--2----3");
    }

    fn with_extern_tokens() {
        grammar! {
            struct P;
            extern Option<u8> { "-" = None, N: u8 = Some(n) => n }
            pub rule r -> Vec<u8> { ("-" all:N)+ => all }
        }
        assert_eq!(P.parse_r([None, Some(1), None, Some(2)].map(|it| (it, 0..0))), Ok(vec![1, 2]));
    }

    fn views_get_a_method_for_each() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            token N = r"[0-9]";
            pub rule r { N ("o" skip:N)? ("<" side:word | side:word ">") (keys:word "=" values:N word?  ";") ** "," }
            rule word { r"[a-c]" }
        }
        let tree = P.tree_r("1o2a>b=3a;,c=4;");
        let r = syntax::R::find(tree.root()).unwrap();
        assert_eq!((r.skip().unwrap().text(), r.side().unwrap().node().text()), ("2", "a"));
        assert!(r.keys().map(|it| it.node().text()).eq(["b", "c"]));
        assert!(r.values().map(|it| it.text()).eq(["3", "4"]));
        let tree = P.tree_r("1<b");
        let r = syntax::R::find(tree.root()).unwrap();
        assert_eq!((r.skip(), r.side().unwrap().node().text(), r.keys().count()), (None, "b", 0));
    }
}
