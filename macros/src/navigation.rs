//! Lets an editor go from a symbol to its rule or token, find its uses, and rename it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sentential_core::front::resolve::References;
use sentential_core::front::syntax::is_keyword;

/// Each declared name becomes a type, and each use a mention of that type, all with the user's
/// spans. Only rust-analyzer sets the `cfg`, so the compiler drops this without looking inside.
pub fn links(references: &References) -> TokenStream {
    let declared = references.declared.iter().filter_map(as_type);
    let used = references.used.iter().filter_map(as_type);
    quote! {
        #[allow(unexpected_cfgs)]
        const _: () = {
            #[cfg(rust_analyzer)]
            #[allow(dead_code, non_camel_case_types)]
            #[no_implicit_prelude]
            pub mod grammar {
                type __Used = (#(#used,)*);
                #(pub struct #declared;)*
            }
        };
    }
}

/// A name that is a keyword in any edition is made raw. A few keywords cannot be.
fn as_type(name: &Ident) -> Option<Ident> {
    match name.to_string().as_str() {
        "self" | "Self" | "super" | "crate" | "$crate" => None,
        text if is_keyword(text) || text == "gen" => Some(Ident::new_raw(text, name.span())),
        _ => Some(name.clone()),
    }
}
