//! Gaps, implied tokens, restrictions and flags together, and beside the other features.

use crate::back_ends::failure;
use crate::trees::sketch;

/// Every text of at most `length` of the characters.
fn all_texts(alphabet: &str, length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    for index in 0.. {
        if all[index].len() == length {
            break;
        }
        let longer = Vec::from_iter(alphabet.chars().map(|it| format!("{}{it}", all[index])));
        all.extend(longer);
    }
    all
}

/// A second opinion on the grammar of `short_texts_are_read_as_recursive_descent_reads_them`.
struct Descent<'a>(&'a str);

impl<'a> Descent<'a> {
    fn gap_and_rest(&self) -> (&'a str, &'a str) {
        self.0.split_at(self.0.len() - self.0.trim_start().len())
    }

    fn eat(&mut self, token: char) -> Option<()> {
        self.0 = self.gap_and_rest().1.strip_prefix(token)?;
        Some(())
    }

    fn statements(&mut self) -> Option<String> {
        let mut all = Vec::new();
        while self.gap_and_rest().1.starts_with(['a', '(', '{']) {
            all.push(self.statement()?);
        }
        Some(all.join(";"))
    }

    fn statement(&mut self) -> Option<String> {
        if self.eat('{').is_some() {
            let inner = self.statements()?;
            return self.eat('}').map(|()| format!("{{{inner}}}"));
        }
        let value = self.expr()?;
        let (gap, rest) = self.gap_and_rest();
        let is_implied = gap.contains('\n') || rest.is_empty() || rest.starts_with('}');
        (self.eat(';').is_some() || is_implied).then_some(value)
    }

    fn expr(&mut self) -> Option<String> {
        let mut value = if self.eat('(').is_some() {
            let inner = self.expr()?;
            self.eat(')').map(|()| inner)?
        } else if self.eat('{').is_some() {
            self.eat('}').map(|()| "o".to_owned())?
        } else {
            self.eat('a').map(|()| "a".to_owned())?
        };
        while self.0.starts_with('(') {
            self.eat('(')?;
            self.eat(')')?;
            value.push('!');
        }
        Some(value)
    }
}

