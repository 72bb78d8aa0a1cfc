//! Gives the arms of a yacc grammar actions, and writes it as a `grammar!` call or for Bison.
//!
//! The file holds symbols alone: no code, comments or literals, and tokens in capitals.

use std::collections::BTreeMap;

use crate::Result;

pub struct Yacc<'a> {
    head: &'a str,
    arms: Vec<Arm<'a>>,
}

pub struct Arm<'a> {
    pub number: usize,
    rule: &'a str,
    symbols: Vec<&'a str>,
    level: Option<&'a str>,
}

impl Arm<'_> {
    /// The positions of its rules, from one.
    pub fn children(&self) -> impl Iterator<Item = usize> {
        let positions = (1..).zip(&self.symbols);
        positions.filter(|(_, symbol)| symbol.starts_with(char::is_lowercase)).map(|(at, _)| at)
    }

    /// Whether it is just another rule.
    pub fn is_unit(&self) -> bool {
        self.symbols.len() == 1 && self.children().count() == 1
    }
}

impl<'a> Yacc<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let (head, body) = text.split_once("%%").ok_or("the grammar has no `%%`")?;
        let mut arms = Vec::new();
        for (rule, block) in body.split(';').filter_map(|block| block.split_once(':')) {
            for text in block.split('|') {
                let (symbols, level) = text.split_once("%prec").unzip();
                let symbols = symbols.unwrap_or(text).split_whitespace();
                arms.push(Arm {
                    number: arms.len() + 1,
                    rule: rule.trim(),
                    symbols: symbols.filter(|&symbol| symbol != "%empty").collect(),
                    level: level.map(str::trim),
                });
            }
        }
        Ok(Self { head, arms })
    }

    pub fn tokens(&self) -> Vec<&'a str> {
        let lines = self.head.split('%').filter_map(|text| text.strip_prefix("token"));
        lines.flat_map(str::split_whitespace).collect()
    }

    /// The call declares `Parser` with the entry point `parse_start`. An action's values are
    /// `child1` and so on, and an arm without one passes on the value of its rule.
    pub fn to_macro(&self, lexer: &str, ty: &str, action: fn(&Arm) -> Option<String>) -> String {
        let declarations: String = self.head.split('%').map(|it| declaration(it, ty)).collect();
        // A rule may be written in several blocks.
        let mut rules = BTreeMap::<&str, String>::new();
        for arm in &self.arms {
            rules.entry(arm.rule).or_default().push_str(&macro_arm(arm, action(arm)));
        }
        let rule = |(name, arms)| format!("rule {name} -> {ty} {{\n{arms}}}\n");
        let rules: String = rules.into_iter().map(rule).collect();
        format!("sentential::grammar! {{\npub struct Parser;\n{lexer}\n{declarations}{rules}}}")
    }

    /// The declarations and the rules.
    pub fn to_bison(&self, action: fn(&Arm) -> Option<String>) -> String {
        let arm = |arm: &Arm| {
            let level = arm.level.map(|level| format!("%prec {level}")).unwrap_or_default();
            let action = action(arm).map(|code| format!("{{ {code} }}")).unwrap_or_default();
            format!("{}: {} {level} {action};\n", arm.rule, arm.symbols.join(" "))
        };
        format!("{}%%\n{}", self.head, self.arms.iter().map(arm).collect::<String>())
    }
}

fn declaration(text: &str, ty: &str) -> String {
    match text.trim().split_once(char::is_whitespace) {
        None | Some(("token", _)) => String::new(),
        Some(("start", name)) => format!("pub rule start -> {ty} {{ {name} }}\n"),
        Some((associativity, names)) => format!("{associativity} {names};\n"),
    }
}

fn macro_arm(arm: &Arm, action: Option<String>) -> String {
    let mut text = arm.level.map(|level| format!("#[prec({level})] ")).unwrap_or_default();
    for (position, symbol) in (1..).zip(&arm.symbols) {
        if action.is_some() && arm.children().any(|child| child == position) {
            text += &format!("child{position}:");
        }
        text += &format!("{symbol} ");
    }
    if arm.symbols.is_empty() {
        text += "() ";
    }
    text + &action.map(|code| format!("=> {code}")).unwrap_or_default() + ",\n"
}
