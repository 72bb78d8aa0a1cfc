//! Types with `impl` or `_` in them, which no field or `let` can be declared with.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::front::lower::layout::Layout;
use sentential_core::front::lower::{Lowered, TypeId, Value};
use sentential_core::front::spec::{Sites, Spec};

/// An error for the first such type that the parser would have to spell out. An action alone can
/// take and give an `impl`.
pub fn error(spec: &Spec, lowered: &Lowered, sites: &mut Sites) -> Option<Diagnostic> {
    let flaws: Vec<Option<Ident>> = lowered.types.values().map(flaw).collect();
    let inferred = flaws.iter().flatten().find(|&word| word == "_").cloned();
    let word = inferred.or_else(|| spec.error_type.as_ref().and_then(flaw)).or_else(|| {
        flaws.iter().flatten().next()?;
        let mut fallible = lowered.actions.iter().filter(|action| action.fallible);
        let spelled = spelled_types(spec, lowered).into_iter().find_map(|ty| flaws[ty.0].clone());
        spelled.or_else(|| fallible.find_map(|action| flaw(&action.ty)))
    })?;
    let message = format!("the parser keeps values of this type, so it cannot have `{word}` in it");
    let error = Diagnostic::error(sites.add(word.span(), word.span()), message);
    Some(error.help("name the type, or use a trait object such as `Box<dyn Trait>`"))
}

fn spelled_types(spec: &Spec, lowered: &Lowered) -> Vec<TypeId> {
    let mut types: Vec<TypeId> =
        Layout::new(spec, lowered, false).stacks().into_iter().flatten().collect();
    for call in lowered.recipes.iter().flat_map(|recipe| &recipe.calls) {
        for argument in &call.arguments {
            argument.walk(&mut |value| {
                if let Value::Checked { from, to, .. } = value {
                    types.extend([*from, *to]);
                }
            });
        }
    }
    types
}

/// The first `impl` or `_` that stands for a type.
pub fn flaw(ty: &TokenStream) -> Option<Ident> {
    let mut pending = vec![ty.clone()];
    while let Some(stream) = pending.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        let is_punct = |index: usize, wanted: char| matches!(trees.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == wanted);
        // What follows a `;` is an array's length.
        for (index, tree) in trees.iter().enumerate().take_while(|&(at, _)| !is_punct(at, ';')) {
            let before = index.wrapping_sub(1);
            match tree {
                TokenTree::Ident(word) if word == "impl" => return Some(word.clone()),
                TokenTree::Ident(word)
                    if word == "_" && !is_punct(before, '\'') && !is_punct(index + 1, ':') =>
                {
                    return Some(word.clone());
                }
                TokenTree::Group(group)
                    if group.delimiter() != Delimiter::Brace && !is_punct(before, '!') =>
                {
                    pending.push(group.stream());
                }
                _ => {}
            }
        }
    }
    None
}
