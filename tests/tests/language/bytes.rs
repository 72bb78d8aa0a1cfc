//! `#[parser(bytes)]`.

use crate::back_ends::failure;
use sentential::Span;

fn counted(head: &[u8], _: &[u8]) -> Option<usize> {
    Some(head[1].into())
}

fn is_last(input: &[u8], at: Span) -> bool {
    input[at] == input[at.start..]
}

under_lr_and_ll! {
    fn any_byte_can_be_matched() {
        grammar! {
            #[parser(bytes)]
            struct P;
            token BLOB = r"(?s)\x01." then counted;
            token RUN = br"\x02[^\x00]*";
            token GREEK = r"(?u:\p{Greek})+";
            token END = b"\xFF\xFF" if is_last;
            skip b"\xFE" .. b"\xFF";
            pub rule all -> Vec<&'input [u8]> { (BLOB | RUN | GREEK | END | b"\xFF" | b"\0" | "é")* }
        }
        let parts: [&[u8]; 8] =
            [b"\x01\xFF", &[7; 255], b"\x02\xFF\x80a\xFF", b"\0", "αβ".as_bytes(), "é".as_bytes(), b"\xFF", b"\xFF\xFF"];
        let input = [b"\xFEa\xFF", &parts.concat()[..]].concat();
        let found = P.parse_all(&input).unwrap();
        assert_eq!((found[0].len(), &found[1..]), (257, &parts[2..]));
        assert_eq!(failure(P.parse_all(b"\x01\x02a")).0, 0..2);
        assert_eq!(failure(P.parse_all(b"\xEF\xBB\xBF")).0, 0..3);
    }

    fn errors_show_bytes() {
        grammar! {
            #[parser(bytes, ignore_case)]
            struct P;
            skip r"\s";
            pub rule all -> &'input [u8] { b"\xC9" "é" text:b"ok\x80" => text }
        }
        assert_eq!(P.parse_all(b"\xC9\xC3\xA9OK\x80"), Ok(&b"OK\x80"[..]));
        assert!(P.parse_all(b"\xE9\xC3\xA9ok\x80").is_err());
        let input = b"\n\xC9 \xC3\xA9 \xFF\0 ok\x80";
        let shown = P.parse_all(input).unwrap_err().render_bytes("in", input).to_string();
        let wanted = [
            r"error: invalid token `\xFF\u{0}`, expected `ok\x80`",
            " --> in:2:5",
            "  |",
            r"2 | � é �\u{0} ok�",
            "  |     ^^^^^^",
        ];
        assert_eq!(shown, wanted.join("\n"));
        assert_eq!(P.recover_all(b"\xC9\xC3\xA9").value, Some(&b"ok\x80"[..]));
    }
}
