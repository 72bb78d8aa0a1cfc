//! Inputs on which a careless recovery is quadratic. At these sizes that would take minutes.

#![allow(dead_code, reason = "most entry points are only recovered from")]

use sentential_tests::random::Rng;

const SIZE: usize = 30_000;

macro_rules! nests {
    ($name:ident, $($options:tt)*) => {
        sentential::grammar! {
            #[parser($($options)*)]
            struct $name;
            skip " ";
            token ID = r"[a-z]+";
            #[soft] token ON = "on";
            pub rule value { "[" value ** "," "]", "{" (ID ":" value) ** "," "}", "1" }
            pub rule words -> usize { chain, "!" count:chain "." ON => count }
            rule chain -> usize { ID rest:chain => rest + 1, () => 0 }
            pub rule lines { ("(" value ")" | "<" error ">")* }
            pub rule unfinishable { ("1" "," | error ";")* }
        }
    };
}

nests!(BottomUp, lalr);
nests!(TopDown, ll1);

#[test]
fn garbage_ends_in_a_value() {
    let mut rng = Rng::new(7);
    let pieces = ["[", "]", "{", "}", ",", ":", "1", "a ", "#"];
    let garbage: String = (0..SIZE).map(|_| rng.pick(&pieces)).collect();
    for recovered in [BottomUp.recover_value(&garbage), TopDown.recover_value(&garbage)] {
        assert!(recovered.value.is_some() && !recovered.errors.is_empty());
    }
}

#[test]
fn a_deep_stack_is_closed_at_the_end_of_input() {
    let input = "[{a:".repeat(SIZE / 2);
    for recovered in [BottomUp.recover_value(&input), TopDown.recover_value(&input)] {
        assert_eq!((recovered.value, recovered.errors.len()), (Some(()), 1));
        assert!((SIZE + 1..=SIZE + 2).contains(&recovered.errors[0].repairs().len()));
    }
}

#[test]
fn errors_on_top_of_a_long_right_recursion() {
    let input = "a b c d , ".repeat(SIZE / 4);
    for recovered in [BottomUp.recover_words(&input), TopDown.recover_words(&input)] {
        assert_eq!((recovered.value, recovered.errors.len()), (Some(SIZE), SIZE / 4));
    }
}

#[test]
fn errors_on_a_deep_stack_that_no_error_arm_guards() {
    let input = format!("({}", "[[[1 1,".repeat(SIZE / 3));
    for recovered in [BottomUp.recover_lines(&input), TopDown.recover_lines(&input)] {
        assert!(recovered.value.is_some() && recovered.errors.len() >= SIZE / 3);
    }
}

#[test]
fn errors_whose_arm_never_finds_its_closer() {
    let input = "1,1,1 ".repeat(SIZE);
    assert!(BottomUp.recover_unfinishable(&input).value.is_some());
}

#[test]
fn soft_tokens_refused_on_top_of_a_long_right_recursion() {
    let input = "on ".repeat(4 * SIZE);
    assert_eq!(BottomUp.parse_words(&input), Ok(4 * SIZE));
    assert_eq!(TopDown.parse_words(&input), Ok(4 * SIZE));
}

#[test]
fn forks_at_every_level_of_a_long_right_recursion() {
    macro_rules! count {
        ($($options:tt)*) => {{
            sentential::grammar! {
                #[parser($($options)*)]
                struct Forks;
                pub rule all -> usize { (one "b" "c" | two "b" "d") rest:all => rest + 1, () => 0 }
                rule one { "a" }
                rule two { "a" }
            }
            Forks.parse_all(&"abcabd".repeat(2 * SIZE))
        }};
    }
    assert_eq!([count!(lr(2)), count!(ll(3))], [Ok(4 * SIZE), Ok(4 * SIZE)]);
}
