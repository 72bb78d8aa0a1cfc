//! Makes a proposed edit in a grammar's text, as its author would. None of the code that checked
//! the edit takes part.

use sentential_core::compile::Compiled;
use sentential_core::diagnostic::names;
use sentential_core::explain::{Edit, Mark, Place, Restriction};
use sentential_core::front::resolve::read;
use sentential_core::grammar::{Associativity, Prefer, ProductionId};

const KEYWORDS: [(&str, Associativity); 4] = [
    ("left", Associativity::Left),
    ("right", Associativity::Right),
    ("nonassoc", Associativity::NonAssoc),
    ("precedence", Associativity::Unspecified),
];

#[derive(Clone)]
pub struct Source {
    pub algorithm: String,
    /// The words of each precedence line.
    lines: Vec<Vec<String>>,
    /// The text before each rule's brace, and its arms.
    rules: Vec<(String, Vec<String>)>,
}

/// The pieces of `text` that end with one of `ends`, outside literals and brackets.
fn split(text: &str, ends: &str) -> Vec<String> {
    let (mut depth, mut is_quoted) = (0, false);
    let pieces = text.split_inclusive(|next: char| {
        is_quoted ^= next == '"';
        if !is_quoted {
            depth += i32::from("({".contains(next)) - i32::from(")}".contains(next));
        }
        !is_quoted && depth == 0 && ends.contains(next)
    });
    let pieces = pieces.map(|piece| piece.trim().trim_end_matches([',', ';']).to_owned());
    pieces.filter(|piece| !piece.is_empty()).collect()
}

impl Source {
    /// `items` are precedence lines and rules, which may use the token `ID`.
    pub fn new(algorithm: &str, items: &str) -> Self {
        let mut source =
            Self { algorithm: algorithm.to_owned(), lines: Vec::new(), rules: Vec::new() };
        for item in split(items, ";}") {
            match item.strip_suffix('}').and_then(|rule| rule.split_once('{')) {
                Some((header, arms)) => source.rules.push((header.to_owned(), split(arms, ","))),
                None => source.lines.push(item.split(' ').map(str::to_owned).collect()),
            }
        }
        source
    }

    pub fn text(&self) -> String {
        let lines = self.lines.iter().map(|words| words.join(" ") + ";\n");
        let rules =
            self.rules.iter().map(|(header, arms)| format!("{header}{{ {} }}\n", arms.join(", ")));
        let items: String = lines.chain(rules).collect();
        let tokens = if items.contains("ID") { r#"token ID = r"[A-Z]+";"# } else { "" };
        format!("#[parser({})] struct P; {tokens}\n{items}", self.algorithm)
    }

    pub fn compile(&self) -> Compiled {
        crate::compiled(&self.text())
    }

    /// `compiled` is what this source gave.
    pub fn pasted(&self, compiled: &Compiled, edit: &Edit) -> Self {
        let (grammar, mut pasted) = (&compiled.lowered.grammar, self.clone());
        let spec = read(self.text().parse().unwrap()).spec.unwrap();
        let arm_of = |id: &ProductionId| {
            let site = compiled.lowered.origins.productions[id.index()].site;
            let place = spec.rules.iter().find_map(|rule| {
                Some((self.rule(&rule.name), rule.arms.iter().position(|arm| arm.site == site)?))
            });
            place.expect("the production of an arm")
        };
        if let Some(algorithm) = edit.algorithm {
            pasted.algorithm = algorithm.to_string();
        }
        for line in &edit.lines {
            let keyword = KEYWORDS.iter().find(|it| it.1 == line.associativity).unwrap().0;
            let names = line.tokens.iter().map(|&token| grammar.name(token));
            let words = [keyword].into_iter().chain(names).chain(line.name.as_deref());
            let words = words.map(str::to_owned).collect();
            let index = |token| pasted.line(grammar.name(token));
            let replaced = match line.place {
                Place::Above(token) => index(token)..index(token),
                Place::InsteadOf(token) => index(token)..index(token) + 1,
                Place::Last => pasted.lines.len()..pasted.lines.len(),
            };
            pasted.lines.splice(replaced, [words]);
        }
        for (restriction, id) in &edit.restrictions {
            let (rule, arm) = arm_of(id);
            let arm = &mut pasted.rules[rule].1[arm];
            let mut words = Vec::from_iter(arm.split_whitespace().map(str::to_owned));
            let start = words.iter().take_while(|word| word.starts_with("#[")).count();
            match restriction {
                &Restriction::NotStartingWith(token) => {
                    words.insert(start, format!("!{}", grammar.name(token)));
                }
                Restriction::NotBefore(tokens) => {
                    let names = Vec::from_iter(tokens.iter().map(|&token| grammar.name(token)));
                    words.push(format!("!({})", names.join(" | ")));
                }
                &Restriction::SameLine(symbol) => {
                    let name = names::declared(grammar, symbol);
                    let is_it = |word: &&mut String| word.trim_matches(['(', ')', '?']) == name;
                    let word = words.iter_mut().find(is_it).expect("the symbol in its arm");
                    *word = word.replacen(&name, &format!("#[same_line] {name}"), 1);
                }
            }
            *arm = words.join(" ");
        }
        for (mark, arms) in &edit.marks {
            let attribute = match mark {
                Mark::Precedence(name) => &format!("#[prec({name})] "),
                Mark::Prefer(Prefer::Shift) => "#[prefer(shift)] ",
                Mark::Prefer(_) => "#[prefer(reduce)] ",
                Mark::Fork => "#[fork] ",
            };
            for (rule, arm) in arms.iter().map(arm_of) {
                pasted.rules[rule].1[arm].insert_str(0, attribute);
            }
        }
        for &rule in &edit.inline {
            pasted.rules[self.rule(grammar.name(rule))].0.insert_str(0, "#[inline] ");
        }
        for name in edit.needless_precedences.iter().map(|&token| grammar.name(token)) {
            pasted.lines.iter_mut().for_each(|words| words.retain(|word| word != name));
            pasted.lines.retain(|words| words.len() > 1);
            for arm in pasted.rules.iter_mut().flat_map(|rule| &mut rule.1) {
                *arm = arm.replace(&format!("#[prec({name})]"), "");
            }
        }
        for (rule, arm) in edit.needless_preferences.iter().map(arm_of) {
            let arm = &mut pasted.rules[rule].1[arm];
            *arm = arm.replace("#[prefer(shift)]", "").replace("#[prefer(reduce)]", "");
        }
        pasted
    }

    fn line(&self, token: &str) -> usize {
        self.lines.iter().position(|words| words.iter().any(|word| word == token)).unwrap()
    }

    /// The rule or template of this name.
    fn rule(&self, name: &str) -> usize {
        let stem = |name: &str| name.trim().split(['<', ' ']).next().unwrap().to_owned();
        let is_it = |header: &str| stem(header.split_once("rule ").unwrap().1) == stem(name);
        self.rules.iter().position(|(header, _)| is_it(header)).unwrap()
    }
}
