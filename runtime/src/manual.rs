//! The manual. Start with the [`tutorial`].

macro_rules! pages {
    ($($name:ident)*) => {
        $(#[doc = sentential_macros::manual_page!($name)] pub mod $name {})*
    };
}

pages! {
    algorithms architecture command conflicts editors errors examples forks language lexer limits
    migrating performance recipes trees tutorial
}
