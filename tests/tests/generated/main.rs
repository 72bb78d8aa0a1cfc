//! The code generator: each case runs on all four back ends, which must agree with a known answer.

/// Stamps `items` into a module for each back end, with `grammar!` declaring `Parser`.
macro_rules! on_every_back_end {
    ($name:ident { $($grammar:tt)* } $($test:item)*) => {
        mod $name {
            on_every_back_end!(@one direct_lr (ielr) { $($grammar)* } $($test)*);
            on_every_back_end!(@one table_lr (lalr, optimize = size) { $($grammar)* } $($test)*);
            on_every_back_end!(@one direct_ll (ll1) { $($grammar)* } $($test)*);
            on_every_back_end!(@one table_ll (ll1, optimize = size) { $($grammar)* } $($test)*);
        }
    };
    (@one $name:ident $options:tt { $($grammar:tt)* } $($test:item)*) => {
        mod $name {
            sentential::grammar! {
                #[parser $options]
                #[derive(Default)]
                struct Parser { log: Vec<String> }
                $($grammar)*
            }

            /// The value, and what the actions logged.
            #[allow(dead_code)]
            fn logged<T>(parse: impl FnOnce(&mut Parser) -> T) -> (T, String) {
                let mut parser = Parser::default();
                (parse(&mut parser), parser.log.join(" "))
            }

            $(#[test] $test)*
        }
    };
}

mod operators;
mod sugar;
