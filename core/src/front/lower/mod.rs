//! From the resolved grammar to plain productions.
//!
//! Options, groups and inline rules are written out in place, so they cause no conflict of their
//! own. Only two things get a rule: a repetition, and the tail of a sequence that would otherwise
//! be written out in too many ways.

mod actions;
mod expand;
mod filters;
mod forks;
mod instances;
pub mod layout;
mod lists;
mod marks;
mod plain;
mod recipe;
mod restrictions;
mod sequence;
mod spelling;
mod tails;
mod variables;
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
use crate::front::spec::{FlagSet, GapRule, Input, List, Spec};
use crate::grammar::written::{Part, WrittenArms};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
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
    /// Each rule for a combination with a flag set, and the declared rule that it is made from.
    pub instances: Vec<(RuleId, RuleId)>,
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
    let mut is_restricted = !spec.flags.is_empty();
    spec.walk(&mut |term| {
        is_restricted |= term.is_restriction() || term.gaps != GapRule::default()
    });
    let mut lowering = Lowering {
        spec,
        flags: 0,
        relevant: instances::relevant_flags(spec),
        instances: IndexMap::new(),
        restrictions: Vec::new(),
        list_fields: IndexMap::new(),
        tail_end,
        has_forks: spec.has_forks(),
        has_fork_attributes: spec.has_fork_attributes(),
        forks: IndexMap::new(),
        tails: IndexMap::new(),
        has_overgrown_tails: false,
        diagnostics,
        out: Lowered::default(),
        arm_actions: Vec::new(),
        inlined: IndexMap::new(),
        inlining: Vec::new(),
        lists: IndexMap::new(),
        unfilled_lists: Vec::new(),
        written: WrittenArms::default(),
        inline_parts: IndexMap::new(),
        depth: 0,
        size: 0,
    };
    lowering.declare();
    for (index, rule) in spec.rules.iter().enumerate() {
        if !rule.inline || rule.entry.is_some() {
            lowering.fill_rule(RuleId::new(index), RuleId::new(index));
        }
    }
    lowering.fill_lists_and_instances();
    if lowering.has_overgrown_tails {
        return lower(spec, TailEnd::Sequence, diagnostics);
    }
    lowering.spread_forks();
    lowering.out.grammar.written = Some(lowering.written);
    if is_restricted {
        filters::apply(spec, &mut lowering.out, &lowering.restrictions, lowering.diagnostics);
    }
    marks::shrink_plans(&lowering.out.grammar, &mut lowering.out.plans);
    lowering.out
}

/// A further column of a token is called after its gap.
fn column_name(spec: &Spec, column: TokenId) -> String {
    let name = &spec.tokens[column.index()].name;
    match spec.columns.by_gap(column) {
        [_, base, _] if base == column => name.clone(),
        [joined, ..] if joined == column => format!("#[joined] {name}"),
        _ => format!("#[new_line] {name}"),
    }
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
    /// The flags that are set for the term that is being written out.
    flags: FlagSet,
    /// By rule, the flags that matter to it.
    relevant: Vec<FlagSet>,
    /// The rule that is made of a declared one under some flags.
    instances: IndexMap<(RuleId, FlagSet), RuleId>,
    /// By production.
    restrictions: Vec<Vec<restrictions::Restriction>>,
    /// The types in the tuple of each list that has variables.
    list_fields: IndexMap<RuleId, Vec<TokenStream>>,
    /// Each `#[fork]` of the origins, with the lists and tails that take it from its arms.
    forks: IndexMap<Site, IndexSet<RuleId>>,
    /// By the rule that marks its place.
    tails: IndexMap<RuleId, tails::Tail>,
    has_overgrown_tails: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
    out: Lowered,
    /// By rule and arm.
    arm_actions: Vec<Vec<Option<ActionId>>>,
    /// What an inline rule expands to under some flags, once that is known.
    inlined: IndexMap<(RuleId, FlagSet), Expansion>,
    /// The inline rules being expanded, outermost first.
    inlining: Vec<RuleId>,
    /// Equal repetitions share a rule; with one each, arms that begin alike would conflict.
    lists: IndexMap<String, RuleId>,
    /// Lists are filled last, so that an inline rule may recurse through one.
    unfilled_lists: Vec<(RuleId, List, FlagSet)>,
    written: WrittenArms,
    /// What an inline rule is in the written arms under some flags, once that is known.
    inline_parts: IndexMap<(RuleId, FlagSet), Part>,
    /// How many terms are being expanded.
    depth: usize,
    /// The size of all that has been written out, to stop a blow-up early.
    size: usize,
}

impl Lowering<'_> {
    fn declare(&mut self) {
        let spec = self.spec;
        self.out.intern(quote!(()));
        self.out.grammar.columns = spec.columns.clone();
        self.out.grammar.keeps_earliest_reduction =
            spec.options.conflicts.is_some_and(|declared| declared.reduce_reduce > 0);
        for (index, token) in spec.tokens.iter().enumerate() {
            let id = if index == 0 {
                TokenId::END
            } else {
                self.out.grammar.add_token(column_name(spec, TokenId::new(index)))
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

    /// Either may need more of the other.
    fn fill_lists_and_instances(&mut self) {
        let mut filled = 0;
        loop {
            if let Some((rule, list, flags)) = self.unfilled_lists.pop() {
                self.flags = flags;
                self.fill_list(rule, &list);
            } else if let Some((&(declared, flags), &id)) = self.instances.get_index(filled) {
                (self.flags, filled) = (flags, filled + 1);
                self.fill_rule(id, declared);
            } else {
                return;
            }
        }
    }

    /// Gives the rule `id` the arms of the declared `rule`, under the current flags.
    fn fill_rule(&mut self, id: RuleId, rule: RuleId) {
        let declared = &self.spec.rules[rule.index()];
        if declared.arms.is_empty() && crate::diagnostic::has_errors(self.diagnostics) {
            self.add_productions(id, declared.site, Err(Reported));
        }
        for (index, arm) in declared.arms.iter().enumerate() {
            let variants = self.expand_arm(rule, index, sequence::Position::WholeArm);
            if variants.is_ok() {
                self.record_arm(id, arm);
            }
            self.add_productions(id, arm.site, variants);
        }
    }

    fn add_rule(&mut self, name: String, site: Site, kind: RuleKind, ty: TokenStream) -> RuleId {
        let ty = self.out.intern(ty);
        self.out.rule_types.push(ty);
        self.out.origins.rules.push(RuleOrigin { site, kind });
        let grammar = &mut self.out.grammar;
        match kind {
            RuleKind::Named => grammar.add_rule(name),
            RuleKind::List | RuleKind::Any => grammar.add_auxiliary(name),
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
            let Variant {
                symbols, calls, values, settings, weight, catches, mut restrictions, ..
            } = variant;
            // Those in a tail have not seen the end of their arm.
            restrictions
                .iter_mut()
                .filter(|it| it.is_open)
                .for_each(|it| it.symbols.end = symbols.len());
            self.restrictions.push(restrictions);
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
