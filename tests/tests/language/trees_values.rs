//! A syntax tree together with the actions: `#[with_tree]`, and conditions on the parser's state.

use crate::trees::sketch;
use sentential::ErrorKind;

under_lr_and_ll! {
    fn one_pass_gives_the_value_and_the_tree() {
        grammar! {
            #[parser(tree = syntax)]
            struct P(usize);
            type Error = std::num::ParseIntError;
            skip " ";
            skip "#" => self.0 += 1;
            token NUM: u8 = text:r"[0-9]+" => text.parse()?;
            #[with_tree]
            pub rule all -> Vec<u8> { item* }
            rule item -> u8 { "(" NUM ")" }
        }
        let mut parser = P(0);
        let (recovered, tree) = parser.recover_all_with_tree("(1) # (2 (3)");
        assert_eq!((recovered.value, recovered.errors.len(), parser.0), (Some(vec![1, 2, 3]), 1, 1));
        assert_eq!(sketch(&tree), "All[Item[(1)] # Item[(2<Unnamed>] Item[(3)]]");
        assert_eq!(tree.errors(), parser.tree_all(tree.text()).errors());

        // A failed action costs the value, and leaves the tree and its errors as they are.
        let (recovered, tree) = parser.recover_all_with_tree("(300) (4");
        assert_eq!((recovered.value, recovered.errors.len(), tree.errors().len()), (None, 2, 1));
        assert!(matches!(recovered.errors[0].kind(), ErrorKind::User(_)));
        assert_eq!(sketch(&tree), "All[Item[(300)] Item[(4<Unnamed>]]");
    }

    fn a_tree_asks_the_conditions() {
        grammar! {
            #[parser(tree = syntax)]
            struct P(Vec<String>);
            skip " ";
            token NAME = r"[a-z]+";
            token TYPE = text:NAME if self.0.iter().any(|it| it == text);
            pub rule all { statement* }
            rule statement {
                #[node(Definition)] "type" name:NAME ";" => self.0.push(name.into()),
                #[node(Pointer)] TYPE "*" NAME ";",
                #[node(Product)] NAME "*" NAME ";",
            }
        }
        let mut parser = P(Vec::new());
        let tree = parser.tree_all("t * a; type t; t * a;");
        assert_eq!(sketch(&tree), "All[Product[t * a;] Definition[type t;] Pointer[t * a;]]");
        let kinds = tree.root().tokens().filter(|it| it.text() == "t").map(|it| it.kind());
        use syntax::TokenKind::{Name, Type};
        assert_eq!((Vec::from_iter(kinds), parser.0), (vec![Name, Name, Type], vec!["t".into()]));

        let tree = P(Vec::new()).tree_all("type t t * a;");
        assert_eq!(tree.errors().len(), 1);
        assert_eq!(sketch(&tree), "All[Definition[type t<Unnamed>] Pointer[t * a;]]");
    }
}

under_lr! {
    fn a_caught_failure_leaves_no_mark_in_the_tree() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            type Error = std::num::ParseIntError;
            skip " ";
            token NUM: u8 = text:r"[0-9]+" => text.parse()?;
            #[with_tree]
            pub rule all -> Vec<u8> { item* }
            rule item -> u8 { NUM ";", #[catch] error ";" => 0 }
        }
        let (recovered, tree) = P.recover_all_with_tree("1; 300; 2;");
        assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![1, 0, 2]), 1));
        assert_eq!((&*sketch(&tree), tree.errors().len()), ("All[Item[1;] Item[300;] Item[2;]]", 0));
    }
}
