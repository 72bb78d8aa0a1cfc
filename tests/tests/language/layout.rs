//! Lines and indentation.

use crate::back_ends::failure;
use sentential::{ErrorKind, Span};

macro_rules! outline {
    ($grammar:ident, $($arm:tt)*) => {
        $grammar! {
            struct P;
            layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT, brackets = ["(" ")", "[" ")"] }
            skip r"[ \t]+";
            skip r"#[^\r\n]*";
            skip r"\\\r?\n";
            token WORD = r"[a-z]+" | "'" .. "'";
            pub rule lines -> String { all:line* => all.concat() }
            rule line -> String {
                text:item NEWLINE => format!("{text};"),
                text:item ":" NEWLINE INDENT body:line+ DEDENT => format!("{text}{{{}}}", body.concat()),
                $($arm)*
            }
            rule item -> String {
                text:WORD => text.to_owned(),
                ("(" | "[") all:item ** "," ")" => format!("({})", all.join(",")),
            }
        }
    };
}

under_lr_and_ll! {
    fn lines_and_blocks() {
        outline!(grammar,);
        for (text, wanted) in [
            ("", ""),
            ("\n  # a\n\t\n", ""),
            ("\u{feff}a", "a;"),
            ("a:\r\n b:\r \tc\n\n# d\n e\n", "a{b{c;}e;}"),
            ("a:\n  b:\n    c # d", "a{b{c;}}"),
            ("a:\n  b\n \x0C  c\n\x0Cd", "a{b;c;}d;"),
            ("a:\n  (b,\n[c\n\n      )\n)\n  d", "a{(b,(c));d;}"),
            ("a \\\n :\n  'b\nc'\n  d", "a{'b\nc';d;}"),
        ] {
            assert_eq!(P.parse_lines(text).as_deref(), Ok(wanted), "{text:?}");
        }
    }

    fn errors_of_indentation() {
        outline!(grammar,);
        for (text, span) in [("a:\n   b\n c\n", 8..9), ("a:\n\tb\n        c", 6..14), ("a:\n    b:\n\t\tc", 10..12)] {
            let error = P.parse_lines(text).unwrap_err();
            assert_eq!((error.kind(), error.span()), (&ErrorKind::Indentation, span.into()));
            let [recovered] = &P.recover_lines(text).errors[..] else { panic!("{text:?}") };
            assert_eq!((recovered.span(), recovered.to_string()), (error.span(), error.to_string()));
        }
        assert_eq!(failure(P.parse_lines("a:\n\nb")), (4..5, vec!["INDENT"]));
        assert_eq!(P.parse_lines("a\n\n b").unwrap_err().span(), (2..2).into());
        assert_eq!(*P.parse_lines("(a\n").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    }

    fn each_slip_is_one_error_and_the_blocks_survive_it() {
        outline!(grammar,);
        for (text, wanted) in [
            ("a:\n  (b\n  c:\n    d\ne", "a{(b);c{d;}}e;"),
            ("a:\n  (b", "a{(b);}"),
            ("a:\n  b)\n  c\nd", "a{b;c;}d;"),
            ("a:\nb\nc", "a{a;}b;c;"),
            ("a\n  b\n  c\nd", "a;b;c;d;"),
            ("a:\n    b\n  c\n  d\n    e\nf", "a{b;c;d;e;}f;"),
            ("a:\n  b c:\n    d\n  e", "a{b;c{d;}e;}"),
        ] {
            let recovered = P.recover_lines(text);
            assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some(wanted), 1), "{text:?}");
        }
    }

    fn an_error_arm_closes_the_brackets_that_it_pops() {
        outline!(grammar, error NEWLINE => "?;".to_owned(),);
        let recovered = P.recover_lines("a:\n  ((b c)\n  :\n  d\ne");
        assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some("a{?;?;d;}e;"), 2));
    }

    fn empty_tokens_lie_at_the_end_of_the_token_before() {
        grammar! {
            struct P;
            layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT }
            skip " ";
            pub rule spans -> [Span; 4] { "a" _@a:NEWLINE _@b:INDENT "a" _@c:NEWLINE _@d:DEDENT => [a, b, c, d] }
        }
        assert_eq!(P.parse_spans("a \r\n\n a  "), Ok([2..4, 4..4, 7..7, 7..7].map(Span::from)));
    }

    fn without_blocks_indentation_means_nothing_and_other_modes_keep_their_breaks() {
        grammar! {
            struct P;
            layout { newline = END }
            #[push(quote)] token OPEN = "<";
            #[mode(quote)] token TEXT = r"[^>]+";
            #[mode(quote)] #[pop] token CLOSE = ">";
            pub rule lines -> Vec<&'input str> { line* }
            rule line -> &'input str { OPEN text:TEXT CLOSE END => text }
        }
        assert_eq!(P.parse_lines("  <a>\n\n\t<\n>"), Ok(vec!["a", "\n"]));
    }

    fn a_soft_token_that_gives_way_to_a_skip_leaves_its_line_blank() {
        grammar! {
            struct P;
            layout { newline = END }
            skip " " | r"#[^\n]*";
            #[soft] token DOC = r"##[^\n]*";
            pub rule lines { DOC END ("a" END)* }
        }
        assert_eq!(P.parse_lines("## a\n## b\na ## c\n  ## d\na ## e"), Ok(()));
    }
}

#[test]
fn recovery_ends_though_repairs_make_tokens_of_their_own() {
    sentential::grammar! {
        struct P;
        layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT }
        skip " ";
        pub rule blocks { (INDENT INDENT "a" NEWLINE DEDENT DEDENT)+ "b" "b" "b" "b" NEWLINE }
        pub rule arms { "a" NEWLINE INDENT ("a" NEWLINE | error) DEDENT "b" NEWLINE }
    }
    for recovered in [P.recover_blocks(""), P.recover_arms("a\n a a")] {
        assert!(recovered.value.is_some() && recovered.errors.len() <= 3, "{recovered:?}");
    }
}
