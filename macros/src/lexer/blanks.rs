//! The code that passes blanks. It is inlined wherever a token is read, so only the commonest
//! cases are done in place: no blank, and one space.

use super::bytes::{ByteSet, ByteTests};
use crate::spelling::{inline_when_optimised, name, primitive};
use proc_macro2::{Ident, TokenStream};

/// The function that passes a mode's blanks, and gives the position and the byte after them.
pub fn peek_name(mode: usize) -> Ident {
    name("__sentential_peek_", mode)
}

pub fn functions(
    mode: usize,
    blanks: ByteSet,
    tests: &mut ByteTests,
    private: &TokenStream,
) -> TokenStream {
    let [u8, usize] = ["u8", "usize"].map(primitive);
    let (peek, pass) = (peek_name(mode), name("__sentential_blanks_", mode));
    let signature = code!((__input: &__SententialText, mut __at: #usize) -> (#usize, #u8));
    let (inline, byte) = (inline_when_optimised(), code!(#private::byte_at(__input, __at)));
    let Some(highest) = blanks.highest() else {
        return code!(#inline fn #peek #signature { (__at, #byte) });
    };

    let is_blank = tests.lookup(blanks);
    // Blanks are nearly always the lowest bytes that a text holds.
    let is_past = if highest <= b' ' { code!(__byte > #highest) } else { code!(!(#is_blank)) };
    let done_if_past = code! {
        let __byte = #byte;
        if #is_past { return (__at, __byte); }
    };
    let has_space = blanks.contains(b' ');
    let one_space = has_space.then(|| code!(if __byte == b' ' { __at += 1; #done_if_past }));
    let indentation = has_space
        .then(|| code!(if #byte == b' ' { __at = #private::run_of::<b' '>(__input, __at); }));
    code! {
        #inline
        fn #peek #signature {
            #done_if_past
            #one_space
            #pass(__input, __at)
        }

        #[inline(never)]
        fn #pass #signature {
            loop {
                let __byte = #byte;
                if !(#is_blank) { return (__at, __byte); }
                __at += 1;
                #indentation
            }
        }
    }
}
