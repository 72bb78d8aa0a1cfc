//! The manual's page on conflicts shows real compiler output.

use std::path::Path;

fn read(path: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

#[test]
fn each_error_on_the_page_is_that_of_its_case() {
    let page = read("docs/conflicts.md");
    let cases: Vec<&str> = page.split("<!-- case: ").skip(1).collect();
    assert!(!cases.is_empty());
    assert_eq!(cases.len(), page.matches("```text\nerror").count(), "an error has no case");
    for case in cases {
        let (name, shown) = case.split_once(" -->\n").expect("the end of the comment");
        let file = |extension| read(&format!("ui-tests/cases/conflicts/{name}.{extension}"));
        let source = file("rs").replace("\nfn main() {}\n", "");
        let wanted =
            format!("```rust,compile_fail\n{source}```\n\n```text\n{}```\n", file("stderr"));
        assert!(shown.starts_with(&wanted), "docs/conflicts.md should show:\n{wanted}");
    }
}
