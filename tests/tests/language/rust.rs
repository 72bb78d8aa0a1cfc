//! Whatever rustc takes as a type, a pattern or the arm of a `match` means the same in a grammar.

#![allow(clippy::all, unused_parens, reason = "the code is odd on purpose")]

use sentential::grammar;

#[derive(Debug, PartialEq)]
struct Point {
    x: i32,
}

struct Constant<const N: i32>;

impl<const N: i32> Constant<N> {
    const VALUE: i32 = N;
}

type Same<T> = T;

/// Compares an action with the same code outside: alone, before an arm, in braces, and in a
/// template.
macro_rules! same {
    ($ty:ty: $($code:tt)*) => {{
        grammar! {
            struct P;
            pub rule bare -> $ty { "x" => $($code)*, "y" => unreachable!() }
            pub rule braced -> $ty { "x" => { $($code)* } }
            pub rule templated -> $ty { template<"x"> }
            rule template<T> -> $ty { T => { let _: Option<T> = None; $($code)* } }
        }
        let wanted: $ty = match () { () => $($code)*, };
        assert_eq!(P.parse_bare("x").as_ref(), Ok(&wanted));
        assert_eq!(P.parse_braced("x").as_ref(), Ok(&wanted));
        assert_eq!(P.parse_templated("x").as_ref(), Ok(&wanted));
    }};
}

/// The same, for code in which `$f` is a fragment of the kind given.
macro_rules! fragment {
    ($f:tt $name:ident: $kind:ident = ($($value:tt)*); $($code:tt)*) => {{
        macro_rules! with { ($f $name:$kind) => { same!($($code)*) }; }
        with!($($value)*);
    }};
}

#[test]
fn expressions() {
    same!(i32: match if true { 1 } else { 2 } { n => n });
    same!((): 'all: for Point { x } in [Point { x: 1 }] { if x > 0 { continue 'all } });
    same!(i32: if { 1 } as i64 > 0 { 1 } else { 2 });
    same!(i32: 'block: { break 'block 3 });
    same!(usize: std::collections::HashMap::<u8, u8>::new().len());
    same!(i32: match |a: Same<i32>, b| a + b { add => add(1, 2) });
    same!(bool: if let Some(Point { x }) = Some(Point { x: 1 }) && x > 0 { true } else { false });
}

#[test]
fn fragments_in_actions() {
    fragment!($e: expr = (1 + 2 as Same<i32>); i32: $e * 3);
    fragment!($e: expr = (Point { x: 1 }); i32: match $e { Point { x } => x });
    fragment!($e: expr = (|x: i32| x + 1); i32: $e(2));
    fragment!($e: expr = (if true { 1 } else { 2 }); i32: 3 - $e - 3);
    fragment!($e: expr = ({ let two = 2; two }); i32: 3 * $e);
    fragment!($e: expr = (&1_u8); u8: $e.clone());
    fragment!($e: expr = (1 + 2); Vec<i32>: vec![$e * 3]);
    fragment!($n: literal = (-1); bool: match 0 { $n..=5 => true, _ => false });
    fragment!($n: literal = (-1); i32: Constant::<$n>::VALUE);
    fragment!($n: literal = (-2_i32); i32: $n.pow(2));
    fragment!($t: ty = (i64); i64: 1_u8 as $t << 2);
    fragment!($t: ty = (std::primitive::i64); bool: 1_u8 as $t < 2);
    fragment!($p: pat = (1 | 2); i32: if let n @ $p = 2 { n } else { 0 });
    fragment!($p: pat = (1..=2); bool: if let &$p = &2 { true } else { false });
    fragment!($p: path = (Some<u8>); Option<u8>: $p(1));
    fragment!($l: lifetime = ('outer); i32: $l: loop { break $l 4 });
    fragment!($b: block = ({ 5 }); i32: if true $b else { 6 });
    fragment!($s: stmt = (let _x = 1 + 1); i32: { $s 2 });
}

#[test]
fn fragments_in_types_patterns_and_attributes() {
    macro_rules! parser {
        ($l:lifetime, $bounds:ty, $length:expr, $digit:pat, $either:pat) => {
            grammar! {
                struct P;
                extern &'input u8 {
                    #[placeholder = $length * 2]
                    DIGIT: usize = &(digit @ $digit) => digit.into(),
                }
                pub rule text -> &$l str { DIGIT => "" }
                pub rule object -> &'static $bounds { DIGIT => &1 }
                pub rule array -> [u8; $length * 2] { DIGIT => [0; 6] }
                pub rule constant -> Constant<{ $length * 2 }> { DIGIT => Constant::<6> }
                pub rule digit -> usize { DIGIT }
                pub rule either -> u8 { $either:result => 7 }
                rule result -> Result<u8, u8> { DIGIT => Ok(1) }
            }
        };
    }
    parser!('static, dyn std::fmt::Debug + Send, 1 + 2, 0 | 1, Ok(_) | Err(_));
    assert_eq!(format!("{:?}", P.parse_object([(&1, 0..1)]).unwrap()), "1");
    assert_eq!(P.parse_either([(&1, 0..1)]), Ok(7));
    assert_eq!(P.recover_digit(Vec::<(&u8, _)>::new()).value, Some(6));
}

#[test]
fn elided_lifetimes_outside_signatures_are_the_inputs() {
    grammar! {
        struct P;
        token W = r"[a-z]+";
        pub rule add -> Box<dyn Fn(usize) -> usize + '_> { w:W => Box::new(move |n| n + w.len()) }
        pub rule trim -> (fn(&str) -> &str, &str, &dyn Fn(&str) -> &str) {
            w:W => (str::trim, w, &|text| text.trim())
        }
    }
    assert_eq!(P.parse_add("ab").unwrap()(1), 3);
    let (trim, word, _) = P.parse_trim("ab").unwrap();
    assert_eq!((trim(&String::from(" a ")), word), ("a", "ab"));
}

#[test]
fn an_opaque_type_serves_where_no_stack_holds_it() {
    grammar! {
        struct P;
        pub rule count -> usize { opaque => 2 }
        #[inline] rule opaque -> impl Copy + use<> { "x" => 1 }
    }
    assert_eq!(P.parse_count("x"), Ok(2));
}
