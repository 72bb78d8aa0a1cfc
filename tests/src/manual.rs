//! The README and the manual, so that their examples run as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {
        $(#[doc = include_str!(concat!("../../", $path))] mod $name {})*
    };
}

pages! {
    readme: "README.md",
    algorithms: "docs/algorithms.md",
    conflicts: "docs/conflicts.md",
    editors: "docs/editors.md",
    errors: "docs/errors.md",
    forks: "docs/forks.md",
    language: "docs/language.md",
    lexer: "docs/lexer.md",
    migrating: "docs/migrating.md",
    recipes: "docs/recipes.md",
    trees: "docs/trees.md",
    tutorial: "docs/tutorial.md",
}
