//! A grammar as the inside of a `grammar!` call. It uses the names of `actions`.

use sentential_reference::model::{
    Arm, Associativity, GapRule, Grammar, Guard, Implied, Layout, Matcher, ModeChange, Pattern,
    Role, Term, When,
};

/// It is never set, so the interpreter and the compiler agree on it.
const NEVER: &str = r#"target_os = "none""#;

pub fn grammar(grammar: &Grammar, options: &str) -> String {
    let case = if grammar.ignore_case { ", ignore_case" } else { "" };
    let bytes = if grammar.is_bytes { ", bytes" } else { "" };
    let tree = if grammar.has_tree { ", tree = syntax" } else { "" };
    let depth = grammar.max_depth.map(|limit| format!(", max_depth = {limit}")).unwrap_or_default();
    let mut text = format!(
        "#[parser({options}{case}{bytes}{tree}{depth})] #[allow(unused)] struct P<'log>(&'log mut Log);\ntype Error = Refusal;\n"
    );
    let patterns = grammar.patterns.iter().enumerate();
    if grammar.is_extern {
        let (mut order, is_plain): (Vec<_>, _) =
            (patterns.collect(), |it: &Pattern| !matches!(it.matcher, Matcher::Conditional(_)));
        order.sort_by_key(|it| is_plain(it.1));
        let tokens: String = order.iter().map(|it| extern_token(grammar, it.0)).collect();
        text += &format!("extern &'input str {{\n{tokens}}}\n");
    } else {
        text.extend(patterns.map(|(index, it)| pattern(grammar, index, it)));
        text.extend(grammar.layout.as_ref().map(|it| layout(grammar, it)));
    }
    text.extend(grammar.implied().into_iter().map(|it| implied(grammar, it)));
    text.extend((0..grammar.flags).map(|flag| format!("flag F{flag};\n")));
    if grammar.uses_cfg {
        text += &format!(
            "#[cfg(any({NEVER}, false))] skip r\"(?s).\";\n#[cfg({NEVER})] rule r0 {{ gone }}\n"
        );
    }
    for (associativity, tokens) in &grammar.levels {
        let keyword = match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::NonAssoc => "nonassoc",
            Associativity::Unspecified => "precedence",
        };
        text += &format!(
            "{keyword} {};\n",
            sequence(grammar, &Vec::from_iter(tokens.iter().map(|&it| Term::Literal(it))))
        );
    }
    for (index, rule) in grammar.rules.iter().enumerate() {
        let head = if index == grammar.entry {
            match (grammar.has_prefix, grammar.has_tree) {
                (true, true) => "#[prefix] #[with_tree] pub ",
                (true, false) => "#[prefix] pub ",
                (false, true) => "#[with_tree] pub ",
                (false, false) => "pub ",
            }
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
        if grammar.uses_cfg {
            text += &format!("    #[cfg(all(true, {NEVER}))] gone,\n");
        }
        text += "}\n";
    }
    text
}

fn implied(
    grammar: &Grammar,
    (index, Implied { at_new_line, at_end, before }): (usize, Implied),
) -> String {
    let conditions = [
        at_new_line.then(|| "new_line".to_owned()),
        before.map(|token| term(grammar, &symbol(grammar, token))),
        at_end.then(|| "end".to_owned()),
    ];
    match &*Vec::from_iter(conditions.into_iter().flatten()).join(", ") {
        "" => format!("#[implied] token T{index};\n"),
        conditions => format!("#[implied({conditions})] token T{index};\n"),
    }
}

fn symbol(grammar: &Grammar, token: usize) -> Term {
    match grammar.patterns[token].role {
        Role::Undeclared => Term::Literal(token),
        _ => Term::Token(token),
    }
}

fn when(condition: &When) -> String {
    let list = |all: &[When]| Vec::from_iter(all.iter().map(when)).join(", ");
    match condition {
        When::Flag(flag) => format!("F{flag}"),
        When::Not(inner) => format!("not({})", when(inner)),
        When::All(all) => format!("all({})", list(all)),
        When::Any(all) => format!("any({})", list(all)),
    }
}

