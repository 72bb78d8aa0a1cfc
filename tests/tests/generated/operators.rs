//! Precedence, which LR settles in its states and LL by climbing.

on_every_back_end! {
    levels {
        skip r"\s+";
        token NAME = r"[a-z]";
        right "?" ":";
        nonassoc "==" "<";
        left "+" "-";
        left "*";
        precedence NEG;
        right "^";
        precedence "!" "(";

        pub rule expr -> String {
            c:expr "?" a:expr ":" b:expr => format!("({c}?{a}:{b})"),
            l:expr op:("==" | "<" | "+" | "-" | "*" | "^") r:expr => format!("({l}{op}{r})"),
            #[prec(NEG)] "-" e:expr => format!("(-{e})"),
            e:expr "!" => format!("({e}!)"),
            f:expr "(" arguments:expr **? "," ")" => format!("{f}[{}]", arguments.join(" ")),
            "(" expr ")",
            name:NAME => name.to_owned(),
        }
    }

    fn groups_as_declared() {
        for (text, grouped) in [
            ("a-b-c", "((a-b)-c)"),
            ("a^b^c", "(a^(b^c))"),
            ("a+b*c==d", "((a+(b*c))==d)"),
            ("-a^b*c", "((-(a^b))*c)"),
            ("a^-b*c", "((a^(-b))*c)"),
            ("-a!", "(-(a!))"),
            ("a?b?c:d:e?f:g", "(a?(b?c:d):(e?f:g))"),
            ("a*f(b,c+d,)()", "(a*f[b (c+d)][])"),
            ("(a==b)==c", "((a==b)==c)"),
        ] {
            assert_eq!(Parser::default().parse_expr(text).as_deref(), Ok(grouped));
        }
    }

    fn nonassoc_is_an_error_at_the_second_operator() {
        for (text, at) in [("a==b<c", 4), ("a==b+c==d", 6)] {
            let error = Parser::default().parse_expr(text).unwrap_err();
            assert_eq!(error.span().start, at);
            assert!(!error.expected().contains(&"`==`") && error.expected().contains(&"`+`"));
        }
    }

    fn precedence_holds_past_the_depth_of_the_call_stack() {
        let depth = 3_000;
        let text = format!("{}a-b^c^d*e{}", "(x*".repeat(depth), "+y)".repeat(depth));
        let mut grouped = "(((x*a)-((b^(c^d))*e))+y)".to_owned();
        for _ in 1..depth {
            grouped = format!("((x*{grouped})+y)");
        }
        assert_eq!(Parser::default().parse_expr(&text), Ok(grouped));
    }
}

on_every_back_end! {
    failures {
        type Error = &'static str;
        skip r"\s+";
        token NUM: u8 = text:r"[0-9]+" => text.parse().map_err(|_| "too big")?;
        left "/";

        pub rule expr -> u8 {
            l:expr "/" r:expr => l.checked_div(r).ok_or("by zero")?,
            "[" e:expr "]" => e.checked_sub(1).ok_or("below zero")?,
            NUM,
        }
    }

    fn a_failure_has_the_span_of_its_arm_or_token() {
        use sentential::ErrorKind::User;
        for (text, message, span) in [
            (" 8 / 2 / 0 ", "by zero", 1..10),
            ("1 / [ 0 ] / 2", "below zero", 4..9),
            ("1 / 999 $", "too big", 4..7),
        ] {
            let error = Parser::default().parse_expr(text).unwrap_err();
            assert_eq!((error.kind(), error.span()), (&User(message), span.into()));
        }
    }

    fn a_wrong_next_token_goes_before_the_failure() {
        for text in ["1 / 0 ]", "[ 0 ] ]"] {
            let error = Parser::default().parse_expr(text).unwrap_err();
            assert_eq!(error.kind(), &sentential::ErrorKind::UnexpectedToken);
            assert_eq!(error.span().start, 6);
        }
    }
}
