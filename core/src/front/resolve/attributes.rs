//! What the attributes of items and arms say.

use super::{flags, twice, with_choices};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::When;
use crate::front::syntax::{Attribute, Cursor, Name, Parsed, Report, Symbol, Text, expression};
use crate::grammar::Prefer;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Host {
    Rule,
    Arm,
    Token,
    Skip,
    ExternToken,
    /// A token that depends on the parser's state.
    Conditional,
    Implied,
    Other,
}

/// Each attribute's name, the places it goes, and how a message calls those.
const KNOWN: [(&str, &[Host], &str); 25] = [
    (
        "name",
        &[Host::Rule, Host::Token, Host::ExternToken, Host::Conditional, Host::Implied],
        "a rule or a token",
    ),
    ("inline", &[Host::Rule], "a rule"),
    ("prefix", &[Host::Rule], "a rule"),
    ("with_tree", &[Host::Rule], "a rule"),
    ("prec", &[Host::Arm], "an arm"),
    ("prefer", &[Host::Arm], "an arm"),
    ("fork", &[Host::Rule, Host::Arm], "a rule or an arm"),
    ("weight", &[Host::Arm], "an arm"),
    ("catch", &[Host::Arm], "an arm"),
    ("node", &[Host::Arm], "an arm"),
    ("priority", &[Host::Token, Host::Skip], "a `token` or a `skip`"),
    ("mode", &[Host::Token, Host::Skip], "a `token` or a `skip`"),
    ("push", &[Host::Token, Host::Skip], "a `token` or a `skip`"),
    ("pop", &[Host::Token, Host::Skip], "a `token` or a `skip`"),
    ("switch", &[Host::Token, Host::Skip], "a `token` or a `skip`"),
    ("nested", &[Host::Token, Host::Skip], "a `token` or a `skip`"),
    ("soft", &[Host::Token], "a `token`"),
    ("placeholder", &[Host::Token, Host::ExternToken], "a token"),
    ("when", &[Host::Arm], "an arm"),
    ("implied", &[Host::Implied], "a `token` without a pattern"),
    ("same_line", &[], "a symbol of an arm"),
    ("new_line", &[], "a symbol of an arm"),
    ("joined", &[], "a symbol of an arm"),
    ("spaced", &[], "a symbol of an arm"),
    ("parser", &[], "the parser struct"),
];

#[derive(Default)]
pub struct Attributes {
    pub docs: Vec<TokenStream>,
    pub lints: Vec<TokenStream>,
    pub allows_unused: bool,
    pub name: Option<String>,
    pub inline: bool,
    pub prefix: Option<Site>,
    pub with_tree: Option<Site>,
    pub prec: Option<Symbol>,
    pub prefer: Option<(Prefer, Site)>,
    pub fork: Option<Site>,
    pub weight: Option<(i32, Site)>,
    pub catch: Option<Site>,
    pub node: Option<Name>,
    pub when: Option<When<Name>>,
    /// The conditions of `#[implied(...)]`.
    pub implied: Vec<Symbol>,
    pub priority: i32,
    pub modes: Vec<Name>,
    pub push: Option<Name>,
    pub pop: Option<Site>,
    pub switch: Option<Name>,
    pub nested: Option<Site>,
    pub soft: bool,
    pub placeholder_text: Option<Text>,
    pub placeholder_value: Option<TokenStream>,
}

impl Attributes {
    pub fn read(attributes: &[Attribute], place: Host, report: &mut Report) -> Self {
        let mut result = Self::default();
        let mut seen: Vec<&Attribute> = Vec::new();
        for attribute in attributes {
            let name = &*attribute.name.text;
            if name == "doc" {
                result.docs.push(attribute.tokens.clone());
            } else if matches!(name, "allow" | "expect" | "warn" | "deny" | "forbid") {
                result.add_lint(attribute, place);
            } else if let Err(error) = check_place(attribute, place) {
                report.add(error);
            } else if let Some(first) = seen.iter().find(|first| first.name.text == name) {
                report.add(twice(&format!("#[{name}]"), "given", attribute.site, first.site));
            } else {
                if name != "mode" {
                    seen.push(attribute);
                }
                let parsed = result.add(attribute, place, &mut arguments(attribute, report));
                report.keep(parsed);
            }
        }
        result
    }

    /// The mode that a `#[push]` or a `#[switch]` enters.
    pub fn entered_mode(&self) -> Option<&Name> {
        self.push.as_ref().or(self.switch.as_ref())
    }

    /// A token's type and action, with its lints on the action.
    pub fn linted(
        &self,
        value: Option<&(TokenStream, TokenStream)>,
    ) -> Option<(TokenStream, TokenStream)> {
        value.map(|(ty, action)| (ty.clone(), self.with_lints(action)))
    }

