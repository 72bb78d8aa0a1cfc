//! Forks that stay open for long, that have many choices, or that recur.

use sentential::ErrorKind;

#[test]
fn a_sum_of_150_terms_that_may_group_in_every_way_is_within_the_budget() {
    sentential::grammar! {
        #[parser(glr)]
        struct Sum;
        pub rule sum -> i32 { left:sum "-" right:sum => left - right, "1" => 1 }
    }
    assert_eq!(Sum.parse_sum(&("1-".repeat(149) + "1")), Ok(0));
}

under_lr! {
    fn a_fork_stays_open_over_a_large_literal() {
        grammar! {
            struct Literal;
            skip " ";
            token NAME = r"[a-z]+";
            pub rule expr -> [usize; 2] {
                values:value => [values, 0],
                targets:target "=" rest:expr => [rest[0], targets + rest[1]],
            }
            rule value -> usize { #[fork] NAME => 1, "[" items:expr ++ "," "]" => items.iter().map(|it| it[0]).sum() }
            #[fork] rule target -> usize {
                NAME => 1,
                "[" items:target ++ "," "]" => items.iter().sum(),
            }
        }
        let items = "[a, [b], c], ".repeat(5_000);
        assert_eq!(Literal.parse_expr(&format!("[{items}z]")), Ok([15_001, 0]));
        assert_eq!(Literal.parse_expr(&format!("[{items}z] = [y]")), Ok([1, 15_001]));

        let broken = format!("[{items}[x y], {items}[z = ], {items}z]");
        let error = Literal.parse_expr(&broken).unwrap_err();
        let opener = 1 + items.len();
        assert_eq!((error.span().start, error.opener()), (opener + 3, Some((opener..opener + 1).into())));
        let recovered = Literal.recover_expr(&broken);
        assert_eq!((recovered.errors.len(), recovered.value), (2, Some([45_004, 0])));

        // The readings are still apart at the last token, so the repair has not chosen one.
        let recovered = Literal.recover_expr(&format!("[{items}x y, {items}z] = y"));
        assert_eq!((recovered.errors.len(), recovered.value), (1, Some([1, 30_003])));
    }

    fn readings_that_differ_only_after_many_choices_are_told_apart() {
        grammar! {
            #[parser(glr)]
            struct Late;
            pub rule all -> (usize, char) { count:items "." => (count, '1'), count:items last "." => (count, '2') }
            rule items -> usize { () => 0, count:items item => count + 1 }
            rule item { one "+", other "+" }
            rule last { one "+" }
            rule one { "a" }
            rule other { "a" }
        }
        for count in (1..80).chain([5_000]) {
            assert_eq!(Late.parse_all(&("a+".repeat(count) + ".")), Ok((count, '1')));
        }
    }

    fn a_fork_may_have_more_choices_than_a_word_has_bits() {
        macro_rules! choices {
            ($($rule:ident $letter:literal)*) => {
                grammar! {
                    struct Many;
                    pub rule all -> String { letters:choice* => letters.concat() }
                    rule choice -> &'input str { $($rule "." letter:$letter => letter),* }
                    $(#[fork] rule $rule { "?" })*
                }
                let letters = [$($letter),*].concat().repeat(3);
                let text = String::from_iter(letters.chars().flat_map(|letter| ['?', '.', letter]));
                assert_eq!(Many.parse_all(&text), Ok(letters));
            };
        }
        choices! {
            a "a" b "b" c "c" d "d" e "e" f "f" g "g" h "h" i "i" j "j" k "k" l "l" m "m" n "n" o "o" p "p" q "q"
            r "r" s "s" t "t" u "u" v "v" w "w" x "x" y "y" z "z" n0 "0" n1 "1" n2 "2" n3 "3" n4 "4" n5 "5"
            n6 "6" n7 "7" n8 "8" n9 "9"
        }
    }

    fn a_fork_that_recurs_is_decided_by_its_own_stack() {
        grammar! {
            #[parser(lalr)]
            struct Recurring;
            pub rule all -> String { items:item* => String::from_iter(items) }
            rule item -> char {
                "(" one "," "!" => '1', "(" other "," "?" => '2',
                "[" one "," "?" => '3', "[" other "," "!" => '4',
            }
            #[fork] rule one { "a" }
            #[fork] rule other { "a" }
        }
        let text = "(a,!(a,?[a,?[a,!".repeat(50);
        assert_eq!(Recurring.parse_all(&text), Ok("1234".repeat(50)));
        let error = Recurring.parse_all(&(text.clone() + "(a,(")).unwrap_err();
        assert_eq!((error.span().start, error.expected().len()), (text.len() + 3, 2));
    }

    fn the_tokens_that_a_fork_holds_count_against_its_budget() {
        struct Large(char, #[allow(dead_code)] [u8; 1 << 14]);
        grammar! {
            struct Held;
            extern Large { "@" = Large('@', _), "*" = Large('*', _), "1" = Large('1', _), "2" = Large('2', _) }
            pub rule all { first "*"+ "1", second "*"+ "2" }
            #[fork] rule first { "@" }
            #[fork] rule second { "@" }
        }
        let tokens = |count| {
            let kinds = ['@'].into_iter().chain(std::iter::repeat_n('*', count)).chain(['2']);
            kinds.enumerate().map(|(at, kind)| (Large(kind, [0; 1 << 14]), at..at + 1))
        };
        assert_eq!(Held.parse_all(tokens(2_000)), Ok(()));
        let error = Held.parse_all(tokens(usize::MAX / 2)).unwrap_err();
        assert_eq!((error.kind(), error.span()), (&ErrorKind::TooAmbiguous, (1..2).into()));
    }
}
