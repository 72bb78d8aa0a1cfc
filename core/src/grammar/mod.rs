//! The plain context-free grammar that every algorithm works on.

mod columns;
mod ids;
mod precedence;
mod token_set;
pub(crate) mod written;

#[doc(hidden)]
pub use columns::Columns;
pub use ids::{ProductionId, RuleId, StateId, TokenId};
pub use precedence::{Associativity, Precedence, Prefer, Resolution};
pub use token_set::TokenSet;

/// A token or a rule. There is no third kind, so this enum is exhaustive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A nonterminal.
    Rule(RuleId),
}

impl From<TokenId> for Symbol {
    fn from(token: TokenId) -> Self {
        Self::Token(token)
    }
}

impl From<RuleId> for Symbol {
    fn from(rule: RuleId) -> Self {
        Self::Rule(rule)
    }
}

/// One alternative of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Production {
    /// The left side.
    pub rule: RuleId,
    /// The right side.
    pub symbols: Vec<Symbol>,
    /// The token whose precedence the production has: its last one, unless that was overridden.
    pub precedence_token: Option<TokenId>,
    /// Whether its reduction yields to shifts or wins over them.
    pub prefer: Option<Prefer>,
    /// Whether a conflict over its reduction may be left to parse time.
    pub forks: bool,
    /// What each use of it adds to the weight of a reading.
    pub weight: i32,
    /// Whether its `error` also stands in where an action fails.
    pub(crate) catches: bool,
    /// Sorted by position, with at most one for each.
    pub(crate) filters: Vec<Filter>,
}

/// The tokens that cannot come next at one place of a production. `!X` and the gap attributes end as these.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Filter {
    /// How many symbols lie before the place.
    pub position: usize,
    /// Sorted [`Columns`].
    pub barred: Vec<TokenId>,
    /// What the user has written there, which is nothing if the filter only follows from another.
    pub spelling: String,
}

impl Production {
    /// The columns that cannot come after so many symbols.
    pub(crate) fn barred(&self, position: usize) -> &[TokenId] {
        self.filters.iter().find(|it| it.position == position).map_or(&[], |it| &it.barred)
    }
}

/// A context-free grammar with precedence and any number of start rules.
///
/// Ids count from zero in the order things are added, after [`TokenId::END`]. An id means
/// something only to the grammar that made it; methods may panic on another's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    token_names: Vec<String>,
    precedences: Vec<Option<Precedence>>,
    rule_names: Vec<String>,
    alternatives: Vec<Vec<ProductionId>>,
    productions: Vec<Production>,
    starts: Vec<RuleId>,
    /// Sorted.
    auxiliaries: Vec<RuleId>,
    /// The auxiliary rules that stand for the end of an arm with many options. Sorted.
    tails: Vec<RuleId>,
    /// The arms that the productions were made from, if lowering made them all.
    pub(crate) written: Option<written::WrittenArms>,
    /// Whether the earliest production wins among reductions, whatever they prefer.
    pub(crate) keeps_earliest_reduction: bool,
    pub(crate) columns: Columns,
}

impl Default for Grammar {
    fn default() -> Self {
        Self::new()
    }
}

impl Grammar {
    /// A grammar with only the end-of-input token, named `$`.
    pub fn new() -> Self {
        Self {
            token_names: vec!["$".to_owned()],
            precedences: vec![None],
            rule_names: Vec::new(),
            alternatives: Vec::new(),
            productions: Vec::new(),
            starts: Vec::new(),
            auxiliaries: Vec::new(),
            tails: Vec::new(),
            written: None,
            keeps_earliest_reduction: false,
            columns: Columns::default(),
        }
    }

    /// Adds a token. Names are only labels, and need not be unique.
    pub fn add_token(&mut self, name: impl Into<String>) -> TokenId {
        self.token_names.push(name.into());
        self.precedences.push(None);
        TokenId::new(self.token_names.len() - 1)
    }

    /// Adds a rule that has no productions yet.
    pub fn add_rule(&mut self, name: impl Into<String>) -> RuleId {
        self.rule_names.push(name.into());
        self.alternatives.push(Vec::new());
        RuleId::new(self.rule_names.len() - 1)
    }

    /// Adds a rule that the user did not write, such as that of `X+`, which LL construction may
    /// write out in place.
    pub(crate) fn add_auxiliary(&mut self, name: String) -> RuleId {
        let rule = self.add_rule(name);
        self.auxiliaries.push(rule);
        rule
    }

    pub(crate) fn is_auxiliary(&self, rule: RuleId) -> bool {
        self.auxiliaries.binary_search(&rule).is_ok()
    }

    /// Adds an auxiliary rule for the end of an arm that has too many options to write out.
    pub(crate) fn add_tail(&mut self, name: String) -> RuleId {
        let rule = self.add_auxiliary(name);
        self.tails.push(rule);
        rule
    }

    pub(crate) fn tails(&self) -> &[RuleId] {
        &self.tails
    }

    pub(crate) fn is_tail(&self, rule: RuleId) -> bool {
        self.tails.binary_search(&rule).is_ok()
    }

    /// Adds the production `rule → symbols`, with the precedence of its last token.
    pub fn add_production(
        &mut self,
        rule: RuleId,
        symbols: impl IntoIterator<Item = Symbol>,
    ) -> ProductionId {
        let id = ProductionId::new(self.productions.len());
        let symbols: Vec<Symbol> = symbols.into_iter().collect();
        let precedence_token = symbols.iter().rev().find_map(|symbol| match symbol {
            Symbol::Token(token) => Some(*token),
            Symbol::Rule(_) => None,
        });
        self.productions.push(Production {
            rule,
            symbols,
            precedence_token,
            prefer: None,
            forks: false,
            weight: 0,
            catches: false,
            filters: Vec::new(),
        });
        self.alternatives[rule.index()].push(id);
        self.written = None;
        id
    }

