//! The report, in a real browser.

use crate::support::{Ran, Scratch, assert_has, check, real_grammar, run, sample};
use std::process::Command;

/// Runs `script` at the end of the report of `file`, and gives what it passes to `answer`.
fn ask_browser(file: &str, script: &str) -> String {
    let scratch = Scratch::new();
    let page = run(["report", file]).ok();
    let probe = format!(
        "<script>const all = (selector) => [...document.querySelectorAll(selector)];
         const texts = (selector) => all(selector).map((node) => node.textContent.trim());
         const answer = (...values) => document.documentElement.replaceChildren('@@' + values.join('\\n') + '@@');
         {script}</script></body>"
    );
    let page = scratch.file("report.html", page.replace("</body>", &probe));
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.args(["--virtual-time-budget=10000", "--dump-dom"]);
    chromium.arg(format!("--user-data-dir={}", scratch.path("profile")));
    if Ran::from(Command::new("id").arg("-u").output().unwrap()).ok().trim() == "0" {
        chromium.arg("--no-sandbox");
    }
    let dom = Ran::from(chromium.arg(format!("file://{page}")).output().unwrap()).ok();
    assert!(!dom.contains("<script"), "the probe did not run to its end");
    dom.split("@@").nth(1).unwrap().to_owned()
}

#[test]
fn the_page_is_self_contained_and_the_same_each_time() {
    let page = run(["report", &sample("features.y")]).ok();
    assert_eq!(page, run(["report", &sample("features.y")]).ok());
    assert!(!page.contains("src=") && !page.contains("url(") && !page.contains("@import"));
    assert!(page.split("href=\"").skip(1).all(|target| target.starts_with('#')));
    assert_eq!(page.matches("<figure>").count(), 2, "an expected conflict is drawn too");
}

#[test]
fn a_faulty_grammar_and_an_ll_one_get_a_page() {
    let scratch = Scratch::new();
    assert_has(
        &run(["report", &scratch.file("a.bnf", "A -> A | a")]).ok(),
        &["Messages", "just itself"],
    );
    let page = run(["report", &sample("statements.bnf"), "--algorithm", "ll1"]).ok();
    assert!(page.contains("<figure>") && !page.contains(r#"id="states""#));
}

#[test]
#[cfg_attr(not(has_chromium), ignore = "needs Chromium")]
fn the_page_shows_what_the_other_commands_print() {
    let file = sample("statements.bnf");
    let answer = ask_browser(
        &file,
        "const cells = (row) => [...row.cells].map((cell) => cell.textContent.trim().replace(' ', '/'));
         answer(all('.state').length, all('svg.railroad').length, all('.tree').length, all('.state.clash').length,
            all('a').filter((link) => !document.querySelector(link.getAttribute('href') ?? link.href.baseVal)).length,
            ...all('#lr-table tbody tr').map((row) => cells(row).filter(Boolean).join(' ')))",
    );
    let lines: Vec<&str> = answer.lines().collect();
    assert_eq!(lines[..5], [&*check(&file, &[])["states"].to_string(), "3", "2", "1", "0"]);
    let table = run(["table", &file]).ok();
    let rows = table.lines().skip_while(|line| !line.starts_with("state")).skip(1);
    let squeeze = |row: &str| row.replace('│', "").split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(lines[5..], rows.map(squeeze).collect::<Vec<_>>());
}

#[test]
#[cfg_attr(not(has_chromium), ignore = "needs Chromium")]
fn rules_are_drawn_as_they_were_written() {
    let scratch = Scratch::new();
    let rules = r#"grammar! { struct P; token ID = "x";
        pub rule call { "pub"? ID "(" argument **? "," ")" sign+ }
        rule argument { ID, () }
        #[inline] rule sign { ("+" | "-") }
    }"#;
    let ebnf = "list ::= 'x' (',' 'x')* ','? ([a-z] - 'q')+";
    let yacc = "%%\nlist: item | list ',' item; item: 'a' { f(); } 'b' | %empty";
    // Each diagram as its name, its loops, its bypasses and its labels; then the dead links.
    let script = "const within = (card, selector) => [...card.querySelectorAll(selector)];
        answer(...all('.diagrams .card').map((card) => [within(card, 'h3')[0].textContent,
            within(card, '.repeat').length, within(card, '.optional').length,
            ...within(card, 'text').map((label) => label.textContent.trim()).sort()].join(' ')),
            all('a').filter((link) => !document.querySelector(link.getAttribute('href') ?? link.href.baseVal)).length)";
    for (name, text, expected) in [
        (
            "a.rs",
            rules,
            r#"call 2 3 "(" ")" "," "," "pub" ID argument sign/argument 0 1 ID/sign 0 0 "+" "-"/0"#,
        ),
        ("a.ebnf", ebnf, "list 2 1 ',' ',' 'q' 'x' [a-z] except/0"),
        ("a.y", yacc, "list 1 0 ',' item/item 0 1 'a' 'b'/0"),
    ] {
        assert_eq!(ask_browser(&scratch.file(name, text), script).replace('\n', "/"), expected);
    }
}

#[test]
#[cfg_attr(not(has_chromium), ignore = "needs Chromium")]
fn grammar_text_is_never_markup() {
    let scratch = Scratch::new();
    let token = "'</script><!--<img src=x>&amp;\"'";
    let file = scratch.file("<img>.bnf", format!("<img> -> <img> {token} <img> | '</svg><img>'"));
    let script = format!(
        "const name = {}; answer(all('img').length, ...['svg text', '.tree .token', '.state .token'].map((where) => texts(where).includes(name)))",
        serde_json::to_string(token).unwrap().replace('<', "\\u003c")
    );
    assert_eq!(ask_browser(&file, &script), "0\ntrue\ntrue\ntrue");
}

#[test]
#[cfg_attr(not(all(has_chromium, has_data)), ignore = "needs Chromium and SENTENTIAL_DATA")]
fn the_page_for_postgres_stays_small_and_follows_links() {
    let answer = ask_browser(
        &real_grammar("postgres.y"),
        "addEventListener('hashchange', () => answer(texts('.current h3'), all('svg').length, all('*').length));
         location.hash = '#state-6000';",
    );
    let lines: Vec<&str> = answer.lines().collect();
    assert_eq!(lines[..2], ["State 6000", "687"]);
    assert!(lines[2].parse::<usize>().unwrap() < 150_000, "{} elements", lines[2]);
}

#[test]
fn items_have_their_restrictions() {
    let shown = ask_browser(&sample("script.rs"), r#"answer(...texts(".state td:first-child"))"#);
    assert_has(&shown, &[r#"expr → expr • #[same_line] "++""#, r#"expr #[same_line] "++" •"#]);
}
