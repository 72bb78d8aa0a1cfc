//! `any<NAME>`, which takes keywords as names.

use crate::back_ends::failure;
use crate::trees::{leaves, sketch};

under_lr_and_ll! {
    fn keywords_are_names_after_a_dot() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            token NAME = r"[a-z]+";
            token IF: bool = "if" => true;
            pub rule path -> &'input str { ("class" | IF | "x1")? NAME "." field:any<NAME> => field }
        }
        assert_eq!(["a.b", "a.class", "if a.if"].map(|text| P.parse_path(text).unwrap()), ["b", "class", "if"]);
        assert_eq!(failure(P.parse_path("a.x1")).0, 2..4);
        assert_eq!(P.parse_path("a..").unwrap_err().to_string(), "unexpected `.`, expected NAME");
        let tree = P.tree_path("if a.if");
        assert_eq!(leaves(&tree), r#"If"if" Skipped" " Name"a" Unnamed"." Name"if""#);
        let field: Option<syntax::Token> = syntax::Path::find(tree.root()).unwrap().field();
        assert_eq!(field.unwrap().span(), (5..7).into());
        assert_eq!((P.recover_path("a.").value, sketch(&P.tree_path("a."))), (Some("a"), "Path[a.<Name>]".into()));
    }

    fn some_words_stay_reserved() {
        grammar! {
            #[parser(ignore_case)]
            struct P;
            skip " ";
            token NAME: usize = text:r"[a-zA-Z]+" => text.len();
            pub rule query -> Vec<&'input str> { "select" names:(!("from" | "where") any<NAME>)* "from" NAME "where"? => names }
        }
        assert_eq!(P.parse_query("select a SELECT From t"), Ok(vec!["a", "SELECT"]));
        assert_eq!(failure(P.parse_query("select where from t")).0, 7..12);
    }

    fn only_literals_of_the_same_mode_count() {
        grammar! {
            struct P;
            token NAME = r"[a-z]+";
            #[push(inner)] token OPEN = "<";
            #[mode(inner)] token WORD = "word";
            pub rule r { OPEN any<NAME>, WORD }
        }
        assert_eq!(failure(P.parse_r("<word")), (1..5, vec!["NAME"]));
    }

    fn with_soft_keywords_conditions_templates_and_gaps() {
        grammar! {
            struct P;
            skip " ";
            token NAME = r"[a-z]+";
            token TYPE = text:NAME if text == "t";
            #[soft] token ON = "on";
            pub rule r -> Vec<&'input str> { "if" ON TYPE fields:field<NAME>* => fields }
            rule field<T> -> &'input str { "." #[joined] any<T> }
        }
        assert_eq!(P.parse_r("if on t .if .on .t .a"), Ok(vec!["if", "on", "t", "a"]));
        assert_eq!(failure(P.parse_r("if on t . if")).0, 10..12);
    }
}
