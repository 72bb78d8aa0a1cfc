//! Writes a yacc grammar as a `grammar!` call with a tree-building action on every arm.
//!
//! The file holds symbols alone: no code, comments or literals, and tokens in capitals.

use std::collections::BTreeMap;

use crate::Result;

/// The call declares `Parser` with the entry point `parse_start`.
pub fn to_macro(yacc: &str) -> Result<String> {
    let (head, body) = yacc.split_once("%%").ok_or("the grammar has no `%%`")?;
    let declarations: String = head.split('%').map(declaration).collect();
    // A rule may be written in several blocks.
    let mut rules = BTreeMap::<&str, String>::new();
    let mut number = 0;
    for (name, arms) in body.split(';').filter_map(|block| block.split_once(':')) {
        for symbols in arms.split('|') {
            number += 1;
            rules.entry(name.trim()).or_default().push_str(&arm(symbols, number));
        }
    }
    let rule = |(name, arms)| format!("rule {name} -> Node {{\n{arms}}}\n");
    let rules: String = rules.into_iter().map(rule).collect();
    Ok(format!(
        "#[allow(dead_code)] pub struct Node(u32, Vec<Node>);
        sentential::grammar! {{\npub struct Parser;\nskip r\"\\s+\";\n{declarations}{rules}}}"
    ))
}

fn declaration(text: &str) -> String {
    let token = |name: &str| format!("token {name} = {:?};\n", name.to_lowercase());
    match text.trim().split_once(char::is_whitespace) {
        Some(("token", names)) => names.split_whitespace().map(token).collect(),
        Some(("start", name)) => format!("pub rule start -> Node {{ {name} }}\n"),
        Some((associativity, names)) => format!("{associativity} {names};\n"),
        None => String::new(),
    }
}

fn arm(text: &str, number: u32) -> String {
    let (symbols, attribute) = match text.split_once("%prec") {
        Some((symbols, level)) => (symbols, format!("#[prec({})] ", level.trim())),
        None => (text, String::new()),
    };
    let (mut pattern, mut children) = (String::new(), String::new());
    for (index, symbol) in symbols.replace("%empty", "()").split_whitespace().enumerate() {
        if symbol.starts_with(char::is_lowercase) {
            pattern += &format!("child{index}:");
            children += &format!("child{index}, ");
        }
        pattern += &format!("{symbol} ");
    }
    format!("{attribute}{pattern}=> Node({number}, vec![{children}]),\n")
}
