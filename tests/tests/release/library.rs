//! The items of `sentential-core`.

use sentential_core::analysis::{self, Analysis};
use sentential_core::grammar::{Associativity, Grammar, Precedence, Prefer, Production};
use sentential_core::grammar::{ProductionId, Resolution, RuleId, StateId};
use sentential_core::grammar::{Symbol, TokenId, TokenSet};
use sentential_core::lr::{Classes, Construction, RunError};
use sentential_core::transform::{self, Pushdown, Transition};
use sentential_core::{ll, lr};
use std::fmt::{Debug, Display};
use std::hash::Hash;

implements! {
    TokenId, RuleId, ProductionId, StateId, Symbol: [Copy + Debug + Ord + Hash];
    Symbol: [From<TokenId> + From<RuleId>];
    TokenSet: [Clone + Debug + Ord + Hash];
    Grammar: [Clone + Debug + Eq + Default];
    Associativity, Precedence, Prefer, Resolution: [Copy + Debug + Eq + Hash];
    lr::Action, ll::Action, ll::ConflictKind: [Copy + Debug + Eq + Hash];
    Construction: [Copy + Debug + Eq + Hash + Display];
    Production, lr::Item, lr::Conflict, ll::Conflict, Pushdown, Transition: [Clone + Debug + Eq];
    Analysis, lr::Table<'static>, ll::Table<'static>: [Clone + Debug];
    Classes, lr::Settled: [Copy + Debug + Eq];
    lr::Step<'static>, ll::Step<'static>: [Copy + Debug];
    lr::TooLarge, RunError: [Copy + Eq + std::error::Error];
    transform::TooLarge: [Clone + Eq + std::error::Error];
}

fields! {
    Production { rule: RuleId, symbols: Vec<Symbol> }
    Production { precedence_token: Option<TokenId>, prefer: Option<Prefer> }
    Precedence { level: u32, associativity: Associativity }
    Classes { ll1: bool, lr0: bool, slr: bool, lalr: bool, lr1: bool }
    lr::Item { production: Option<ProductionId>, rule: RuleId, dot: usize, lookaheads: TokenSet }
    lr::Conflict { state: StateId, token: TokenId, shift: bool, reductions: Vec<ProductionId> }
    lr::Settled { state: StateId, token: TokenId, production: ProductionId, resolution: Resolution }
    lr::Step<'g> { stack: &'g [StateId], position: usize, action: Option<lr::Action> }
    lr::TooLarge { construction: Construction }
    ll::Conflict { rule: RuleId, token: TokenId, productions: Vec<ProductionId> }
    ll::Conflict { kind: ll::ConflictKind }
    ll::Step<'g> { stack: &'g [Symbol], position: usize, action: Option<ll::Action> }
    Pushdown { starts: Vec<RuleId>, transitions: Vec<Transition> }
    Transition { read: Option<TokenId>, pop: Symbol, push: Vec<Symbol> }
    transform::TooLarge { rule: String }
}

type Run = Result<Vec<ProductionId>, RunError>;
type Rewriting = fn(&Grammar) -> Result<Grammar, transform::TooLarge>;