fn extern_token(grammar: &Grammar, index: usize) -> String {
    let (base, condition) = match grammar.patterns[index].matcher {
        Matcher::Implied(_) => return String::new(),
        Matcher::Conditional(base) => (base, format!(" if self.0.holds(\"T{index}\", t)")),
        _ => (index, String::new()),
    };
    let Matcher::Literal(text) = grammar.patterns[base].matcher else {
        unreachable!("only literals are drawn")
    };
    match grammar.patterns[index].role {
        Role::Undeclared if grammar.mentions(&Term::Literal(index)) => {
            format!("    {text:?} = {text:?},\n")
        }
        Role::Undeclared | Role::Skip => String::new(),
        Role::Named if base == index => format!("    T{index} = {text:?},\n"),
        Role::Named => format!("    T{index} = t @ {text:?}{condition},\n"),
        Role::Converted => {
            format!(
                "    T{index}: Node = t @ {text:?}{condition} => self.0.node(\"T{base}\", &[&t])?,\n"
            )
        }
    }
}

fn layout(grammar: &Grammar, Layout { newline, blocks, brackets }: &Layout) -> String {
    let blocks = blocks.map(|[indent, dedent]| format!("indent = T{indent}, dedent = T{dedent}, "));
    let pairs: Vec<String> = brackets
        .iter()
        .map(|pair| sequence(grammar, &pair.map(|it| symbol(grammar, it))))
        .collect();
    format!(
        "layout {{ newline = T{newline}, {}brackets = [{}] }}\n",
        blocks.unwrap_or_default(),
        pairs.join(", ")
    )
}

fn literal(grammar: &Grammar, text: &str) -> String {
    let bytes = grammar.encode(text);
    if bytes == text.as_bytes() {
        format!("{text:?}")
    } else {
        format!("b\"{}\"", bytes.escape_ascii())
    }
}

/// A regex for one of the characters of `set`.
fn class(grammar: &Grammar, set: &str) -> String {
    if !grammar.is_bytes {
        return format!("[{}]", set.replace('\n', "\\n"));
    }
    let wide = if set.contains('é') { "|(?u:[éê&&é])" } else { "" };
    format!("(?:[{}]{wide})", grammar.encode(&set.replace('é', "")).escape_ascii())
}

fn pattern(grammar: &Grammar, index: usize, pattern: &Pattern) -> String {
    match pattern.matcher {
        Matcher::Layout | Matcher::Implied(_) => return String::new(),
        Matcher::Conditional(base) => {
            return format!("token T{index} = t:T{base} if self.0.holds(\"T{index}\", t);\n");
        }
        _ => {}
    }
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
            ModeChange::Switch(it) => format!("switch({})", mode(it)),
        }),
    ];
    let attributes: String = attributes.iter().flatten().map(|it| format!("#[{it}] ")).collect();
    let mut pieces = Vec::new();
    let mut repeat = |&(set, least, most): &(&str, usize, usize)| {
        let most = if most == usize::MAX { String::new() } else { most.to_string() };
        let (mut class, name) = (class(grammar, set), format!("P{index}_{}", pieces.len()));
        if grammar.uses_pieces {
            pieces.push(format!("pattern {name} = r\"{class}\";\n"));
            class = format!("(?&{name})");
        }
        format!("{class}{{{least},{most}}}")
    };
    let spelling = |matcher: Matcher| match matcher {
        Matcher::Literal(text) => literal(grammar, text),
        Matcher::Regex(sets) => {
            format!("r\"{}\"", sets.iter().map(&mut repeat).collect::<String>())
        }
        Matcher::Delimited { open, close, .. } => {
            format!("{} .. {}", literal(grammar, open), literal(grammar, close))
        }
        Matcher::Conditional(_) | Matcher::Layout | Matcher::Implied(_) => {
            unreachable!("these have no spelling")
        }
    };
    let spellings: Vec<String> =
        [pattern.matcher].into_iter().chain(pattern.other_spelling).map(spelling).collect();
    let guard = pattern.guard.map_or("", |guard| match guard {
        Guard::Short => " if is_short",
        Guard::BeforeBlank => " if is_before_blank",
        Guard::AtEvenOffset => " if is_at_even_offset",
    });
    let then = pattern.then.map(|(name, _)| format!(" then {name}")).unwrap_or_default();
    let (matcher, attributes) =
        (spellings.join(" | ") + guard + &then, pieces.concat() + &attributes);
    match pattern.role {
        Role::Undeclared => String::new(),
        Role::Skip if pattern.has_action => {
            format!(
                "{attributes}skip S{index} = t@at:{matcher} => _ = self.0.node(\"S{index}\", &[&t, &at])?;\n"
            )
        }
        Role::Skip => format!("{attributes}skip {matcher};\n"),
        Role::Named => format!("{attributes}token T{index} = {matcher};\n"),
        Role::Converted => format!(
            "{attributes}token T{index}: Node = t:{matcher} => self.0.node(\"T{index}\", &[&t])?;\n"
        ),
    }
}

