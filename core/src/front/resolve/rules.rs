//! Looks up the names in every rule, once, whether it is a template or not.

use super::attributes::{Attributes, Host};
use super::scope::{Meaning, Scope};
use super::{bindings, twice};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::{FlagChange, GapRule, InnerBinding, When};
use crate::front::syntax::{self, Name, Symbol, TermKind};
use crate::grammar::TokenId;
use sentential_format::shape::NO_FIELD;

/// A rule with its names looked up. With parameters, it is a template.
pub struct Rule<'a> {
    pub syntax: &'a syntax::Rule,
    pub attributes: Attributes,
    /// An earlier declaration has its name.
    pub is_duplicate: bool,
    pub arms: Vec<Arm<'a>>,
}

pub struct Arm<'a> {
    pub syntax: &'a syntax::Arm,
    pub attributes: Attributes,
    /// Warnings about it are allowed, on itself or further out.
    pub allows_unused: bool,
    pub has_valid_bindings: bool,
    pub when: Option<When>,
    pub precedence_token: Option<TokenId>,
    /// One for each part.
    pub shapes: Vec<Shape>,
}

/// A term that may still mention template parameters.
pub struct Shape {
    pub site: Site,
    pub kind: ShapeKind,
    pub children: Vec<Shape>,
    pub gaps: GapRule,
    pub flags: FlagChange,
    pub binding: Option<Box<InnerBinding>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShapeKind {
    Token(TokenId),
    Literal(TokenId),
    Parameter(usize),
    /// An index among the rules as they are written. The children are the arguments.
    Rule(usize),
    /// `any<NAME>`, whose child is the argument.
    Any,
    Not,
    Optional,
    /// The children are the item and perhaps a separator.
    List {
        may_be_empty: bool,
        allows_trailing: bool,
    },
    /// The children are sequences.
    Group,
    Sequence,
    Invalid,
}

impl Shape {
    fn new(site: Site, kind: ShapeKind, children: Vec<Self>) -> Self {
        Self {
            site,
            kind,
            children,
            gaps: GapRule::default(),
            flags: FlagChange::default(),
            binding: None,
        }
    }

    /// Calls `visit` on this shape and all that it holds.
    pub fn walk(&self, visit: &mut impl FnMut(&Shape)) {
        visit(self);
        for child in &self.children {
            child.walk(visit);
        }
    }
}

impl Rule<'_> {
    pub fn walk(&self, visit: &mut impl FnMut(&Shape)) {
        self.arms.iter().flat_map(|arm| &arm.shapes).for_each(|shape| shape.walk(visit));
    }
}

pub fn resolve<'a>(rules: &'a [syntax::Rule], scope: &mut Scope) -> Vec<Rule<'a>> {
    let mut resolved = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let meaning = if rule.signature_is_broken { Meaning::Broken } else { Meaning::Rule(index) };
        let is_duplicate = !scope.declare(&rule.name, meaning);
        let mut attributes = Attributes::read(&rule.attributes, Host::Rule, scope.report);
        check_template(rule, scope);
        let extra_methods = [
            (&mut attributes.prefix, "parse", "prefix"),
            (&mut attributes.with_tree, "recover", "with_tree"),
        ];
        for (given, verb, name) in extra_methods {
            if let Some(error) = given.and_then(|site| misplaced(site, (verb, name), rule, rules)) {
                scope.report.add(error);
                *given = None;
            }
        }
        resolved.push(Rule { syntax: rule, attributes, is_duplicate, arms: Vec::new() });
    }
    for rule in &mut resolved {
        let mut lookup = Lookup { rules, parameters: &rule.syntax.parameters, scope };
        let allows_unused = rule.attributes.allows_unused;
        rule.arms = rule.syntax.arms.iter().map(|arm| lookup.arm(arm, allows_unused)).collect();
    }
    resolved
}

fn check_template(rule: &syntax::Rule, scope: &mut Scope) {
    for (index, name) in rule.parameters.iter().enumerate() {
        if let Some(first) = rule.parameters[..index].iter().find(|first| first.text == name.text) {
            scope.report.add(twice(&name.text, "declared", name.site, first.site));
        }
    }
    if let (Some((_, site)), false) = (&rule.visibility, rule.parameters.is_empty()) {
        scope.report.add(
            Diagnostic::error(*site, "a template cannot be an entry point")
                .help("add a public rule that uses it with arguments"),
        );
    }
}

/// The error for an `attribute` that cannot give the rule the method `{verb}_x_{attribute}`.
fn misplaced(
    site: Site,
    (verb, attribute): (&str, &str),
    rule: &syntax::Rule,
    rules: &[syntax::Rule],
) -> Option<Diagnostic> {
    if rule.visibility.is_none() {
        let error = Diagnostic::error(site, format!("`#[{attribute}]` belongs on an entry point"));
        return Some(error.help(format!("write `pub rule {}`", rule.name.text)));
    }
    let name = format!("{}_{attribute}", rule.name.text);
    let other = rules.iter().find(|it| it.visibility.is_some() && it.name.text == name)?;
    let error = Diagnostic::error(site, format!("there would be two methods `{verb}_{name}`"));
    Some(error.label(other.name.site, format!("rule `{name}` gives the other")))
}

struct Lookup<'a, 'r> {
    rules: &'a [syntax::Rule],
    parameters: &'a [Name],
    scope: &'a mut Scope<'r>,
}

