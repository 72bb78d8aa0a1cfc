//! Names and literals as Rust spells them.

/// `regex` as a raw string.
pub fn raw_string(regex: &str) -> String {
    let runs = regex.split('"').skip(1).map(|it| it.len() - it.trim_start_matches('#').len() + 1);
    let hashes = "#".repeat(runs.max().unwrap_or(0));
    format!("r{hashes}\"{regex}\"{hashes}")
}

/// Whether it can name a variable.
pub fn is_identifier(word: &str) -> bool {
    word != "gen" && syn::parse_str::<syn::Ident>(word).is_ok_and(|name| name == word)
}

/// `IfExpr` and `if expr` give `if_expr`. It begins with a letter.
pub fn snake_case(name: &str) -> String {
    let (mut spaced, letters) = (String::new(), Vec::from_iter(name.chars()));
    for (index, &letter) in letters.iter().enumerate() {
        let begins_word = letter.is_uppercase()
            && index > 0
            && (letters[index - 1].is_lowercase()
                || letters.get(index + 1).is_some_and(|next| next.is_lowercase()));
        spaced.extend(begins_word.then_some(' '));
        spaced.extend(letter.to_lowercase());
    }
    identifier(&crate::text::as_word(&spaced))
}

/// `name` with `_` for what Rust does not allow in one. It may be a keyword.
pub fn identifier(name: &str) -> String {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || is_identifier(&format!("a{c}"));
    let name: String = name.chars().map(|c| if is_allowed(c) { c } else { '_' }).collect();
    match name.as_str() {
        "" | "_" => "underscore".to_owned(),
        _ if is_identifier(&format!("{name}_")) => name,
        _ => format!("n{name}"),
    }
}

/// `my-calc` gives `MyCalcParser`. The suffix keeps it from being a keyword or a prelude type.
pub fn struct_name(stem: &str) -> String {
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name: String = words.map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    let name = name.trim_start_matches(|c: char| c.is_ascii_digit());
    format!("{}Parser", name.trim_end_matches("Parser").trim_end_matches("Parse"))
}
