use crate::back_ends::failure;

under_lr_and_ll! {
    fn levels_and_associativity() {
        grammar! {
            struct P;
            token N: i64 = t:r"[0-9]+" => t.parse().unwrap();
            nonassoc "==";
            left "+" "-";
            left TIMES;
            precedence NEG;
            right "^";
            precedence "!";
            token TIMES = "*";
            pub rule e -> i64 {
                l:e "==" r:e => i64::from(l == r),
                l:e op:("+" | "-") r:e => if op == "+" { l + r } else { l - r },
                l:e "*" r:e => l * r,
                l:e "^" r:e => l.pow(r as u32),
                #[prec(NEG)] "-" e:e => -e,
                e:e "!" => (1..=e).product(),
                "(" e ")",
                N,
            }
        }
        let cases =
            [("8-2-1", 5), ("2^3^2", 512), ("1+2*3==7", 1), ("-2^2", -4), ("-2+3", 1), ("2*3!", 12)];
        for (text, value) in cases {
            assert_eq!(P.parse_e(text), Ok(value), "{text}");
        }
        let expected = vec!["TIMES", "`!`", "`+`", "`-`", "`^`", "end of input"];
        assert_eq!(failure(P.parse_e("1==2==3")), (4..6, expected));
    }

    fn each_token_of_a_choice_keeps_its_own_level() {
        grammar! {
            struct P;
            left "+";
            left "*";
            pub rule e -> String {
                l:e op:operator r:e => format!("({l}{op}{r})"),
                n:r"[0-9]" => n.to_owned(),
            }
            #[inline] rule operator -> &'input str { ("+" | "*") }
        }
        assert_eq!(P.parse_e("1+2*3+4").unwrap(), "((1+(2*3))+4)");
    }

    fn prefer_shift_gives_else_to_the_nearest_if() {
        grammar! {
            struct P;
            skip " ";
            pub rule arms -> String {
                #[prefer(shift)] "if" s:arms => format!("[{s}]"),
                "if" s:arms "else" t:arms => format!("[{s}|{t}]"),
                "x" => "x".to_owned(),
            }
            pub rule optional -> String {
                #[prefer(shift)] "if" s:optional t:("else" optional)? => match t {
                    Some(t) => format!("[{s}|{t}]"),
                    None => format!("[{s}]"),
                }
                "x" => "x".to_owned(),
            }
        }
        assert_eq!(P.parse_arms("if if x else x").unwrap(), "[[x|x]]");
        assert_eq!(P.parse_optional("if if x else x").unwrap(), "[[x|x]]");
    }
}

under_lr! {
    fn prefer_reduce_ends_the_arm() {
        grammar! {
            struct P;
            pub rule e -> String {
                #[prefer(reduce)] l:e r:e => format!("({l}{r})"),
                n:r"[0-9]" => n.to_owned(),
            }
        }
        assert_eq!(P.parse_e("123").unwrap(), "((12)3)");
    }

    fn expected_conflicts_shift_or_take_the_earlier_arm() {
        grammar! {
            #[parser(conflicts(shift_reduce = 1, reduce_reduce = 1))]
            struct P;
            pub rule start -> i32 { e, "?" first, "?" second }
            rule e -> i32 { l:e "-" r:e => l - r, "1" => 1 }
            rule first -> i32 { "x" => 10 }
            rule second -> i32 { "x" => 20 }
        }
        assert_eq!(P.parse_start("1-1-1"), Ok(1));
        assert_eq!(P.parse_start("?x"), Ok(10));
    }
}
