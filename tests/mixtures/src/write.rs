//! A grammar as the inside of a `grammar!` call. It uses the names of `actions`.

use sentential_reference::model::{
    Arm, Associativity, Grammar, Matcher, ModeChange, Pattern, Role, Term,
};

pub fn grammar(grammar: &Grammar, options: &str) -> String {
    let case = if grammar.ignore_case { ", ignore_case" } else { "" };
    let depth = grammar.max_depth.map(|limit| format!(", max_depth = {limit}")).unwrap_or_default();
    let mut text = format!(
        "#[parser({options}{case}{depth})] #[allow(unused)] struct P<'log>(&'log mut Log);\ntype Error = Refusal;\n"
    );
    let patterns = grammar.patterns.iter().enumerate();
    if grammar.is_extern {
        let tokens: String = patterns.map(|(index, _)| extern_token(grammar, index)).collect();
        text += &format!("extern &'input str {{\n{tokens}}}\n");
    } else {
        text.extend(patterns.map(|(index, it)| pattern(index, it)));
    }
    for (associativity, tokens) in &grammar.levels {
        let keyword = match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::NonAssoc => "nonassoc",
        };
        text += &format!(
            "{keyword} {};\n",
            sequence(grammar, &Vec::from_iter(tokens.iter().map(|&it| Term::Literal(it))))
        );
    }
    for (index, rule) in grammar.rules.iter().enumerate() {
        let head = if index == 0 {
            "pub "
        } else if rule.is_inline {
            "#[inline] "
        } else {
            ""
        };
        text += &format!(
            "{head}rule r{index}{} -> Node {{\n",
            if rule.is_template { "<T>" } else { "" }
        );
        text.extend(
            rule.arms
                .iter()
                .enumerate()
                .map(|(at, it)| arm(grammar, &format!("r{index}a{at}"), it)),
        );
        text += "}\n";
    }
    text
}

fn extern_token(grammar: &Grammar, index: usize) -> String {
    let Matcher::Literal(text) = grammar.patterns[index].matcher else {
        unreachable!("only literals are drawn")
    };
    match grammar.patterns[index].role {
        Role::Undeclared if grammar.mentions(&Term::Literal(index)) => {
            format!("    {text:?} = {text:?},\n")
        }
        Role::Undeclared | Role::Skip => String::new(),
        Role::Named => format!("    T{index} = {text:?},\n"),
        Role::Converted => {
            format!("    T{index}: Node = t @ {text:?} => self.0.node(\"T{index}\", &[&t])?,\n")
        }
    }
}

fn pattern(index: usize, pattern: &Pattern) -> String {
    let mode = |mode: usize| ["default", "other"][mode];
    let modes: Vec<&str> = pattern.modes.iter().map(|&it| mode(it)).collect();
    let attributes = [
        pattern.is_soft.then(|| "soft".to_owned()),
        (pattern.priority != 0).then(|| format!("priority({})", pattern.priority)),
        matches!(pattern.matcher, Matcher::Delimited { is_nested: true, .. })
            .then(|| "nested".to_owned()),
        (modes != ["default"]).then(|| format!("mode({})", modes.join(", "))),
        pattern.change.map(|change| match change {
            ModeChange::Push(it) => format!("push({})", mode(it)),
            ModeChange::Pop => "pop".to_owned(),
        }),
    ];
    let attributes: String = attributes.iter().flatten().map(|it| format!("#[{it}] ")).collect();
    let repeat = |&(set, least, most): &(&str, usize, usize)| {
        let most = if most == usize::MAX { String::new() } else { most.to_string() };
        format!("[{}]{{{least},{most}}}", set.replace('\n', "\\n"))
    };
    let matcher = match pattern.matcher {
        Matcher::Literal(text) => format!("{text:?}"),
        Matcher::Regex(sets) => format!("r\"{}\"", sets.iter().map(repeat).collect::<String>()),
        Matcher::Delimited { open, close, .. } => format!("{open:?} .. {close:?}"),
    } + &pattern.then.map(|(name, _)| format!(" then {name}")).unwrap_or_default();
    match pattern.role {
        Role::Undeclared => String::new(),
        Role::Skip => format!("{attributes}skip {matcher};\n"),
        Role::Named => format!("{attributes}token T{index} = {matcher};\n"),
        Role::Converted => format!(
            "{attributes}token T{index}: Node = t:{matcher} => self.0.node(\"T{index}\", &[&t])?;\n"
        ),
    }
}

fn arm(grammar: &Grammar, label: &str, arm: &Arm) -> String {
    let mut text = String::from("    ");
    if let Some(operator) = arm.operator {
        text.extend(
            operator
                .precedence
                .map(|it| format!("#[prec({})] ", term(grammar, &Term::Literal(it)))),
        );
        text.extend(
            operator
                .prefers_shift
                .map(|it| if it { "#[prefer(shift)] " } else { "#[prefer(reduce)] " }),
        );
    }
    let span = |name: &str| format!("&std::ops::Range::from({name})");
    let mut shown = Vec::from_iter(arm.binds_span.then(|| span("at")));
    text += if arm.binds_span { "@at " } else { "" };
    for (index, part) in arm.parts.iter().enumerate() {
        shown.extend(part.binds_value.then(|| format!("&v{index}")));
        shown.extend(part.binds_span.then(|| span(&format!("at{index}"))));
        let binding = match (part.binds_value, part.binds_span) {
            (true, true) => format!("v{index}@at{index}:"),
            (true, false) => format!("v{index}:"),
            (false, true) => format!("_@at{index}:"),
            (false, false) => String::new(),
        };
        text += &format!("{binding}{} ", term(grammar, &part.term));
    }
    if arm.has_action {
        text += &format!("=> self.0.node({label:?}, &[{}])?", shown.join(", "));
    }
    text + ",\n"
}

fn sequence(grammar: &Grammar, terms: &[Term]) -> String {
    terms.iter().map(|it| term(grammar, it)).collect::<Vec<_>>().join(" ")
}

fn term(grammar: &Grammar, written: &Term) -> String {
    let operand = |inner: &Term| match inner {
        Term::Optional(_) | Term::List { .. } => format!("({})", term(grammar, inner)),
        _ => term(grammar, inner),
    };
    match written {
        Term::Token(token) => format!("T{token}"),
        Term::Literal(token) => match grammar.patterns[*token].matcher {
            Matcher::Literal(text) => format!("{text:?}"),
            matcher => unreachable!("{matcher:?} has no literal"),
        },
        Term::Rule(rule) => format!("r{rule}"),
        Term::Instance(rule, argument) => format!("r{rule}<{}>", term(grammar, argument)),
        Term::Parameter => "T".to_owned(),
        Term::Error => "error".to_owned(),
        Term::Optional(inner) => operand(inner) + "?",
        Term::List { item, separator, may_be_empty, may_trail } => {
            let (sign, trail) =
                (if *may_be_empty { "*" } else { "+" }, if *may_trail { "?" } else { "" });
            let rest = separator.as_ref().map(|it| format!(" {sign}{sign}{trail} {}", operand(it)));
            operand(item) + rest.as_deref().unwrap_or(sign)
        }
        Term::Group(choices) => {
            format!(
                "({})",
                choices.iter().map(|it| sequence(grammar, it)).collect::<Vec<_>>().join(" | ")
            )
        }
    }
}