impl Lookup<'_, '_> {
    fn arm<'s>(&mut self, arm: &'s syntax::Arm, rule_allows_unused: bool) -> Arm<'s> {
        let attributes = Attributes::read(&arm.attributes, Host::Arm, self.scope.report);
        let is_error = |part: &syntax::Part| matches!(&part.term.kind, TermKind::Symbol(Symbol::Name(name)) if name.text == "error");
        if let Some(site) = attributes.catch.filter(|_| !arm.parts.iter().any(is_error)) {
            let error = Diagnostic::error(site, "`#[catch]` belongs on an arm that has `error`");
            self.scope.report.add(error.help("add an arm such as `#[catch] error \";\" => ...`"));
        }
        Arm {
            syntax: arm,
            allows_unused: attributes.allows_unused
                || rule_allows_unused
                || self.scope.allows_unused,
            when: attributes
                .when
                .as_ref()
                .map(|it| self.scope.flags.resolve(it, self.scope.report)),
            attributes,
            has_valid_bindings: bindings::check(arm, self.scope.has_tree, self.scope.report),
            precedence_token: None,
            shapes: arm.parts.iter().map(|part| self.shape(&part.term)).collect(),
        }
    }

    fn shape(&mut self, term: &syntax::Term) -> Shape {
        let site = term.site;
        let mut children = Vec::new();
        let mut flags = FlagChange::default();
        let kind = match &term.kind {
            TermKind::Symbol(Symbol::Name(name)) => self.name(name, 0, site),
            TermKind::Symbol(Symbol::Text(text)) => match self.scope.use_text(text) {
                Meaning::Token(token) if text.is_regex => ShapeKind::Token(token),
                Meaning::Token(token) => ShapeKind::Literal(token),
                _ => ShapeKind::Invalid,
            },
            TermKind::Instance(name, arguments, changes) => {
                let kind = self.name(name, arguments.len(), site);
                children = self.shapes(arguments);
                flags = self.scope.flags.change(changes, self.scope.report);
                if !changes.is_empty() && matches!(kind, ShapeKind::Token(_) | ShapeKind::Any) {
                    self.scope
                        .report
                        .error(site, format!("`{}` is no rule, so it takes no flags", name.text));
                }
                kind
            }
            TermKind::Not(inner) => {
                children.push(self.shape(inner));
                ShapeKind::Not
            }
            TermKind::Optional(inner) => {
                children.push(self.shape(inner));
                ShapeKind::Optional
            }
            TermKind::List { item, separator, may_be_empty, trailing } => {
                children.push(self.shape(item));
                children.extend(separator.as_ref().map(|separator| self.shape(separator)));
                ShapeKind::List { may_be_empty: *may_be_empty, allows_trailing: *trailing }
            }
            TermKind::Group(alternatives) => {
                for sequence in alternatives {
                    children.push(Shape::new(site, ShapeKind::Sequence, self.shapes(sequence)));
                }
                ShapeKind::Group
            }
            TermKind::Invalid => ShapeKind::Invalid,
        };
        let binding = term.binding.as_ref().map(|binding| {
            Box::new(InnerBinding {
                name: bindings::only_variable(binding).map(|it| (it.ident.clone(), it.site)),
                pattern: binding.pattern.clone(),
                span: binding.span.as_ref().map(|it| it.ident.clone()),
                field: NO_FIELD,
            })
        });
        Shape { gaps: term.gaps, flags, binding, ..Shape::new(site, kind, children) }
    }

    fn shapes(&mut self, terms: &[syntax::Term]) -> Vec<Shape> {
        terms.iter().map(|term| self.shape(term)).collect()
    }

    /// A name that is given `count` arguments at `site`.
    fn name(&mut self, name: &Name, count: usize, site: Site) -> ShapeKind {
        let parameter = self.parameters.iter().position(|parameter| parameter.text == name.text);
        let (kind, parameters) = match parameter {
            Some(index) => (ShapeKind::Parameter(index), &[][..]),
            // The word is free as a name, so a rule of that name comes first.
            None if name.text == "any" && count > 0 && !self.scope.is_declared("any") => {
                if count == 1 {
                    return ShapeKind::Any;
                }
                let message = format!("`any` takes 1 argument, but is given {count}");
                let help = "write a choice, as in `(any<A> | any<B>)`";
                self.scope.report.add(Diagnostic::error(site, message).help(help));
                return ShapeKind::Invalid;
            }
            None => match self.scope.use_name(name, self.parameters) {
                Meaning::Token(token) => (ShapeKind::Token(token), &[][..]),
                Meaning::Rule(index) => (ShapeKind::Rule(index), &*self.rules[index].parameters),
                Meaning::Skip | Meaning::Broken => return ShapeKind::Invalid,
            },
        };
        if parameters.len() == count {
            return kind;
        }
        self.scope.report.add(wrong_arguments(&name.text, parameters, count, site));
        ShapeKind::Invalid
    }
}

fn wrong_arguments(name: &str, parameters: &[Name], given: usize, site: Site) -> Diagnostic {
    let takes = match parameters.len() {
        0 => {
            return Diagnostic::error(
                site,
                format!("`{name}` is not a template, so it takes no arguments"),
            );
        }
        1 => "1 argument".to_owned(),
        count => format!("{count} arguments"),
    };
    let names: Vec<&str> = parameters.iter().map(|parameter| &*parameter.text).collect();
    Diagnostic::error(site, format!("template `{name}` takes {takes}, but is given {given}"))
        .note(format!("it is declared as `{name}<{}>`", names.join(", ")))
}
