//! Each case makes one kind of mistake, and the `.stderr` file beside it holds what the compiler
//! says. `TRYBUILD=overwrite cargo test -p sentential-ui-tests` rewrites those files.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("cases/*/*.rs");
}