fn arm(grammar: &Grammar, label: &str, arm: &Arm) -> String {
    let mut text =
        if grammar.uses_cfg { format!("    #[cfg(not({NEVER}))] ") } else { "    ".into() };
    text += if arm.forks { "#[fork] " } else { "" };
    text.extend((arm.weight != 0).then(|| format!("#[weight({})] ", arm.weight)));
    text.extend(arm.node.map(|kind| format!("#[node(N{kind})] ")));
    text.extend(arm.when.as_ref().map(|it| format!("#[when({})] ", when(it))));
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
        shown.extend(part.term.variables().iter().map(|it| format!("&w{it}")));
        shown.extend(part.binds_value.then(|| format!("&v{index}")));
        shown.extend(part.binds_span.then(|| span(&format!("at{index}"))));
        let binding = match (part.binds_value, part.binds_span) {
            (true, true) => format!("v{index}@at{index}:"),
            (true, false) => format!("v{index}:"),
            (false, true) => format!("_@at{index}:"),
            (false, false) => String::new(),
        };
        let (attributes, inner) = gaps(&part.term);
        text += &format!("{attributes}{binding}{} ", term(grammar, inner));
    }
    if arm.has_action {
        text += &format!("=> self.0.node({label:?}, &[{}])?", shown.join(", "));
    }
    text + ",\n"
}

/// The gap attributes of a term, and what they stand in front of.
fn gaps(term: &Term) -> (String, &Term) {
    let Term::Gapped(rule, inner) = term else { return (String::new(), term) };
    let name = match rule {
        GapRule::SameLine => "same_line",
        GapRule::NewLine => "new_line",
        GapRule::Joined => "joined",
        GapRule::Spaced => "spaced",
    };
    let (others, inner) = gaps(inner);
    (format!("#[{name}] {others}"), inner)
}

fn sequence(grammar: &Grammar, terms: &[Term]) -> String {
    terms.iter().map(|it| term(grammar, it)).collect::<Vec<_>>().join(" ")
}

fn term(grammar: &Grammar, written: &Term) -> String {
    let operand = |inner: &Term| match inner {
        Term::Optional(_) | Term::List { .. } | Term::Gapped(..) | Term::Bound(..) => {
            format!("({})", term(grammar, inner))
        }
        _ => term(grammar, inner),
    };
    match written {
        Term::Token(token) => format!("T{token}"),
        Term::Literal(token) => match grammar.patterns[*token].matcher {
            Matcher::Literal(text) => literal(grammar, text),
            matcher => unreachable!("{matcher:?} has no literal"),
        },
        Term::Rule(rule) => format!("r{rule}"),
        Term::Instance(rule, argument) => format!("r{rule}<{}>", term(grammar, argument)),
        Term::Not(choices) => match &choices.concat()[..] {
            [only] => format!("!{}", term(grammar, only)),
            _ => format!("!{}", term(grammar, &Term::Group(choices.clone()))),
        },
        Term::Gapped(..) => {
            let (attributes, inner) = gaps(written);
            attributes + &term(grammar, inner)
        }
        Term::Flagged(change, inner) => {
            let signs = [(change.set, '+'), (change.cleared, '-')];
            let changes = signs.into_iter().flat_map(|(flags, sign)| {
                let changed = (0..grammar.flags).filter(move |it| flags >> it & 1 == 1);
                changed.map(move |flag| format!("{sign}F{flag}"))
            });
            let (changes, inner) = (Vec::from_iter(changes).join(", "), term(grammar, inner));
            match inner.strip_suffix('>') {
                Some(open) => format!("{open}, {changes}>"),
                None => format!("{inner}<{changes}>"),
            }
        }
        Term::Any(name) => format!("any<T{name}>"),
        Term::Bound(variable, inner) => format!("w{variable}:{}", term(grammar, inner)),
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
