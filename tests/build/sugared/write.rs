//! Writes a grammar as `grammar!` calls, in a `Sample` with its cases.

use super::derive::Case;
use super::{Arm, Grammar, Term};

pub fn sample(grammar: &Grammar, options: &[&str], cases: &[Case]) -> String {
    let entries = grammar.rules.iter().enumerate().filter(|(_, rule)| rule.is_entry);
    let entries: String = entries
        .map(|(index, _)| format!("entry!(Parser, parse_r{index}, recover_r{index}),"))
        .collect();
    let mut parsers = String::new();
    for options in options {
        let body = body(grammar, options);
        parsers += &format!("({options:?}, {{ grammar! {{\n{body}}} &[{entries}] }}),\n");
    }
    let cases = cases.iter().map(|Case { entry, text, wanted }| {
        let wanted = wanted.as_ref().map(|(value, actions)| (value, format!("{actions:?}")));
        format!("Case {{ entry: {entry}, text: {text:?}, wanted: {wanted:?} }},\n")
    });
    format!(
        "Sample {{ text: {:?}, parsers: &[\n{parsers}], cases: &[\n{}] }},\n",
        body(grammar, options[0]),
        cases.collect::<String>()
    )
}

/// What goes inside `grammar!`.
pub fn body(grammar: &Grammar, options: &str) -> String {
    let mut text = format!(
        "#[parser({options})] struct Parser(Log);\ntype Error = Refusal;\nskip \" \";\n\
         token DIGIT: Node = text:r\"[0-9]\" => Node(text.to_owned());\n{}\n",
        grammar.levels
    );
    for (index, rule) in grammar.rules.iter().enumerate() {
        let inline = if rule.is_inline { "#[inline] " } else { "" };
        let visibility = if rule.is_entry { "pub " } else { "" };
        text += &format!("{inline}{visibility}rule r{index} -> Node {{\n");
        for (number, each) in rule.arms.iter().enumerate() {
            text += &format!("    {},\n", arm(each, &format!("r{index}.{number}")));
        }
        text += "}\n";
    }
    text
}

fn arm(arm: &Arm, name: &str) -> String {
    let mut text = format!("{}{}", arm.attribute, if arm.binds_span { "@all " } else { "" });
    let mut values = String::new();
    for (index, part) in arm.parts.iter().enumerate() {
        text += &match (part.binds_value, part.binds_span) {
            (true, true) => format!("v{index}@s{index}:"),
            (true, false) => format!("v{index}:"),
            (false, true) => format!("_@s{index}:"),
            (false, false) => String::new(),
        };
        text += &format!("{} ", term(&part.term));
        values.extend(part.binds_value.then(|| format!("&v{index}, ")));
        values.extend(part.binds_span.then(|| format!("&range(s{index}), ")));
    }
    text.extend(arm.parts.is_empty().then_some("() "));
    values.extend(arm.binds_span.then_some("&range(all)"));
    text.extend(arm.has_action.then(|| format!("=> self.0.node({name:?}, &[{values}])?")));
    text
}

fn term(whole: &Term) -> String {
    match whole {
        Term::Literal(letter) => format!("\"{letter}\""),
        Term::Digit => "DIGIT".to_owned(),
        Term::Rule(rule) => format!("r{rule}"),
        Term::Error => "error".to_owned(),
        Term::Optional(inner) => format!("{}?", operand(inner)),
        Term::List { item, separator, may_be_empty, may_trail } => {
            let (item, sign) = (operand(item), if *may_be_empty { "*" } else { "+" });
            let Some(separator) = separator else { return format!("{item}{sign}") };
            let trail = if *may_trail { "?" } else { "" };
            format!("{item} {sign}{sign}{trail} {}", operand(separator))
        }
        Term::Group(alternatives) => {
            let sequence = |terms: &Vec<Term>| Vec::from_iter(terms.iter().map(term)).join(" ");
            format!("({})", Vec::from_iter(alternatives.iter().map(sequence)).join(" | "))
        }
    }
}

fn operand(inner: &Term) -> String {
    match inner {
        Term::Optional(_) | Term::List { .. } => format!("({})", term(inner)),
        _ => term(inner),
    }
}
