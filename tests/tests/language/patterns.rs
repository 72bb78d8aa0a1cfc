//! Named pieces of regex, and tokens with several spellings.

use crate::back_ends::failure;

under_lr_and_ll! {
    fn a_piece_is_one_group_and_takes_the_flags_around_it() {
        grammar! {
            struct P;
            pattern CHOICE = r"a|b";
            pattern SPACED = r"(?&CHOICE) (?&DOT)";
            pattern DOT = ".";
            pattern COMMENTED = r"(?x) z  # the last letter";
            token A = r"1(?&CHOICE){2}";
            token B = r"(?xi) 2 (?&SPACED)  # (?&NOTHING)";
            token C = r"3[(?&X)]+(?&COMMENTED) ";
            pub rule one -> u8 { A => 1, B => 2, C => 3, r"4(?&DOT)" => 4 }
        }
        for (text, kind) in [("1ba", 1), ("2B .", 2), ("3(?&X)z ", 3), ("4.", 4)] {
            assert_eq!(P.parse_one(text), Ok(kind));
        }
        for text in ["1a", "b", "2a.", "2a x", "3Xz", "4x"] {
            assert!(P.parse_one(text).is_err(), "{text}");
        }
    }

    fn each_spelling_is_the_token() {
        grammar! {
            struct P;
            skip " " | "\t";
            token UNEQUAL = "!=" | "<>";
            token WORD: usize = text:r"[a-c]+" | r"[b-d]+" | "'" .. "'" => text.len();
            left "<>";
            pub rule all -> String {
                l:all op:"!=" r:all => format!("({l}{op}{r})"),
                length:WORD => length.to_string(),
            }
        }
        assert_eq!(P.parse_all("ab <>\tbcd != 'x y'").unwrap(), "((2<>3)!=5)");
        assert_eq!(failure(P.parse_all("a a")), (2..3, vec!["UNEQUAL", "end of input"]));
    }

    fn the_new_keywords_are_free_as_names() {
        grammar! {
            struct P;
            pattern pattern = r"[a-z]";
            token layout = r"(?&pattern)";
            left layout;
            pub rule pattern -> u8 { l:pattern layout r:pattern => l + r, "1" => 1 }
        }
        assert_eq!(P.parse_pattern("1a1b1"), Ok(3));
    }
}
