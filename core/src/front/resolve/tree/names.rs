//! The names in the generated module, and their clashes.

use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::Rule;
use crate::front::spec::tree::Named;
use crate::front::syntax::{Name, Report};
use indexmap::IndexMap;
use proc_macro2::{Ident, Span, TokenStream};

pub const BUILT_IN_NODES: [(&str, &str); 2] =
    [("Root", "the whole input"), ("Error", "what recovery has dropped")];
pub const BUILT_IN_TOKENS: [(&str, &str); 3] = [
    ("Unnamed", "a literal or a regex that only arms mention"),
    ("Skipped", "skipped text that has no name"),
    ("Invalid", "text that is no token"),
];
const BUILT_IN_TYPES: [&str; 5] = ["Tree", "Node", "Token", "NodeKind", "TokenKind"];

pub fn built_in((name, origin): (&str, &str)) -> Named {
    let name = Ident::new(name, Span::call_site());
    Named { name, docs: TokenStream::new(), origin: origin.to_owned() }
}

/// One scope's names, each with what has taken it unless it is built in.
pub struct Names(IndexMap<String, Option<(Site, String)>>);

impl Names {
    pub fn of_types() -> Self {
        let names = BUILT_IN_NODES.map(|it| it.0).into_iter().chain(BUILT_IN_TYPES);
        Self(names.map(|name| (name.to_owned(), None)).collect())
    }

    pub fn of_tokens() -> Self {
        Self(BUILT_IN_TOKENS.iter().map(|it| (it.0.to_owned(), None)).collect())
    }

    pub fn is_free(&self, rule: &Ident) -> bool {
        let name = upper_camel_case(&rule.to_string());
        is_type_name(&name) && !self.0.contains_key(&name)
    }

    pub fn of_rule(&mut self, name: &Ident, rule: &Rule, report: &mut Report) -> Named {
        let origin = format!("the rule `{}`", rule.name);
        let name = self.take(upper_camel_case(&rule.name), name, (rule.site, &origin), report);
        Named { name, docs: rule.docs.clone(), origin }
    }

    pub fn of_arm(
        &mut self,
        name: &Ident,
        site: Site,
        docs: &TokenStream,
        report: &mut Report,
    ) -> Named {
        let origin = format!("an arm with `#[node({name})]`");
        let text = name.to_string().trim_start_matches("r#").to_owned();
        Named { name: self.take(text, name, (site, &origin), report), docs: docs.clone(), origin }
    }

    pub fn of_token(
        &mut self,
        name: &Name,
        is_skip: bool,
        docs: TokenStream,
        report: &mut Report,
    ) -> Named {
        let origin = format!("the {} `{}`", if is_skip { "skip" } else { "token" }, name.text);
        let name =
            self.take(upper_camel_case(&name.text), &name.ident, (name.site, &origin), report);
        Named { name, docs, origin }
    }

    /// A name that cannot be had is reported, and replaced so that the compiler says no more.
    fn take(
        &mut self,
        mut name: String,
        written: &Ident,
        (site, origin): (Site, &str),
        report: &mut Report,
    ) -> Ident {
        let error = |problem: &str| {
            Diagnostic::error(site, format!("in the tree, {origin} is `{name}`, {problem}"))
        };
        let error = match self.0.get(&name) {
            _ if !is_type_name(&name) => Some(error("which Rust does not allow as a name")),
            Some(None) => Some(error("a name that every tree has already")),
            Some(Some((first, other))) => {
                Some(error(&format!("and so is {other}")).label(*first, "the name is taken here"))
            }
            None => None,
        };
        if let Some(error) = error {
            report.add(error.help("choose another name"));
            name = format!("__Refused{}", self.0.len());
        }
        // At the user's word for editors, yet the macro's own for lints on names.
        let ident = Ident::new(&name, Span::call_site().located_at(written.span()));
        self.0.insert(name, Some((site, origin.to_owned())));
        ident
    }
}

fn is_type_name(name: &str) -> bool {
    syn::parse_str::<Ident>(name).is_ok()
}

/// `let_stmt`, `LET_STMT` and `letStmt` all give `LetStmt`.
fn upper_camel_case(name: &str) -> String {
    let mut result = String::new();
    for word in name.trim_start_matches("r#").split('_') {
        let mut letters = word.chars();
        result.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        if word.contains(char::is_lowercase) {
            result.extend(letters);
        } else {
            result.extend(letters.flat_map(char::to_lowercase));
        }
    }
    result
}
