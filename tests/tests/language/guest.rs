//! Generated code means the same whatever surrounds it.

under_lr_and_ll! {
    #[allow(dead_code, non_camel_case_types, unused_macros)]
    fn the_prelude_may_be_shadowed() {
        struct Result; struct Option; struct Vec; struct Box; struct String; struct Error; struct Span;
        struct Ok; struct Err; struct Some; struct None; struct Default; struct From; struct Into;
        struct Iterator; struct IntoIterator; struct Clone; struct Copy; struct Sized; struct Fn;
        struct u8; struct u16; struct u32; struct u64; struct usize; struct bool; struct str;
        mod core {} mod std {} mod alloc {} mod sentential {}
        fn drop() {}
        macro_rules! unreachable { () => {} }
        macro_rules! matches { () => {} }
        macro_rules! vec { () => {} }
        grammar! {
            struct Text;
            type Error = ::std::num::ParseIntError;
            skip r"\s+";
            #[nested] skip "/*" .. "*/";
            token N: i32 = t:r"[0-9]+" => t.parse()?;
            pub rule sum -> i32 { @_at all:N ** "+" last:("do" N)? => all.iter().chain(&last).sum() }
        }
        grammar! {
            struct Modal;
            #[soft] #[push(inner)] token OPEN = "(";
            #[mode(inner)] #[pop] token CLOSE = ")";
            pub rule pair { OPEN CLOSE }
        }
        grammar! {
            struct Tokens;
            extern char { "+" = '+', N: i32 = c @ '0'..='9' => c as i32 - 48 }
            pub rule sum -> i32 { all:N ++ "+" => all.iter().sum() }
        }
        assert_eq!(Text.parse_sum("1 + 2 /* */ do 3").unwrap(), 6);
        assert!(Modal.parse_pair("()").is_ok());
        assert_eq!(Tokens.parse_sum([('1', 0..1), ('+', 1..2), ('2', 2..3)]).unwrap(), 3);
    }

    fn bindings_may_have_any_name() {
        grammar! {
            struct P;
            pub rule start -> String {
                @span input:"a" stack:"b" state:"c" token:"d" parser:"e" value:"f" this:"g" => {
                    [input, stack, state, token, parser, value, this].concat() + &span.end.to_string()
                }
            }
        }
        assert_eq!(P.parse_start("abcdefg").unwrap(), "abcdefg7");
    }

    /// Hygiene does not cover items, so these would capture generated ones of the same name.
    #[allow(dead_code)]
    fn items_may_have_any_name() {
        #[derive(Debug, PartialEq)] struct Value(u8);
        #[derive(Debug, PartialEq)] struct Parser(Value);
        #[derive(Debug, PartialEq)] struct Lexer(Parser);
        #[derive(Debug, PartialEq)] struct Stacks(Lexer);
        #[derive(Debug, PartialEq)] struct Values(Stacks);
        #[derive(Debug, PartialEq)] struct Grammar(Values);
        const TABLES: u8 = 1;
        fn parse() -> u8 { 2 }
        fn run() -> u8 { 3 }
        grammar! {
            struct P<I, S, T, E>(I, S, T, E);
            pub rule start -> Grammar { v:value => Grammar(Values(Stacks(Lexer(Parser(v))))) }
            rule value -> Value { "a" => Value(TABLES + parse() + run()) }
        }
        assert_eq!(P(0, 0, 0, 0).parse_start("a").unwrap().0.0.0.0.0, Value(6));
    }

    /// A pattern that names a constant or a unit struct in scope is no longer a variable.
    #[allow(dead_code, non_upper_case_globals)]
    fn constants_may_have_the_names_of_locals() {
        const input: () = (); const state: () = (); const token: () = (); const value: () = ();
        const start: () = (); const end: () = (); const text: () = (); const error: () = ();
        const span: () = (); const stack: () = (); const source: () = (); const parser: () = ();
        grammar! {
            struct P;
            skip " ";
            pub rule words -> Vec<&'input str> { r"[a-z]+"* }
        }
        assert_eq!(P.parse_words("a b"), Ok(vec!["a", "b"]));
    }

    fn values_need_no_traits_and_types_may_be_private() {
        struct Opaque(Box<dyn Fn(u8) -> u8>);
        grammar! {
            pub struct P;
            pub rule start -> u8 { all:step+ => all.iter().fold(0, |n, step| step.0(n)) }
            rule step -> Opaque { "+" => Opaque(Box::new(|n| n + 1)) }
        }
        assert_eq!(P.parse_start("++"), Ok(2));
    }

    fn fragments_of_macro_rules() {
        macro_rules! language {
            ($(#[$meta:meta])* $vis:vis $name:ident, $entry:vis $rule:ident: $ty:ty, $depth:expr, $inline:meta,
             $regex:literal, $pattern:pat => $body:block, $($text:literal => $value:expr),*) => {
                grammar! {
                    $(#[$meta])*
                    #[parser(max_depth = $depth)]
                    $vis struct $name($ty);
                    token N: $ty = t:$regex => t.parse().unwrap();
                    $entry rule $rule -> $ty { $($text => $value * 2 + self.0,)* $pattern:pair => $body }
                    #[$inline] $vis rule pair -> ($ty, $ty) { N N }
                }
            };
        }
        language! {
            #[derive(Default)] P, pub(crate) word: std::primitive::u8, 10, inline,
            r"[0-9]", (a, b) => { a * b }, "one" => 1, "two" => 1 + 1
        }
        assert_eq!(P::default().parse_word("two"), Ok(4));
        assert_eq!(P(1).parse_word("34"), Ok(12));
    }

    fn bindings_from_two_macros_stay_apart() {
        macro_rules! with_own_binding {
            ($binding:ident, $value:expr) => {
                grammar! {
                    struct P;
                    pub rule start -> (&'input str, &'input str) { x:"a" $binding:"b" => (x, $value) }
                }
            };
        }
        with_own_binding!(x, x);
        assert_eq!(P.parse_start("ab"), Ok(("a", "b")));
    }

    fn the_crate_may_be_renamed() {
        use ::sentential as renamed;
        grammar! {
            #[parser(crate = renamed)]
            struct P;
            pub rule start -> Vec<&'input str> { "a"+ }
        }
        assert_eq!(P.parse_start("aa"), Ok(vec!["a"; 2]));
    }

    #[deny(warnings)]
    fn an_action_may_do_nothing_but_fail() {
        grammar! {
            struct P;
            type Error = u8;
            token BAD: u8 = "!" => return Err(1);
            pub rule start -> u8 { BAD, "?" => return Err(2) }
        }
        let kinds = ["!", "?"].map(|text| P.parse_start(text).unwrap_err().into_kind());
        assert_eq!(kinds, [1, 2].map(sentential::ErrorKind::User));
    }
}

/// Declares a public rule for each name.
macro_rules! many_entry_points {
    ($($name:ident)*) => {
        sentential::grammar! {
            struct Many;
            left "+";
            rule sum -> usize { l:sum "+" r:sum => l + r, "1" => 1 }
            $(pub rule $name -> (&'static str, usize) { n:sum => (stringify!($name), n) })*
        }
    };
}

#[test]
fn two_hundred_entry_points() {
    many_entry_points! {
        a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9
        c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 d0 d1 d2 d3 d4 d5 d6 d7 d8 d9
        e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 f0 f1 f2 f3 f4 f5 f6 f7 f8 f9
        g0 g1 g2 g3 g4 g5 g6 g7 g8 g9 h0 h1 h2 h3 h4 h5 h6 h7 h8 h9
        i0 i1 i2 i3 i4 i5 i6 i7 i8 i9 j0 j1 j2 j3 j4 j5 j6 j7 j8 j9
        k0 k1 k2 k3 k4 k5 k6 k7 k8 k9 l0 l1 l2 l3 l4 l5 l6 l7 l8 l9
        m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 n0 n1 n2 n3 n4 n5 n6 n7 n8 n9
        o0 o1 o2 o3 o4 o5 o6 o7 o8 o9 p0 p1 p2 p3 p4 p5 p6 p7 p8 p9
        q0 q1 q2 q3 q4 q5 q6 q7 q8 q9 r0 r1 r2 r3 r4 r5 r6 r7 r8 r9
        s0 s1 s2 s3 s4 s5 s6 s7 s8 s9 t0 t1 t2 t3 t4 t5 t6 t7 t8 t9
    }
    assert_eq!(Many.parse_a0("1"), Ok(("a0", 1)));
    assert_eq!(Many.parse_t9("1+1+1"), Ok(("t9", 3)));
}
