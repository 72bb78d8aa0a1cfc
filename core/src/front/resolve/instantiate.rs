//! Builds the rules of the `Spec`: each plain rule, then each instance of a template.

use super::bindings::{only_variable, repeats_a_name, variables};
use super::rules::{self, Shape, ShapeKind};
use super::substitute::{Code, Substitution, fits, substitute};
use crate::diagnostic::origins::RuleKind;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::{Arm, Entry, GapRule, Input, List, Part, Rule, Spec, Term, TermKind};
use crate::front::syntax::{MAX_NESTING, Report};
use crate::grammar::{RuleId, TokenId};
use indexmap::IndexMap;
use proc_macro2::TokenStream;

/// The most symbols in all instances of templates together.
pub const MAX_INSTANCE_SYMBOLS: usize = 200_000;
/// The longest that one instance may be, written out with all its arguments.
pub const MAX_INSTANCE_NAME_BYTES: usize = 4096;
/// The most Rust tokens in the type of one instance.
pub const MAX_INSTANCE_TYPE_TOKENS: usize = 4096;

/// A rule of the `Spec` whose arms are still to be built.
#[derive(Default)]
struct Instance {
    /// An index among the rules as they are written.
    source: usize,
    arguments: Vec<Term>,
    types: Vec<TokenStream>,
}

struct Builder<'a> {
    sources: &'a [rules::Rule<'a>],
    literal_spellings: &'a [Option<String>],
    spec: &'a mut Spec,
    report: &'a mut Report,
    /// By source: the id of a plain rule.
    plain: Vec<Option<RuleId>>,
    instances_by_name: IndexMap<String, RuleId>,
    /// By `RuleId`, for as long as the rule has no arms.
    instances: Vec<Option<Instance>>,
    symbols: usize,
    gave_up: bool,
}

pub fn instantiate(
    sources: &[rules::Rule],
    literal_spellings: &[Option<String>],
    spec: &mut Spec,
    report: &mut Report,
) {
    let mut builder = Builder {
        sources,
        literal_spellings,
        spec,
        report,
        plain: Vec::new(),
        instances_by_name: IndexMap::new(),
        instances: Vec::new(),
        symbols: 0,
        gave_up: false,
    };
    for (source, rule) in sources.iter().enumerate() {
        let syntax = rule.syntax;
        let id = (syntax.parameters.is_empty() && !rule.is_duplicate).then(|| {
            let instance = Instance { source, ..Instance::default() };
            builder.add(syntax.name.text.clone(), syntax.ty.clone(), instance)
        });
        builder.plain.push(id);
    }
    let mut next = 0;
    while next < builder.instances.len() {
        if let Some(instance) = builder.instances[next].take() {
            let source = &sources[instance.source];
            let arms = source.arms.iter().map(|arm| builder.arm(source, arm, &instance)).collect();
            builder.spec.rules[next].arms = arms;
        }
        next += 1;
    }
}

