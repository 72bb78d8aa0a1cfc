//! The script example's readings, which are those of TypeScript.

#[path = "../../../runtime/examples/script/grammar.rs"]
mod grammar;

use grammar::Script;

#[test]
fn each_fork_goes_both_ways() {
    for (text, reading) in [
        ("(a, b);", "(a, b);"),
        ("(a, b) => a + b;", "((a, b) => (a + b));"),
        ("(a = 1, b: T[]): U<V> => { return a; };", "((a = 1, b: T[]): U<V> => { return a; });"),
        ("(a = (b) => c);", "((a = ((b) => c)));"),
        ("c ? (x) : y => z;", "(c ? (x) : ((y) => z));"),
        ("c ? (x): y => z : w;", "(c ? ((x): y => z) : w);"),
        ("1 + f<T, U<V>>(x);", "(1 + f<T, U<V>>(x));"),
        ("g(f < T, U > x);", "g((f < T), (U > x));"),
        ("g(f<T, U>(x));", "g(f<T, U>(x));"),
        ("x as int < 3;", "((x as int) < 3);"),
        ("x as List<int> == y;", "((x as List<int>) == y);"),
        ("(a) / b / (c = /b[/]/g);", "(((a) / b) / ((c = /b[/]/g)));"),
        ("(a = `x${(b) => { `$${b}`; }}y`) => a;", "((a = `x${((b) => { `$${b}`; })}y`) => a);"),
    ] {
        assert_eq!(Script.parse_program(text).unwrap_or_default(), reading);
    }
}

#[test]
fn a_mistake_in_an_open_fork_is_one_error() {
    let recovered = Script.recover_program("let f = (a, b c) => a;\nf<T>(1, 2;");
    assert_eq!(recovered.value.unwrap(), "let f = ((a, b, c) => a);\nf<T>(1, 2);");
    assert_eq!(Vec::from_iter(recovered.errors.iter().map(|it| it.span().start)), [14, 32]);
}