    /// Replaces all productions, which are numbered anew.
    #[cfg(feature = "generator")]
    pub(crate) fn set_productions(&mut self, productions: Vec<Production>) {
        self.alternatives.iter_mut().for_each(Vec::clear);
        for (index, production) in productions.iter().enumerate() {
            self.alternatives[production.rule.index()].push(ProductionId::new(index));
        }
        self.productions = productions;
        self.written = None;
    }

    #[doc(hidden)]
    pub fn has_filters(&self) -> bool {
        self.productions.iter().any(|production| !production.filters.is_empty())
    }

    #[doc(hidden)]
    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    /// Each symbol of a production by its name, with the restrictions that are written among them.
    #[doc(hidden)]
    pub fn spelled_symbols(&self, production: ProductionId) -> Vec<&str> {
        let production = self.production(production);
        let mut words = Vec::from_iter(production.symbols.iter().map(|&symbol| self.name(symbol)));
        for filter in production.filters.iter().rev().filter(|it| !it.spelling.is_empty()) {
            words.insert(filter.position, &filter.spelling);
        }
        words
    }

    /// Makes `rule` an entry point.
    pub fn add_start(&mut self, rule: RuleId) {
        if !self.starts.contains(&rule) {
            self.starts.push(rule);
        }
    }

    /// Gives `token` a precedence, or takes it away.
    pub fn set_precedence(&mut self, token: TokenId, precedence: Option<Precedence>) {
        self.precedences[token.index()] = precedence;
    }

    /// Gives `production` the precedence of `token`, as yacc's `%prec` does.
    pub fn set_precedence_token(&mut self, production: ProductionId, token: Option<TokenId>) {
        self.productions[production.index()].precedence_token = token;
    }

    /// Makes the reduction of `production` yield to shifts, or win over them.
    pub fn set_prefer(&mut self, production: ProductionId, prefer: Option<Prefer>) {
        self.productions[production.index()].prefer = prefer;
    }

    /// Marks `production` as `#[fork]` does. Tables still list its conflicts.
    pub fn set_forks(&mut self, production: ProductionId, forks: bool) {
        self.productions[production.index()].forks = forks;
    }

    /// Gives `production` a `#[weight]`.
    pub fn set_weight(&mut self, production: ProductionId, weight: i32) {
        self.productions[production.index()].weight = weight;
    }

    #[cfg(feature = "generator")]
    #[doc(hidden)]
    pub fn catches(&self, production: ProductionId) -> bool {
        self.production(production).catches
    }

    #[cfg(feature = "generator")]
    #[doc(hidden)]
    pub fn has_catches(&self) -> bool {
        self.productions.iter().any(|production| production.catches)
    }

    #[cfg(feature = "generator")]
    pub(crate) fn set_catches(&mut self, production: ProductionId, catches: bool) {
        self.productions[production.index()].catches = catches;
    }

    /// All tokens, the end of input first.
    pub fn tokens(
        &self,
    ) -> impl ExactSizeIterator<Item = TokenId> + DoubleEndedIterator + Clone + use<> {
        (0..self.token_names.len()).map(TokenId::new)
    }

    /// All rules.
    pub fn rules(
        &self,
    ) -> impl ExactSizeIterator<Item = RuleId> + DoubleEndedIterator + Clone + use<> {
        (0..self.rule_names.len()).map(RuleId::new)
    }

    /// All productions.
    pub fn productions(
        &self,
    ) -> impl ExactSizeIterator<Item = ProductionId> + DoubleEndedIterator + Clone + use<> {
        (0..self.productions.len()).map(ProductionId::new)
    }

    /// The entry points.
    pub fn starts(&self) -> &[RuleId] {
        &self.starts
    }

    /// The productions of `rule`.
    #[inline(always)]
    pub fn alternatives(&self, rule: RuleId) -> &[ProductionId] {
        &self.alternatives[rule.index()]
    }

    /// The production with this id.
    #[inline(always)]
    pub fn production(&self, production: ProductionId) -> &Production {
        &self.productions[production.index()]
    }

    /// The name that a token or a rule was added with.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Token(token) => &self.token_names[token.index()],
            Symbol::Rule(rule) => &self.rule_names[rule.index()],
        }
    }

    /// The first symbol called `name`.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        let symbols = self.rules().map(Symbol::Rule).chain(self.tokens().map(Symbol::Token));
        symbols.into_iter().find(|&symbol| self.name(symbol) == name)
    }

    /// The precedence of `token`.
    pub fn precedence(&self, token: TokenId) -> Option<Precedence> {
        self.precedences[self.columns.base(token).index()]
    }

    /// An empty set with room for this grammar's tokens.
    pub fn token_set(&self) -> TokenSet {
        TokenSet::new(self.token_names.len())
    }

    /// How the declarations resolve reducing by `production` against shifting `token`, if they do.
    pub fn resolve(&self, production: ProductionId, token: TokenId) -> Option<Resolution> {
        let production = self.production(production);
        match production.prefer {
            Some(Prefer::Shift) => Some(Resolution::Shift),
            Some(Prefer::Reduce) => Some(Resolution::Reduce),
            None => self.precedence(production.precedence_token?)?.against(self.precedence(token)?),
        }
    }
}