under_lr_and_ll_tables! {
    fn short_texts_are_read_as_recursive_descent_reads_them() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip r"\s+";
            #[implied(new_line, "}", end)] token AUTO;
            pub rule all -> String { all:statement* => all.join(";") }
            rule statement -> String { "{" inner:all "}" => format!("{{{inner}}}"), !"{" value:expr (";" | AUTO) => value }
            rule expr -> String { "a" => "a".into(), "{" "}" => "o".into(), "(" expr ")", f:expr #[joined] "(" ")" => f + "!" }
        }
        for text in all_texts("a(){}; \n", 5) {
            let mut descent = Descent(&text);
            let expected = descent.statements().filter(|_| descent.0.trim().is_empty());
            let parsed = P.parse_all(&text);
            assert_eq!(parsed.as_ref().ok(), expected.as_ref(), "{text:?}");
            if text.len() == 5 && expected.is_none() {
                continue;
            }
            let (recovered, tree) = (P.recover_all(&text), P.tree_all(&text));
            assert_eq!(recovered.errors.first().map(|it| it.span()), parsed.err().map(|it| it.span()), "{text:?}");
            assert!(recovered.value.is_some() && (expected.is_none() || recovered.value == expected), "{text:?}");
            assert_eq!(tree.errors().len(), recovered.errors.len(), "{text:?}");
            let shape = sketch(&tree);
            assert_eq!(shape.contains('<') || shape.contains("Error"), expected.is_none(), "{text:?}");
        }
    }

    fn with_layout() {
        grammar! {
            struct P;
            layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT, brackets = ["(" ")"] }
            skip r" +";
            #[implied(new_line, ")")] token COMMA;
            pub rule all -> usize { all:line+ => all.iter().sum() }
            rule line -> usize { "f" #[joined] "(" all:("a" ("," | COMMA))* ")" NEWLINE (INDENT inner:all DEDENT)? => all.len() + inner.unwrap_or(0) }
        }
        assert_eq!(P.parse_all("f(a\n a, a)\n  f(a)\n\nf()"), Ok(4));
        assert_eq!((failure(P.parse_all("f (a)")).0, failure(P.parse_all("f(a a)")).0), (2..3, 4..5));
    }

    fn skip_actions_run_once_around_an_implied_token() {
        grammar! {
            struct P(String);
            skip r"\s+";
            skip text:r"#[0-9]" => self.0.push_str(text);
            #[implied(new_line, end)] token END;
            pub rule all { line* }
            rule line { "a" END => self.0.push(';') }
        }
        let (mut parser, mut recovering) = (P(String::new()), P(String::new()));
        assert_eq!((parser.parse_all("a #1\n#2 a #3"), recovering.recover_all("a #1\n#2 a #3").value), (Ok(()), Some(())));
        assert_eq!([parser.0, recovering.0], [";#1#2;#3"; 2]);
    }

    fn an_error_arm_ends_at_an_implied_token() {
        grammar! {
            struct P;
            skip r"\s+";
            #[implied(new_line, end)] token END;
            pub rule all -> Vec<bool> { line* }
            rule line -> bool { "let" "a" "=" "1" END => true, "let" error END => false }
        }
        let recovered = P.recover_all("let = = = = =\nlet a = 1\nlet 1 1 1 1 1");
        assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![false, true, false]), 2));
    }

    fn a_prefix_ends_at_a_wrong_gap() {
        grammar! {
            struct P;
            skip " ";
            #[prefix] pub rule path -> usize { "a" all:(#[joined] "." "a")* => all.len() }
        }
        assert_eq!(P.parse_path_prefix("a.a .a"), Ok((1, 3)));
    }

    fn modes_change_once_behind_an_implied_token() {
        grammar! {
            struct P;
            skip r"\s+";
            #[push(text)] token OPEN = "<";
            #[mode(text)] token TEXT = r"[^>]+";
            #[mode(text)] #[pop] token CLOSE = ">";
            #[implied(new_line, end)] token END;
            pub rule all -> Vec<&'input str> { (OPEN all:TEXT #[joined] CLOSE END)* => all }
        }
        assert_eq!(P.parse_all("<a>\n< b>\n"), Ok(vec!["a", " b"]));
    }
}

#[test]
fn the_readings_of_a_fork_heed_gaps_restrictions_and_flags() {
    sentential::grammar! {
        #[parser(glr)]
        struct P;
        skip r"\s+";
        flag LAST;
        pub rule r -> u8 { one "," #[joined] "x" => 1, other "," #[spaced] !"y" tail<+LAST> => 2, one "," "y" => 3 }
        rule one { "a" }
        rule other { "a" }
        rule tail { #[when(LAST)] "x", "y" }
    }
    assert_eq!(
        ["a,x", "a, x", "a,y", "a, y"].map(|text| P.parse_r(text)),
        [Ok(1), Ok(2), Ok(3), Ok(3)]
    );
}

#[test]
fn a_second_token_of_lookahead_has_its_gap() {
    macro_rules! under_algorithm {
        ($($algorithm:tt)*) => {{
            sentential::grammar! {
                #[parser($($algorithm)*)]
                struct P;
                skip " ";
                pub rule all -> Vec<u8> { item* }
                rule item -> u8 { one #[joined] "x" => 1, other #[spaced] "x" => 2 }
                rule one { "a" }
                rule other { "a" }
            }
            P.parse_all("ax a x ax a x").unwrap()
        }};
    }
    assert_eq!(
        [under_algorithm!(ll(2)), under_algorithm!(lr(2)), under_algorithm!(glr)],
        [[1, 2, 1, 2]; 3]
    );
}
