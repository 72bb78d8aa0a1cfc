//! `#[fork]`, `#[weight]`, `glr`, and `#[prefer(reduce)]` among reductions.

use crate::back_ends::failure;
use sentential::ErrorKind;

/// It cannot be cloned.
#[derive(Debug, PartialEq)]
struct Unique(String);

under_lr! {
    fn actions_run_once_and_in_order_for_the_reading_that_is_left() {
        grammar! {
            struct Arrows(Vec<String>);
            skip r" +";
            skip text:r"#[a-z]" => self.0.push(text.into());
            token NAME = r"[a-z]+";
            pub rule expr -> Unique {
                #[fork] name:NAME => { self.0.push(format!("use {name}")); Unique(name.into()) },
                "(" items:expr ++ "," ")" => Unique(format!("tuple{}", items.len())),
                "(" names:param ** "," ")" "=>" body:expr => Unique(format!("{} -> {}", names.join(" "), body.0)),
            }
            rule param -> &'input str {
                #[fork] name:NAME ("=" expr)? => { self.0.push(format!("bind {name}")); name },
            }
        }
        let parse = |text| {
            let mut parser = Arrows(Vec::new());
            (parser.parse_expr(text).unwrap().0, parser.0.join(", "))
        };
        assert_eq!(parse("(a, #x b)"), ("tuple2".into(), "use a, #x, use b".into()));
        assert_eq!(parse("(a, b) => (c)"), ("a b -> tuple1".into(), "bind a, bind b, use c".into()));

        let mut parser = Arrows(Vec::new());
        assert_eq!(failure(parser.parse_expr("(a, b) c")), (7..8, vec!["`=>`", "end of input"]));
        assert_eq!(failure(parser.parse_expr("(a, b c")), (6..7, vec!["`)`", "`,`", "`=`"]));
        assert_eq!(parser.0, [""; 0]);
        let recovered = parser.recover_expr("(a, b c) => d");
        assert_eq!((recovered.value.unwrap().0.as_str(), recovered.errors.len()), ("a b c -> d", 1));
    }

    fn nested_forks_share_their_work() {
        grammar! {
            struct Defaults;
            pub rule expr -> usize {
                #[fork] "a" => 0,
                target "=" inner:expr => inner,
                "(" expr ")",
                "(" param ")" "=>" body:expr => body + 1,
            }
            rule target { #[fork] "a" }
            rule param { #[fork] "a" ("=" expr)? }
        }
        let nested = |closer: &str| "(a=".repeat(20_000) + "a" + &closer.repeat(20_000);
        assert_eq!(Defaults.parse_expr(&nested(")")), Ok(0));
        assert_eq!(Defaults.parse_expr(&nested(")=>a")), Ok(1));
        let text = nested(")") + ")";
        assert_eq!(failure(Defaults.parse_expr(&text)).0, text.len() - 1..text.len());
    }

    fn weight_decides_and_then_reading_on_and_then_the_earlier_arm() {
        grammar! {
            #[parser(glr)]
            struct Ambiguous;
            pub rule sum -> String {
                l:sum "-" r:sum => format!("({l}-{r})"),
                #[weight(2)] "-" "-" e:sum => format!("dec {e}"),
                "-" e:sum => format!("-{e}"),
                "1" => "1".into(),
            }
            pub rule twin -> u8 { #[weight(-1)] "x" => 0, late => 2, early<"x"> => 1 }
            rule early<T> { T }
            rule late { "x" }
            pub rule greedy -> [usize; 4] { a:"a"? b:"a"? "," c:"a"* d:"a"? => [a.iter().len(), b.iter().len(), c.len(), d.iter().len()] }
            pub rule inlined -> usize { parts:part+ => parts.len() }
            #[inline] rule part { "p" "p", #[weight(1)] "p" }
        }
        assert_eq!(Ambiguous.parse_sum("1-1-1").unwrap(), "(1-(1-1))");
        assert_eq!(Ambiguous.parse_sum("1---1").unwrap(), "(1-dec 1)");
        assert_eq!(Ambiguous.parse_twin("x"), Ok(1));
        assert_eq!(Ambiguous.parse_greedy("a,aa"), Ok([1, 0, 2, 0]));
        assert_eq!(Ambiguous.parse_inlined("pppp"), Ok(4));
    }

    fn empty_rules_and_hidden_recursion() {
        grammar! {
            #[parser(glr)]
            struct Hidden;
            pub rule left -> usize { gap inner:left "x" => inner + 1, "y" => 0 }
            pub rule right -> usize { "x" inner:right gap gap => inner + 1, "y" => 0 }
            rule gap { (), "_" }
        }
        assert_eq!(Hidden.parse_left(&("__y".to_owned() + &"x".repeat(300))), Ok(300));
        assert_eq!(failure(Hidden.parse_left("__yx")), (4..4, vec!["`x`"]));
        assert_eq!(Hidden.parse_right("xxxy__"), Ok(3));
    }

    fn lists_and_tails_take_the_fork_of_their_arm() {
        grammar! {
            struct Runs;
            pub rule runs -> (usize, usize) {
                #[fork] a:("a" "b"+)+ c:("b" | "a")+ => (a.len(), c.len()),
                #[fork] "." "1"? "2"? "3"? "4"? "5"? "6"? "7"? six:"6"? => (0, six.iter().len()),
            }
        }
        assert_eq!(Runs.parse_runs("abba"), Ok((1, 1)));
        assert_eq!(Runs.parse_runs(".166"), Ok((0, 1)));
        assert_eq!(Runs.parse_runs(".16"), Ok((0, 0)));
    }

    fn too_many_readings_end_the_parse() {
        grammar! {
            struct Pairs;
            pub rule all { ";" pairs }
            #[fork] rule pairs { pairs pairs, "a" }
        }
        assert!(Pairs.parse_all(&(";".to_owned() + &"a".repeat(40))).is_ok());
        let recovered = Pairs.recover_all(&(";".to_owned() + &"a".repeat(100_000)));
        let [error] = &recovered.errors[..] else { panic!("{recovered:?}") };
        assert_eq!((error.kind(), error.span()), (&ErrorKind::TooAmbiguous, (3..4).into()));
        assert_eq!(error.to_string(), "the input from here on can be read in too many ways");
        assert_eq!(recovered.value, None);
    }

    fn a_soft_token_matches_if_any_reading_takes_it() {
        grammar! {
            struct Soft;
            skip " ";
            token NAME = r"[a-z]+";
            #[soft] token OF = "of";
            pub rule all -> u8 { first "," NAME => 1, second "," OF NAME => 2, second "," "," OF => 3, first "," "," NAME "!" => 4 }
            #[fork] rule first { "@" }
            #[fork] rule second { "@" }
        }
        assert_eq!(["@, x", "@, of of", "@,, of", "@,, x!"].map(|it| Soft.parse_all(it)), [1, 2, 3, 4].map(Ok));
        assert_eq!(failure(Soft.parse_all("@, of")), (5..5, vec!["NAME"]));
    }

    fn a_condition_is_asked_after_the_actions_of_the_chosen_reading() {
        grammar! {
            struct Types(bool);
            skip " ";
            token NAME = r"[a-z]+";
            token TYPE = NAME if self.0;
            pub rule all -> Vec<char> { (statement ";")* }
            rule statement -> char {
                NAME => 'n', TYPE => 't',
                on "*"+ NAME? "+" => '+', off "*"+ NAME? "-" => '-', "?" sum => '?',
            }
            #[fork] rule on { "!" => self.0 = true }
            #[fork] rule off { "!" => self.0 = false }
            #[fork] rule sum { sum "+" sum, "(" sum ")", "1" }
        }
        let found = Types(false).parse_all("a; !**+; a; ?1+(1+1+1)+1; a; !* b-; a;");
        assert_eq!(String::from_iter(found.unwrap()), "n+t?t-n");
        assert_eq!(failure(Types(false).parse_all("!* b+;")).0, 3..4);
        assert_eq!(Types(false).recover_all("!* b+; a;").value.unwrap().last(), Some(&'t'));
    }

    fn an_error_arm_stands_in_within_an_open_fork() {
        grammar! {
            struct Arms;
            pub rule all -> Vec<u8> { (statement ";")* }
            rule statement -> u8 { first "*"+ "1" => 1, second "*"+ "2" => 2, error => 0 }
            #[fork] rule first { "@" }
            #[fork] rule second { "@" }
        }
        let recovered = Arms.recover_all("@**2;@**@;@*1;");
        assert_eq!(recovered.value.unwrap(), [2, 0, 1]);
        assert_eq!(recovered.errors[0].expected(), ["`*`", "`1`", "`2`"]);
    }

    fn a_preferred_reduction_wins_only_where_it_competes() {
        grammar! {
            struct Preferred;
            pub rule all -> u8 { "a" (first | second) "!", "b" first "!", "b" second "?" }
            rule first -> u8 { "x" => 1 }
            rule second -> u8 { #[prefer(reduce)] "x" => 2 }
        }
        assert_eq!(["ax!", "bx!", "bx?"].map(|it| Preferred.parse_all(it)), [2, 1, 2].map(Ok));
    }

    fn a_declared_count_or_further_lookahead_comes_before_a_preferred_reduction() {
        grammar! {
            #[parser(conflicts(reduce_reduce = 1))]
            #[allow(unused)]
            struct Counted;
            pub rule all -> u8 { "x" => 1, #[prefer(reduce)] "x" => 2 }
        }
        assert_eq!(Counted.parse_all("x"), Ok(1));
        grammar! {
            #[parser(lr(2))]
            #[allow(unused)]
            struct Further;
            pub rule all -> u8 { first "," "1" => 1, second "," "2" => 2 }
            rule first { "x" }
            rule second { #[prefer(reduce)] "x" }
        }
        assert_eq!(["x,1", "x,2"].map(|it| Further.parse_all(it)), [1, 2].map(Ok));
    }
}
