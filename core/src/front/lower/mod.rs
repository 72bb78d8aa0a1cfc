//! From the resolved grammar to plain productions.
//!
//! Options, groups and inline rules are written out in place, so they cause no conflict of their
//! own. Only two things get a rule: a repetition, and the tail of a sequence that would otherwise
//! be written out in too many ways.

mod actions;
mod expand;
mod forks;
pub mod layout;
mod lists;
mod marks;
mod plain;
mod recipe;
mod sequence;
mod spelling;
mod tails;
mod variant;
mod written;

pub use actions::Action;
pub use marks::{Plan, leak_plans};
pub use plain::inline;
pub use recipe::{ActionId, Call, Recipe, TypeId, Value};
pub use sentential_format::shape::Mark;
pub use tails::TailEnd;

use crate::diagnostic::origins::{Origins, ProductionOrigin, RuleKind, RuleOrigin, TokenOrigin};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::{Input, List, Spec};
use crate::grammar::written::{Part, WrittenArms};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};
use indexmap::{IndexMap, IndexSet};
use proc_macro2::TokenStream;
use quote::quote;
use variant::Variant;

/// Tokens and declared rules keep the ids that they have in the `Spec`.
#[derive(Default)]
pub struct Lowered {
    pub grammar: Grammar,
    pub origins: Origins,
    /// By `ProductionId`.
    pub recipes: Vec<Recipe>,
    /// The same for a syntax tree, if the grammar has one.
    pub plans: Vec<Plan>,
    /// One for each arm with an action, however often that arm was written out.
    pub actions: Vec<Action>,
    /// The distinct types, by their text.
    pub types: IndexMap<String, TokenStream>,
    /// By `TokenId`.
    pub token_types: Vec<TypeId>,
    /// By `RuleId`.
    pub rule_types: Vec<TypeId>,
    /// Whether a tail has taken in more than its own sequence.
    pub has_extended_tails: bool,
}

impl Lowered {
    pub fn has_tails(&self) -> bool {
        self.origins.rules.iter().any(|rule| rule.kind == RuleKind::Tail)
    }

    /// Whether a unit production matters neither to a tree nor to `#[catch]` or `layout`, which all
    /// tell one symbol from another.
    pub fn is_transparent(&self, spec: &Spec) -> impl Fn(ProductionId) -> bool {
        let grammar = &self.grammar;
        let catching = grammar.productions().filter(|&id| grammar.catches(id));
        let mut watched = Vec::new();
        for production in catching.map(|id| grammar.production(id)) {
            watched.extend(production.symbols.iter().copied().chain([production.rule.into()]));
        }
        if let Input::Text { lexer, .. } = &spec.input {
            let brackets = lexer.layout.iter().flat_map(|layout| &layout.brackets);
            watched
                .extend(brackets.flat_map(|&(opener, closer)| [opener, closer]).map(Symbol::Token));
        }
        move |id| {
            let production = grammar.production(id);
            let mut symbols = production.symbols.iter().copied().chain([production.rule.into()]);
            self.plans.get(id.index()).is_none_or(|plan| *plan == Plan::Join)
                && !symbols.any(|symbol| watched.contains(&symbol))
        }
    }

    fn type_of(&self, symbol: Symbol) -> &TokenStream {
        &self.types[match symbol {
            Symbol::Token(token) => self.token_types[token.index()].0,
            Symbol::Rule(rule) => self.rule_types[rule.index()].0,
        }]
    }

    fn intern(&mut self, ty: TokenStream) -> TypeId {
        let entry = self.types.entry(ty.to_string());
        let id = TypeId(entry.index());
        entry.or_insert(ty);
        id
    }
}

/// An arm that has an error becomes a token of its own, so that the others can still be checked.
pub fn lower(spec: &Spec, tail_end: TailEnd, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let mut lowering = Lowering {
        spec,
        tail_end,
        has_forks: spec.has_forks(),
        has_fork_attributes: spec.has_fork_attributes(),
        forks: IndexMap::new(),
        tails: IndexMap::new(),
        has_overgrown_tails: false,
        diagnostics,
        out: Lowered::default(),
        arm_actions: Vec::new(),
        inlined: vec![None; spec.rules.len()],
        inlining: Vec::new(),
        lists: IndexMap::new(),
        unfilled_lists: Vec::new(),
        written: WrittenArms::default(),
        inline_parts: vec![None; spec.rules.len()],
        depth: 0,
        size: 0,
    };
    lowering.declare();
    for (index, rule) in spec.rules.iter().enumerate() {
        if !rule.inline || rule.entry.is_some() {
            lowering.fill_rule(RuleId::new(index));
        }
    }
    while let Some((rule, list)) = lowering.unfilled_lists.pop() {
        lowering.fill_list(rule, &list);
    }
    if lowering.has_overgrown_tails {
        return lower(spec, TailEnd::Sequence, diagnostics);
    }
    lowering.spread_forks();
    marks::shrink_plans(&lowering.out.grammar, &mut lowering.out.plans);
    lowering.out.grammar.written = Some(lowering.written);
    lowering.out
}

/// The fault has a diagnostic already.
#[derive(Clone, Copy, Debug)]
struct Reported;

type Expansion = Result<Vec<Variant>, Reported>;

