//! What the release 593b43c offered. Programs written against it must keep working, so a failure
//! here calls for a change to the crates, not to the test. Most of it is checked by compiling.

/// Each type has the bounds, and the auto traits, which a private field could take away unnoticed.
macro_rules! implements {
    ($($($ty:ty),+: [$($bounds:tt)+];)+) => {$(
        const _: () = {
            use std::panic::{RefUnwindSafe, UnwindSafe};
            const fn check<T: $($bounds)+ + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
            $(check::<$ty>();)+
        };
    )+};
}

/// Each function, constant or closure coerces to the type, whatever `'g` is.
macro_rules! signatures {
    ($($($item:expr),+ => $ty:ty;)+) => {$(
        const _: fn() = {
            #[allow(clippy::extra_unused_lifetimes, reason = "only some types borrow")]
            fn check<'g>() {
                $(let _: $ty = $item;)+
            }
            check
        };
    )+};
}

/// Each field is public and has exactly the type.
macro_rules! fields {
    ($($owner:ty { $($field:ident: $ty:ty),+ })+) => {
        signatures! {
            $($(|owner| &mut owner.$field => for<'a> fn(&'a mut $owner) -> &'a mut $ty;)+)+
        }
    };
}

mod language;
mod library;
mod methods;
mod runtime;
