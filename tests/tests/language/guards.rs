//! Functions that can put a pattern out of the running.

use crate::back_ends::failure;
use sentential::{ErrorKind, Span};

fn is_float(input: &str, at: Span) -> bool {
    !(input[at].ends_with('.') && input[at.end..].starts_with('.'))
}

fn starts_line(input: &str, at: Span) -> bool {
    at.start == 0 || input[..at.start].ends_with('\n')
}

fn rest_of_line(_: &str, rest: &str) -> Option<usize> {
    rest.find('\n')
}

under_lr_and_ll! {
    fn the_next_best_match_stands() {
        grammar! {
            struct P;
            skip r"\s";
            skip r"#[^\n]*" if starts_line;
            token INT = r"[0-9]+";
            token FLOAT = r"[0-9]+\.[0-9]*" if is_float;
            pub rule all -> Vec<&'input str> { (INT | FLOAT | ".." | "#")* }
        }
        assert_eq!(P.parse_all("# a\n1..2. # 3.5..\n#b"), Ok(vec!["1", "..", "2.", "#", "3.5", ".."]));
    }

    fn a_guard_covers_all_spellings_and_comes_before_then() {
        grammar! {
            struct P;
            skip r"\s";
            token HEADING = "#" | "=" if Self::allows then rest_of_line;
            pub rule all -> Vec<&'input str> { (HEADING | "#" | r"[a-z]")* }
        }
        impl P {
            fn allows(input: &str, at: Span) -> bool {
                at.end == at.start + 1 && starts_line(input, at)
            }
        }
        assert_eq!(P.parse_all("# a\n= b\nc # d"), Ok(vec!["# a", "= b", "c", "#", "d"]));
        let error = P.parse_all("a == b\n").unwrap_err();
        assert_eq!((error.kind(), error.span()), (&ErrorKind::InvalidToken, (2..4).into()));
    }

    fn a_soft_token_gives_way_behind_a_failed_guard() {
        grammar! {
            struct P;
            skip r"\s";
            #[priority(1)] token LABEL = r"[a-z]+" if starts_line;
            #[soft] token ON = "on";
            token NAME = r"[a-z]+";
            pub rule line { LABEL NAME "on" NAME }
        }
        assert_eq!(P.parse_line("on on on on"), Ok(()));
        assert_eq!(failure(P.parse_line(" on on on on")), (1..3, vec!["LABEL"]));
    }

    fn a_soft_token_has_its_guard_called_only_where_it_can_come() {
        thread_local!(static CALLS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
        fn counted(input: &str, at: Span) -> bool {
            CALLS.set(CALLS.get() + 1);
            at.end == input.len()
        }
        grammar! {
            struct P;
            skip "\n";
            #[soft] #[priority(1)] token LAST_BREAK = r"\n" if counted;
            pub rule all { "a"* (";" LAST_BREAK)? }
        }
        for (end, calls) in [("", 0), (";\n", 1), (";\n\n\n", 3)] {
            let text = "a\n".repeat(100) + end;
            assert_eq!((P.parse_all(&text), CALLS.take()), (Ok(()), calls), "{end:?}");
            assert_eq!((P.recover_all(&text).errors.len(), CALLS.take()), (0, calls), "{end:?}");
        }
    }
}