    /// An expression takes no attributes, but a match arm does.
    pub fn with_lints(&self, code: &TokenStream) -> TokenStream {
        let lints = &self.lints;
        if lints.is_empty() { code.clone() } else { quote!(match () { #(#lints)* () => #code }) }
    }

    fn add_lint(&mut self, attribute: &Attribute, place: Host) {
        let allows_unused = allows_unused(attribute);
        self.allows_unused |= allows_unused;
        // A rule's lints are copied to each action, and not every action would meet an
        // expectation. Nor would one that is about the grammar's own warnings.
        if attribute.name.text == "expect" && (place == Host::Rule || allows_unused) {
            let allow = Ident::new("allow", attribute.name.ident.span());
            let arguments = &attribute.arguments;
            self.lints.push(quote!(#[#allow #arguments]));
        } else {
            self.lints.push(attribute.tokens.clone());
        }
    }

    fn add(&mut self, attribute: &Attribute, place: Host, cursor: &mut Cursor) -> Parsed<()> {
        let site = attribute.site;
        match &*attribute.name.text {
            "inline" => self.inline = true,
            "prefix" => self.prefix = Some(site),
            "with_tree" => self.with_tree = Some(site),
            "fork" => self.fork = Some(site),
            "catch" => self.catch = Some(site),
            "soft" => self.soft = true,
            "implied" if cursor.at_end() => {}
            "pop" => self.pop = Some(site),
            "nested" => self.nested = Some(site),
            "name" => {
                equals(cursor, site, "#[name = \"text\"]")?;
                self.name = Some(cursor.text("a string")?.value);
            }
            "placeholder" if place == Host::ExternToken => {
                equals(cursor, site, "#[placeholder = expression]")?;
                self.placeholder_value = Some(expression(cursor)?);
            }
            "placeholder" => {
                equals(cursor, site, "#[placeholder = \"text\"]")?;
                self.placeholder_text = Some(cursor.text("a string")?);
            }
            name => {
                let Some(mut inner) = cursor.enter(Delimiter::Parenthesis) else {
                    return Err(malformed(site, example(name)));
                };
                self.add_list(name, site, &mut inner)?;
                inner.expect_end("`)`")?;
            }
        }
        cursor.expect_end("`]`")
    }

    fn add_list(&mut self, name: &str, site: Site, cursor: &mut Cursor) -> Parsed<()> {
        match name {
            "prec" => self.prec = Some(cursor.symbol("a token or a precedence name")?),
            "node" => self.node = Some(cursor.name("the name of a kind of node")?),
            "push" => self.push = Some(cursor.name("a mode's name")?),
            "switch" => self.switch = Some(cursor.name("a mode's name")?),
            "prefer" if cursor.eat_word("shift") => self.prefer = Some((Prefer::Shift, site)),
            "prefer" if cursor.eat_word("reduce") => self.prefer = Some((Prefer::Reduce, site)),
            "prefer" => return Err(cursor.expected("`shift` or `reduce`")),
            "when" => self.when = Some(flags::predicate(cursor, 0)?),
            "implied" => loop {
                self.implied.push(cursor.symbol("`new_line`, `end` or a token")?);
                if !cursor.eat(',') || cursor.at_end() {
                    break;
                }
            },
            "weight" => self.weight = Some((small_integer(cursor)?, site)),
            "priority" => self.priority = small_integer(cursor)?,
            _ => loop {
                self.modes.push(cursor.name("a mode's name")?);
                if !cursor.eat(',') || cursor.at_end() {
                    break;
                }
            },
        }
        Ok(())
    }
}

/// A cursor over what follows the attribute's name.
pub fn arguments<'a>(attribute: &Attribute, report: &'a mut Report) -> Cursor<'a> {
    Cursor::new(attribute.arguments.clone(), attribute.name.ident.span(), report)
}

/// Whether the attribute silences the grammar's own warnings.
pub fn allows_unused(attribute: &Attribute) -> bool {
    let silences = |tree: TokenTree| matches!(tree, TokenTree::Ident(lint) if lint == "unused" || lint == "dead_code" || lint == "warnings");
    matches!(&*attribute.name.text, "allow" | "expect")
        && attribute.arguments.clone().into_iter().any(|tree| {
            matches!(tree, TokenTree::Group(lints) if lints.stream().into_iter().any(silences))
        })
}

fn check_place(attribute: &Attribute, place: Host) -> Parsed<()> {
    let name = &*attribute.name.text;
    match KNOWN.iter().find(|known| known.0 == name) {
        Some((_, places, _)) if places.contains(&place) => Ok(()),
        Some((_, places, _)) if place == Host::Conditional && places.contains(&Host::Token) => {
            let message = format!("`#[{name}]` belongs on the token that has the pattern");
            Err(Diagnostic::error(attribute.site, message))
        }
        Some((_, places, _)) if place == Host::Implied && places.contains(&Host::Token) => {
            let message = format!("`#[{name}]` needs a pattern, and an implied token has none");
            Err(Diagnostic::error(attribute.site, message))
        }
        Some((_, _, home)) => {
            Err(Diagnostic::error(attribute.site, format!("`#[{name}]` belongs on {home}")))
        }
        None => {
            let here = KNOWN.iter().filter(|known| known.1.contains(&place));
            let known: Vec<&str> = here.map(|known| known.0).chain(["allow", "cfg"]).collect();
            let error =
                Diagnostic::error(attribute.name.site, format!("unknown attribute `{name}`"));
            Err(with_choices(error, name, &known))
        }
    }
}

fn equals(cursor: &mut Cursor, site: Site, example: &str) -> Parsed<()> {
    if cursor.eat('=') && !cursor.at_end() { Ok(()) } else { Err(malformed(site, example)) }
}

fn small_integer(cursor: &mut Cursor) -> Parsed<i32> {
    let (value, site) = cursor.integer()?;
    value.try_into().map_err(|_| Diagnostic::error(site, "this number is too large"))
}

fn example(name: &str) -> &'static str {
    match name {
        "prec" => "#[prec(NAME)]",
        "prefer" => "#[prefer(shift)]",
        "weight" => "#[weight(1)]",
        "when" => "#[when(FLAG)]",
        "implied" => "#[implied(new_line, end)]",
        "priority" => "#[priority(1)]",
        "node" => "#[node(Kind)]",
        "push" => "#[push(name)]",
        "switch" => "#[switch(name)]",
        _ => "#[mode(name)]",
    }
}

pub fn malformed(site: Site, example: &str) -> Diagnostic {
    Diagnostic::error(site, format!("this attribute is written like `{example}`"))
}