struct Lowering<'a> {
    spec: &'a Spec,
    tail_end: TailEnd,
    has_forks: bool,
    has_fork_attributes: bool,
    /// Each `#[fork]` of the origins, with the lists and tails that take it from its arms.
    forks: IndexMap<Site, IndexSet<RuleId>>,
    /// By the rule that marks its place.
    tails: IndexMap<RuleId, tails::Tail>,
    has_overgrown_tails: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
    out: Lowered,
    /// By rule and arm.
    arm_actions: Vec<Vec<Option<ActionId>>>,
    /// By rule: what an inline rule expands to, once that is known.
    inlined: Vec<Option<Expansion>>,
    /// The inline rules being expanded, outermost first.
    inlining: Vec<RuleId>,
    /// Equal repetitions share a rule; with one each, arms that begin alike would conflict.
    lists: IndexMap<String, RuleId>,
    /// Lists are filled last, so that an inline rule may recurse through one.
    unfilled_lists: Vec<(RuleId, List)>,
    written: WrittenArms,
    /// By rule: what an inline rule is in the written arms, once that is known.
    inline_parts: Vec<Option<Part>>,
    /// How many terms are being expanded.
    depth: usize,
    /// The size of all that has been written out, to stop a blow-up early.
    size: usize,
}

impl Lowering<'_> {
    fn declare(&mut self) {
        let spec = self.spec;
        self.out.intern(quote!(()));
        self.out.grammar.keeps_earliest_reduction =
            spec.options.conflicts.is_some_and(|declared| declared.reduce_reduce > 0);
        for (index, token) in spec.tokens.iter().enumerate() {
            let id = if index == 0 {
                crate::grammar::TokenId::END
            } else {
                self.out.grammar.add_token(&token.name)
            };
            self.out.grammar.set_precedence(id, token.precedence);
            self.out.origins.tokens.push(token.origin.clone());
            let ty = self.out.intern(spec.token_type(id));
            self.out.token_types.push(ty);
        }
        for (index, rule) in spec.rules.iter().enumerate() {
            let ty = spec.rule_type(RuleId::new(index));
            let id = self.add_rule(rule.name.clone(), rule.site, rule.kind, ty.clone());
            if rule.entry.is_some() {
                self.out.grammar.add_start(id);
            }
            let actions = &mut self.out.actions;
            let ids = rule.arms.iter().map(|arm| {
                actions.push(Action::of_arm(spec, &rule.name, arm, ty.clone())?);
                Some(ActionId(actions.len() - 1))
            });
            self.arm_actions.push(ids.collect());
        }
    }

    fn fill_rule(&mut self, rule: RuleId) {
        let declared = &self.spec.rules[rule.index()];
        if declared.arms.is_empty() && crate::diagnostic::has_errors(self.diagnostics) {
            self.add_productions(rule, declared.site, Err(Reported));
        }
        for (index, arm) in declared.arms.iter().enumerate() {
            let variants = self.expand_arm(rule, index, sequence::Position::WholeArm);
            if variants.is_ok() {
                self.record_arm(rule, arm);
            }
            self.add_productions(rule, arm.site, variants);
        }
    }

    fn add_rule(&mut self, name: String, site: Site, kind: RuleKind, ty: TokenStream) -> RuleId {
        let ty = self.out.intern(ty);
        self.out.rule_types.push(ty);
        self.out.origins.rules.push(RuleOrigin { site, kind });
        let grammar = &mut self.out.grammar;
        match kind {
            RuleKind::Named => grammar.add_rule(name),
            RuleKind::List => grammar.add_auxiliary(name),
            RuleKind::Tail => grammar.add_tail(name),
        }
    }

    fn add_productions(&mut self, rule: RuleId, site: Site, variants: Expansion) {
        let variants = variants.unwrap_or_else(|Reported| vec![self.stand_in(site)]);
        let productions = self.close_tails(rule, site, variants);
        self.has_overgrown_tails |= productions.is_none();
        for (rule, variant) in productions.into_iter().flatten() {
            if self.spec.tree.is_some() {
                self.out.plans.push(self.plan(rule, &variant));
            }
            let Variant { symbols, calls, values, settings, weight, catches, .. } = variant;
            let grammar = &mut self.out.grammar;
            let production = grammar.add_production(rule, symbols);
            grammar.set_precedence_token(production, settings.precedence_token);
            grammar.set_prefer(production, settings.prefer.map(|(prefer, _)| prefer));
            grammar.set_weight(production, weight);
            grammar.set_catches(production, catches);
            if let Some(fork) = settings.fork {
                self.out.origins.forks[fork].productions.push(production);
            }
            let prefer_site = settings.prefer.and_then(|(_, site)| site);
            self.out.origins.productions.push(ProductionOrigin { site, prefer_site });
            self.out.recipes.push(Recipe { calls, result: Value::gather(values) });
        }
    }

    /// A token that nothing else uses, and that therefore conflicts with nothing.
    fn stand_in(&mut self, site: Site) -> Variant {
        self.out.origins.tokens.push(TokenOrigin { site, precedence_site: None });
        self.out.token_types.push(TypeId::UNIT);
        Variant::single(Symbol::Token(self.out.grammar.add_token("…")))
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        if !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
        Reported
    }
}
