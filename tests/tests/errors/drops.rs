//! Every value is dropped exactly once, however the parse ends.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

crate::for_each_back_end! {
    parser! {
        struct Owner { shared: Rc<()> }
        type Error = &'static str;
        token LEAF: Rc<()> = "x" => Rc::clone(&self.shared);
        pub rule tree -> Vec<Rc<()>> {
            leaf:LEAF => vec![leaf],
            "(" trees:tree* ")" => trees.concat(),
            "[" first:LEAF rest:tree "]" => [vec![first], rest].concat(),
            "[" error "]" => Vec::new(),
            "!" _held:tree => Err("failed")?,
            "?" held:tree => if held.is_empty() { held } else { std::panic::resume_unwind(Box::new(())) },
        }
    }

    #[test]
    fn nothing_is_left_after_errors_and_panics() {
        let shared = Rc::new(());
        let mut owner = Owner { shared: Rc::clone(&shared) };
        for (input, panics) in [
            ("(x(xx[x(x", false),
            ("(x[x(xx)x]x)", false),
            ("(x(x!(xx)x)", false),
            ("(x(x#x))x", false),
            ("(x[x(x?(xx)x)])", true),
        ] {
            // With many values on the stacks, too.
            for input in [input.to_owned(), "(x".repeat(2000) + input] {
                let parsed = catch_unwind(AssertUnwindSafe(|| owner.parse_tree(&input).is_err()));
                assert_eq!(parsed.ok(), (!panics).then_some(true));
                let recovered = catch_unwind(AssertUnwindSafe(|| owner.recover_tree(&input)));
                assert_eq!(recovered.is_err(), panics);
                let kept = recovered.as_ref().map_or(0, |r| r.value.as_ref().map_or(0, Vec::len));
                assert_eq!(Rc::strong_count(&shared), 2 + kept);
            }
        }
    }
}