signatures! {
    const { TokenId::new(0) }, TokenId::END => TokenId;
    const { TokenId::new(0).index() }, const { RuleId::new(0).index() } => usize;
    const { ProductionId::new(0).index() }, const { StateId::new(0).index() } => usize;
    TokenId::new => fn(usize) -> TokenId;
    RuleId::new => fn(usize) -> RuleId;
    ProductionId::new => fn(usize) -> ProductionId;
    StateId::new => fn(usize) -> StateId;
    TokenId::index => fn(TokenId) -> usize;
    RuleId::index => fn(RuleId) -> usize;
    ProductionId::index => fn(ProductionId) -> usize;
    StateId::index => fn(StateId) -> usize;
    Symbol::Token => fn(TokenId) -> Symbol;
    Symbol::Rule => fn(RuleId) -> Symbol;
    // The only enum that users can match without a wildcard.
    |(Symbol::Token(_) | Symbol::Rule(_))| () => fn(Symbol);
    Associativity::Left, Associativity::Right => Associativity;
    Associativity::NonAssoc, Associativity::Unspecified => Associativity;
    Prefer::Shift, Prefer::Reduce => Prefer;
    Resolution::Shift, Resolution::Reduce, Resolution::Error => Resolution;
    Precedence::new => fn(u32, Associativity) -> Precedence;

    TokenSet::new => fn(usize) -> TokenSet;
    TokenSet::insert => fn(&mut TokenSet, TokenId) -> bool;
    TokenSet::remove => fn(&mut TokenSet, TokenId);
    TokenSet::contains => fn(&TokenSet, TokenId) -> bool;
    TokenSet::union_with => fn(&mut TokenSet, &TokenSet) -> bool;
    TokenSet::intersect_with, TokenSet::subtract => fn(&mut TokenSet, &TokenSet);
    TokenSet::intersects => fn(&TokenSet, &TokenSet) -> bool;
    TokenSet::len => fn(&TokenSet) -> usize;
    TokenSet::is_empty => fn(&TokenSet) -> bool;

    Grammar::new => fn() -> Grammar;
    Grammar::add_start => fn(&mut Grammar, RuleId);
    Grammar::set_precedence => fn(&mut Grammar, TokenId, Option<Precedence>);
    Grammar::set_precedence_token => fn(&mut Grammar, ProductionId, Option<TokenId>);
    Grammar::set_prefer => fn(&mut Grammar, ProductionId, Option<Prefer>);
    Grammar::starts => fn(&Grammar) -> &[RuleId];
    Grammar::alternatives => fn(&Grammar, RuleId) -> &[ProductionId];
    Grammar::production => fn(&Grammar, ProductionId) -> &Production;
    Grammar::find => fn(&Grammar, &str) -> Option<Symbol>;
    Grammar::precedence => fn(&Grammar, TokenId) -> Option<Precedence>;
    Grammar::token_set => fn(&Grammar) -> TokenSet;
    Grammar::resolve => fn(&Grammar, ProductionId, TokenId) -> Option<Resolution>;

    const { analysis::MAX_SHORTEST_STEPS } => usize;
    analysis::cycles, analysis::left_recursion => fn(&Grammar, &Analysis) -> Vec<Vec<ProductionId>>;
    Analysis::new => fn(&Grammar) -> Analysis;
    Analysis::nullable, Analysis::productive, Analysis::reachable => fn(&Analysis, RuleId) -> bool;
    Analysis::all_nullable => fn(&Analysis, &[Symbol]) -> bool;
    Analysis::first, Analysis::follow => fn(&Analysis, RuleId) -> &TokenSet;
    Analysis::add_first => fn(&Analysis, &[Symbol], &mut TokenSet) -> bool;
    Analysis::production_is_productive => fn(&Analysis, ProductionId) -> bool;
    Analysis::shortest_length => fn(&Analysis, RuleId) -> Option<usize>;
    Analysis::shortest_production => fn(&Analysis, RuleId) -> Option<ProductionId>;
    Analysis::shortest => fn(&Analysis, RuleId) -> Option<Vec<TokenId>>;

    const { lr::MAX_ITEMS }, const { lr::MAX_IDLE_STEPS } => usize;
    Construction::Lr0, Construction::Slr, Construction::Lalr => Construction;
    Construction::Ielr, Construction::Lr1 => Construction;
    Construction::ALL => &'static [Construction];
    Classes::of => fn(&Grammar) -> Result<Classes, lr::TooLarge>;
    lr::Action::Shift => fn(StateId) -> lr::Action;
    lr::Action::Reduce => fn(ProductionId) -> lr::Action;
    lr::Action::Accept => lr::Action;
    |position| RunError::Unexpected { position } => fn(usize) -> RunError;
    |position| RunError::Endless { position } => fn(usize) -> RunError;
    RunError::NotAStart => ll::RunError;
    lr::Item::is_kernel => fn(&lr::Item) -> bool;
    lr::Item::describe => fn(&lr::Item, &Grammar) -> String;
    lr::Table::new => fn(&'g Grammar, Construction) -> Result<lr::Table<'g>, lr::TooLarge>;
    lr::Table::grammar => fn(&lr::Table<'g>) -> &'g Grammar;
    lr::Table::start => fn(&lr::Table<'g>, RuleId) -> Option<StateId>;
    lr::Table::symbol => fn(&lr::Table<'g>, StateId) -> Option<Symbol>;
    lr::Table::action => fn(&lr::Table<'g>, StateId, TokenId) -> Option<lr::Action>;
    lr::Table::goto => fn(&lr::Table<'g>, StateId, RuleId) -> Option<StateId>;
    lr::Table::shifts => for<'a> fn(&'a lr::Table<'g>, StateId) -> &'a [(TokenId, StateId)];
    lr::Table::gotos => for<'a> fn(&'a lr::Table<'g>, StateId) -> &'a [(RuleId, StateId)];
    lr::Table::conflicts => for<'a> fn(&'a lr::Table<'g>) -> &'a [lr::Conflict];
    lr::Table::settled => for<'a> fn(&'a lr::Table<'g>) -> &'a [lr::Settled];
    lr::Table::shift_reduce_count, lr::Table::reduce_reduce_count => fn(&lr::Table<'g>) -> usize;
    lr::Table::items => fn(&lr::Table<'g>, StateId) -> Vec<lr::Item>;
    lr::Table::run => fn(&lr::Table<'g>, RuleId, &[TokenId]) -> Run;

    ll::ConflictKind::FirstFirst, ll::ConflictKind::FirstFollow => ll::ConflictKind;
    ll::Action::Expand => fn(ProductionId) -> ll::Action;
    ll::Action::Match => fn(TokenId) -> ll::Action;
    ll::Action::Accept => ll::Action;
    ll::Table::new => fn(&'g Grammar) -> ll::Table<'g>;
    ll::Table::predict => for<'a> fn(&'a ll::Table<'g>, ProductionId) -> &'a TokenSet;
    ll::Table::conflicts => for<'a> fn(&'a ll::Table<'g>) -> &'a [ll::Conflict];
    ll::Table::run => fn(&ll::Table<'g>, RuleId, &[TokenId]) -> Run;

    const { transform::MAX_SYMBOLS } => usize;
    transform::remove_useless => fn(&Grammar) -> Grammar;
    transform::remove_empty, transform::remove_units, transform::remove_left_recursion => Rewriting;
    transform::left_factor, transform::chomsky, transform::greibach => Rewriting;
    Pushdown::new => fn(&Grammar) -> Pushdown;
}

// No function pointer can spell `impl Trait`, so the rest are called with just the promised bounds.

fn _building<N: Into<String>>(
    grammar: &mut Grammar,
    [token, rule]: [N; 2],
    symbols: impl IntoIterator<Item = Symbol>,
    symbol: impl Into<Symbol>,
) -> (TokenId, ProductionId, &str) {
    let (token, rule): (_, RuleId) = (grammar.add_token(token), grammar.add_rule(rule));
    (token, grammar.add_production(rule, symbols), Grammar::name(grammar, symbol))
}

fn _ids(grammar: &Grammar, table: &lr::Table) -> (TokenId, RuleId, ProductionId, StateId) {
    // `'static`, since these iterators do not borrow what they came from.
    fn first<T, I>(mut ids: I) -> T
    where
        I: ExactSizeIterator<Item = T> + DoubleEndedIterator + Clone + Send + Sync + 'static,
    {
        ids.next().unwrap()
    }
    let production = first(grammar.productions());
    (first(grammar.tokens()), first(grammar.rules()), production, first(table.states()))
}

fn _cells(set: &TokenSet, lr: &lr::Table, ll: &ll::Table, state: StateId, rule: RuleId) {
    fn yields<T>(_: impl Iterator<Item = T> + Send + Sync) {}
    yields::<TokenId>(set.iter());
    yields::<lr::Action>(lr.actions(state, TokenId::END));
    yields::<ProductionId>(ll.entry(rule, TokenId::END));
}

fn _traces(
    (lr, on_lr): (&lr::Table, impl FnMut(lr::Step<'_>)),
    (ll, on_ll): (&ll::Table, impl FnMut(ll::Step<'_>)),
    start: RuleId,
    tokens: &[TokenId],
) -> [Result<(), RunError>; 2] {
    [lr.trace(start, tokens, on_lr), ll.trace(start, tokens, on_ll)]
}