impl Builder<'_> {
    fn add(&mut self, name: String, ty: Option<TokenStream>, instance: Instance) -> RuleId {
        let rules::Rule { syntax, attributes, .. } = &self.sources[instance.source];
        let visibility = syntax.visibility.as_ref().filter(|_| instance.arguments.is_empty());
        self.spec.rules.push(Rule {
            name,
            declared: instance.arguments.is_empty().then(|| syntax.name.ident.clone()),
            docs: attributes.docs.iter().cloned().collect(),
            site: syntax.name.site,
            kind: RuleKind::Named,
            entry: visibility.map(|(visibility, _)| Entry {
                name: syntax.name.ident.clone(),
                visibility: visibility.clone(),
                has_prefix: attributes.prefix.is_some(),
                with_tree: attributes.with_tree,
            }),
            ty,
            inline: attributes.inline,
            label: attributes.name.clone(),
            any_of: None,
            arms: Vec::new(),
        });
        self.instances.push(Some(instance));
        RuleId::new(self.instances.len() - 1)
    }

    fn arm(&mut self, rule: &rules::Rule, arm: &rules::Arm, instance: &Instance) -> Arm {
        let syntax = arm.syntax;
        let mut substitutions = substitutions(rule, &instance.types);
        substitutions.retain(|(name, _)| variables(syntax).all(|variable| variable.text != *name));
        let parts = syntax.parts.iter().zip(&arm.shapes).map(|(part, shape)| {
            let binding = part.binding.as_ref();
            Part {
                pattern: binding.and_then(|binding| binding.pattern.clone()),
                name: binding.and_then(only_variable).map(|it| (it.ident.clone(), it.site)),
                span_binding: binding
                    .and_then(|binding| Some(binding.span.as_ref()?.ident.clone())),
                term: self.term(shape, &instance.arguments),
            }
        });
        let (rule_lints, arm_lints) = (&rule.attributes.lints, &arm.attributes.lints);
        let (prefer, weight) = (arm.attributes.prefer, arm.attributes.weight);
        let mut result = Arm {
            site: syntax.site,
            lints: quote::quote!(#(#rule_lints)* #(#arm_lints)*),
            span_binding: syntax.span_binding.as_ref().map(|name| name.ident.clone()),
            parts: parts.collect(),
            repeats_a_name: repeats_a_name(syntax),
            action: syntax
                .action
                .as_ref()
                .map(|code| substitute(code, &substitutions, Code::Action)),
            when: arm.when.clone(),
            precedence_token: arm.precedence_token,
            prefer: prefer.map(|(prefer, _)| prefer),
            prefer_site: prefer.filter(|_| !arm.allows_unused).map(|(_, site)| site),
            fork: arm.attributes.fork.or(rule.attributes.fork).map(|it| (it, arm.allows_unused)),
            catches: arm.attributes.catch.is_some(),
            node: arm.attributes.node.as_ref().map(|name| (name.ident.clone(), name.site)),
            docs: arm.attributes.docs.iter().cloned().collect(),
            weight: weight.map_or(0, |(weight, _)| weight),
            weight_site: weight.filter(|_| !arm.allows_unused).map(|(_, site)| site),
        };
        // Without an action, the bindings are there for the tree alone.
        for part in result.parts.iter_mut().filter(|_| syntax.action.is_none()) {
            part.term.walk_mut(&mut |term| {
                term.binding.iter_mut().for_each(|it| (it.pattern, it.span) = (None, None))
            });
        }
        if !arm.has_valid_bindings {
            result.parts = vec![Part::unbound(Term::new(syntax.site, TermKind::Invalid))];
            (result.span_binding, result.action) = (None, None);
        }
        result
    }

    fn term(&mut self, shape: &Shape, arguments: &[Term]) -> Term {
        self.symbols += usize::from(!arguments.is_empty());
        let children = &shape.children;
        let (mut gaps, mut flags) = (shape.gaps, shape.flags);
        let kind = match shape.kind {
            ShapeKind::Token(token) => TermKind::Token(token),
            ShapeKind::Literal(token) => TermKind::Literal(token),
            ShapeKind::Parameter(index) if self.symbols <= MAX_INSTANCE_SYMBOLS => {
                self.symbols += measure(&arguments[index]).0;
                (gaps, flags) =
                    (gaps.and(arguments[index].gaps), flags.then(arguments[index].flags));
                arguments[index].kind.clone()
            }
            ShapeKind::Parameter(_) => self.give_up(shape.site, too_many_symbols()),
            ShapeKind::Rule(source) if children.is_empty() => {
                self.plain[source].map_or(TermKind::Invalid, TermKind::Rule)
            }
            ShapeKind::Rule(source) => {
                let arguments = self.terms(children, arguments);
                self.instance(source, arguments, shape.site)
            }
            ShapeKind::Any => {
                let argument = self.term(&children[0], arguments);
                self.any(&argument, shape.site)
            }
            ShapeKind::Not => TermKind::Not(Box::new(self.term(&children[0], arguments))),
            ShapeKind::Optional => TermKind::Optional(Box::new(self.term(&children[0], arguments))),
            ShapeKind::List { may_be_empty, allows_trailing } => {
                let item = self.term(&children[0], arguments);
                let separator = children.get(1).map(|separator| self.term(separator, arguments));
                TermKind::List(Box::new(List { item, separator, may_be_empty, allows_trailing }))
            }
            ShapeKind::Group => TermKind::Group(
                children.iter().map(|sequence| self.terms(&sequence.children, arguments)).collect(),
            ),
            ShapeKind::Sequence | ShapeKind::Invalid => TermKind::Invalid,
        };
        Term { site: shape.site, kind, gaps, flags, binding: shape.binding.clone() }
    }

    /// The rule for `any<argument>`, which has an arm for each token that it matches.
    fn any(&mut self, argument: &Term, site: Site) -> TermKind {
        let (name, tokens) = match self.tokens_of_any(argument) {
            Ok(found) => found,
            Err(error) => {
                // Each instance of a template would say it again.
                let error = error.filter(|it| !self.report.diagnostics.contains(it));
                self.report.diagnostics.extend(error.map(|it| *it));
                return TermKind::Invalid;
            }
        };
        let token = &self.spec.tokens[name.index()];
        let spelling = format!("any<{}>", token.name);
        let id = *self
            .instances_by_name
            .entry(spelling.clone())
            .or_insert(RuleId::new(self.instances.len()));
        if id.index() == self.instances.len() {
            let arm = |token| {
                Arm::plain(site, vec![Part::unbound(Term::new(site, TermKind::Token(token)))])
            };
            let text = self.spec.text_type();
            self.spec.rules.push(Rule {
                name: spelling,
                declared: None,
                docs: TokenStream::new(),
                site,
                kind: RuleKind::Any,
                entry: None,
                ty: Some(quote::quote!(&'input #text)),
                inline: false,
                label: Some(token.word.name.clone()),
                any_of: Some(name),
                arms: tokens.into_iter().map(arm).collect(),
            });
            self.instances.push(None);
        }
        TermKind::Rule(id)
    }

    /// The token that the argument of `any` is, and all that it stands for there. Fails without a message if one has been given.
    fn tokens_of_any(
        &self,
        argument: &Term,
    ) -> Result<(TokenId, Vec<TokenId>), Option<Box<Diagnostic>>> {
        let error = |message: &str| Diagnostic::error(argument.site, message);
        match (&argument.kind, &self.spec.input) {
            (TermKind::Invalid, _) => Err(None),
            (_, Input::Extern { .. }) => Err(Some(
                error("`any` needs the built-in lexer, and this grammar has `extern` tokens")
                    .into(),
            )),
            (&TermKind::Token(name), Input::Text { lexer, .. })
                if argument.gaps == GapRule::default()
                    && lexer.patterns.iter().any(|it| it.token == Some(name)) =>
            {
                let mut tokens = [vec![name], lexer.keywords_of(name)].concat();
                // What a condition makes of a match is still that match.
                let families = lexer.families.iter().filter_map(|family| family.split_last());
                let answers =
                    Vec::from_iter(families.filter(|it| tokens.contains(it.0)).flat_map(|it| it.1));
                tokens.extend(answers);
                Ok((name, tokens))
            }
            _ => Err(Some(
                error("`any` takes a token that has a pattern, and nothing else")
                    .help("declare the names as `token NAME = r\"...\";`, and write `any<NAME>`")
                    .into(),
            )),
        }
    }

    fn terms(&mut self, shapes: &[Shape], arguments: &[Term]) -> Vec<Term> {
        shapes.iter().map(|shape| self.term(shape, arguments)).collect()
    }

    fn instance(&mut self, source: usize, arguments: Vec<Term>, site: Site) -> TermKind {
        let rule = &self.sources[source];
        let mut name = format!("{}<", rule.syntax.name.text);
        if self.gave_up || self.spell_all(&arguments, ", ", &mut name).is_none() {
            if name.len() <= MAX_INSTANCE_NAME_BYTES {
                return TermKind::Invalid;
            }
            let limit =
                format!("its arguments take over {MAX_INSTANCE_NAME_BYTES} bytes to write out");
            return self.give_up(site, limit);
        }
        name.push('>');
        if let Some(&id) = self.instances_by_name.get(&name) {
            return TermKind::Rule(id);
        } else if self.symbols > MAX_INSTANCE_SYMBOLS {
            return self.give_up(site, too_many_symbols());
        } else if arguments.iter().any(|argument| measure(argument).1 > MAX_NESTING) {
            return self
                .give_up(site, format!("its arguments are nested more than {MAX_NESTING} deep"));
        }
        let types = arguments.iter().map(|argument| self.spec.term_type(argument));
        let Some(types) = types.collect::<Option<Vec<_>>>() else { return TermKind::Invalid };
        let substitutions = substitutions(rule, &types);
        let ty = rule.syntax.ty.as_ref().map(|ty| substitute(ty, &substitutions, Code::Type));
        if !ty.iter().all(|ty| fits(ty, MAX_INSTANCE_TYPE_TOKENS)) {
            return self
                .give_up(site, format!("its type has over {MAX_INSTANCE_TYPE_TOKENS} tokens"));
        }
        let id = self.add(name.clone(), ty, Instance { source, arguments, types });
        self.instances_by_name.insert(name, id);
        TermKind::Rule(id)
    }

    fn give_up(&mut self, site: Site, reason: String) -> TermKind {
        if !std::mem::replace(&mut self.gave_up, true) {
            self.report.add(Diagnostic::error(site, "this template expands too far").note(reason));
        }
        TermKind::Invalid
    }

    /// Writes terms as a grammar would. `None` if one is invalid, or the text gets too long.
    fn spell_all(&self, terms: &[Term], between: &str, text: &mut String) -> Option<()> {
        for (index, term) in terms.iter().enumerate() {
            text.push_str(if index == 0 { "" } else { between });
            self.spell(term, text)?;
        }
        Some(())
    }

    fn spell(&self, term: &Term, text: &mut String) -> Option<()> {
        if term.gaps != GapRule::default() {
            text.push_str(&format!("{} ", term.gaps));
        }
        match &term.kind {
            TermKind::Token(token) => text.push_str(&self.spec.tokens[token.index()].name),
            TermKind::Literal(token) => {
                text.push_str(self.literal_spellings[token.index()].as_ref()?)
            }
            TermKind::Rule(rule) => text
                .push_str(&term.flags.spell(&self.spec.rules[rule.index()].name, &self.spec.flags)),
            TermKind::Not(inner) => {
                text.push('!');
                self.spell_operand(inner, text)?;
            }
            TermKind::Optional(inner) => {
                self.spell_operand(inner, text)?;
                text.push('?');
            }
            TermKind::List(list) => {
                let operator = if list.may_be_empty { "*" } else { "+" };
                self.spell_operand(&list.item, text)?;
                match &list.separator {
                    None => text.push_str(operator),
                    Some(separator) => {
                        let trailing = if list.allows_trailing { "?" } else { "" };
                        text.push_str(&format!(" {operator}{operator}{trailing} "));
                        self.spell_operand(separator, text)?;
                    }
                }
            }
            TermKind::Group(alternatives) => {
                for (index, sequence) in alternatives.iter().enumerate() {
                    text.push_str(if index == 0 { "(" } else { " | " });
                    self.spell_all(sequence, " ", text)?;
                }
                text.push(')');
            }
            TermKind::Invalid => return None,
        }
        // A template's parameter can bring flags to any term.
        if !matches!(term.kind, TermKind::Rule(_)) {
            text.push_str(&term.flags.spell("", &self.spec.flags));
        }
        (text.len() <= MAX_INSTANCE_NAME_BYTES).then_some(())
    }

    fn spell_operand(&self, term: &Term, text: &mut String) -> Option<()> {
        let needs_brackets = matches!(term.kind, TermKind::Optional(_) | TermKind::List(_));
        text.push_str(if needs_brackets { "(" } else { "" });
        self.spell(term, text)?;
        text.push_str(if needs_brackets { ")" } else { "" });
        Some(())
    }
}

fn too_many_symbols() -> String {
    format!("the instances of templates have over {MAX_INSTANCE_SYMBOLS} symbols in all")
}

fn substitutions<'a>(rule: &'a rules::Rule, types: &'a [TokenStream]) -> Vec<Substitution<'a>> {
    rule.syntax.parameters.iter().map(|parameter| &*parameter.text).zip(types).collect()
}

/// A term's size and height.
fn measure(term: &Term) -> (usize, usize) {
    term.children().map(measure).fold((1, 0), |(size, height), (child_size, child_height)| {
        (size + child_size, height.max(child_height + 1))
    })
}
