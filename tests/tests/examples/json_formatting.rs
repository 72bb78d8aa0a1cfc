//! The JSON formatter keeps all but blanks, and is idempotent.

use crate::json_format::grammar::Json;
use crate::json_format::printer;

fn format(text: &str) -> String {
    printer::format(&Json.tree_value(text))
}

#[test]
fn comments_keep_their_lines() {
    let text =
        "// a\r\n{\"k\" :/* b */[1,// c\n\n/* d */ 2\n// e\n],\"l\":{ },\"m\":[/* f */]} // g";
    let wanted = r#"// a
{
  "k": /* b */ [
    1, // c
    /* d */
    2
    // e
  ],
  "l": {},
  "m": [ /* f */
  ]
} // g
"#;
    assert_eq!(format(text), wanted);
}

#[test]
fn broken_parts_stay_as_they_are() {
    let text = r#"{"a":[1,  ,2 ],"b"  3,"c":[true]}  $ ]"#;
    let wanted = "{\n  \"a\": [1,  ,2 ],\n  \"b\"  3,\n  \"c\": [\n    true\n  ]\n} $ ]\n";
    assert_eq!(format(text), wanted);
    assert_eq!((format(""), format(" // a ")), (String::new(), "// a \n".to_owned()));
}

#[test]
fn depth_costs_no_stack() {
    let output = format(&("[".repeat(20_000) + &"]".repeat(20_000)));
    assert_eq!(output.lines().count(), 39_999);
}

#[test]
fn random_texts_lose_nothing_and_settle_at_once() {
    let sample =
        r#"{ "a" : [ 1 , [ ] , { "b" : null } , "c" ] , "d" : { "e" : [ -2.5 , true ] } }"#;
    let gaps = ["", "", "", " ", "\n", "\r\n  ", "/* c */", "// c\n", "\n/*\n*/"];
    let slips = ["", "[", "]", "{", "}", ",", ":", "1", "\"", "\"x", "é", "/*", "/"];
    let solid = |text: &str| text.replace([' ', '\r', '\n'], "");
    let (mut rng, mut changed) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..400 {
        let mut words = Vec::from_iter(sample.split(' '));
        for _ in 0..round % 3 {
            let at = rng.usize(..words.len());
            words[at] = rng.choice(slips).unwrap();
        }
        let text =
            String::from_iter(words.iter().flat_map(|&word| [word, rng.choice(gaps).unwrap()]));
        let formatted = format(&text);
        assert_eq!(
            (solid(&formatted), format(&formatted)),
            (solid(&text), formatted.clone()),
            "{text}"
        );
        changed += usize::from(formatted != text);
    }
    assert!(changed > 360, "{changed}");
}
