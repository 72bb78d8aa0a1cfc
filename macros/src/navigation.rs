//! Lets an editor go from a symbol to its rule or token, find its uses, and rename it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sentential_core::resolve::References;

/// Each declared name becomes a type, and each use a mention of that type, all with the user's
/// spans. Only rust-analyzer sets the `cfg`, so the compiler drops this without looking inside.
pub fn links(references: &[References]) -> TokenStream {
    let names: Vec<Ident> = references.iter().filter_map(|(name, _)| as_type(name)).collect();
    let uses = references.iter().flat_map(|(_, uses)| uses).filter_map(as_type);
    quote! {
        #[allow(unexpected_cfgs)]
        const _: () = {
            #[cfg(rust_analyzer)]
            #[allow(dead_code, non_camel_case_types)]
            mod grammar {
                #(struct #names;)*
                type __Uses = (#(#uses,)*);
            }
        };
    }
}

/// A name may be a keyword, so it is made raw. A few keywords cannot be.
fn as_type(name: &Ident) -> Option<Ident> {
    match name.to_string().as_str() {
        "self" | "Self" | "super" | "crate" | "$crate" => None,
        text if text.starts_with("r#") => Some(name.clone()),
        text => Some(Ident::new_raw(text, name.span())),
    }
}
