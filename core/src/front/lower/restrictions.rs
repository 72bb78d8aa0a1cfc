//! Attaches `!X` and the gap attributes to the symbols that they are about, while arms are written out.
//! `filters` turns them into what the constructions understand, once all productions are known.

use super::spelling::spell;
use super::variant::Variant;
use super::{Expansion, Lowering, Reported, Value};
use crate::collections::distinct;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::{GapRule, Term, TermKind, TokenKind};
use crate::grammar::TokenId;
use sentential_format::gap::Gap;
use std::ops::Range;
use std::rc::Rc;

/// The most sequences that one `!X` may be a choice of.
const MAX_CHOICES: usize = 10_000;

/// What one `!X` or gap attribute bars. Tokens are sorted columns.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Ban {
    pub site: Site,
    pub spelling: String,
    /// The tokens that the input must not go on with.
    pub next: Vec<TokenId>,
    /// The tokens, and the pairs of tokens, that the symbols must not begin with.
    pub first: Vec<TokenId>,
    pub pairs: Vec<[TokenId; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Restriction {
    pub symbols: Range<usize>,
    /// Whether it still reaches to the end of its arm, which is not known yet.
    pub is_open: bool,
    pub ban: Rc<Ban>,
}

impl Lowering<'_> {
    /// The columns of `token` that a symbol with this rule can start with.
    fn allowed_columns(&self, token: TokenId, rule: GapRule) -> impl Iterator<Item = TokenId> {
        let columns = self.spec.columns.by_gap(token);
        Gap::ALL
            .into_iter()
            .filter(move |&gap| rule.allows(gap))
            .map(move |gap| columns[gap as usize])
    }

    /// Has the first token of each variant of `term` heed the term's gap attributes.
    pub(super) fn restrict_gap(&self, term: &Term, variants: &mut [Variant]) {
        let mut first = Vec::from_iter((0..self.spec.tokens.len()).map(TokenId::new));
        first.retain(|&column| self.allowed_columns(column, term.gaps).all(|it| it != column));
        let ban = Rc::new(Ban {
            site: term.site,
            spelling: term.gaps.to_string(),
            first,
            ..Ban::default()
        });
        for variant in variants.iter_mut().filter(|variant| !variant.symbols.is_empty()) {
            let symbols = 0..variant.symbols.len();
            variant.restrictions.push(Restriction {
                symbols,
                is_open: false,
                ban: Rc::clone(&ban),
            });
        }
    }

    /// `term` is `!inner`.
    pub(super) fn expand_not(&mut self, inner: &Term, term: &Term) -> Expansion {
        let mut ban = Ban { site: term.site, spelling: spell(self.spec, term), ..Ban::default() };
        for sequence in self.sequences(inner, GapRule::default())? {
            match sequence[..] {
                [token] => ban.next.push(token),
                [first, second] => ban.pairs.push([first, second]),
                _ => return Err(self.refuse_in_not(inner.site)),
            }
        }
        let ban = Rc::new(Ban { next: distinct(ban.next), pairs: distinct(ban.pairs), ..ban });
        let restrictions = vec![Restriction { symbols: 0..0, is_open: true, ban }];
        Ok(vec![Variant { restrictions, ..Variant::empty(Value::Tuple(Vec::new())) }])
    }

    /// The sequences of columns that a term after `!` stands for. `gaps` is for its first token.
    fn sequences(&mut self, term: &Term, gaps: GapRule) -> Result<Vec<Vec<TokenId>>, Reported> {
        let gaps = gaps.and(term.gaps);
        match &term.kind {
            &(TermKind::Token(token) | TermKind::Literal(token))
                if !matches!(self.spec.tokens[token.index()].kind, TokenKind::Error) =>
            {
                Ok(distinct(self.allowed_columns(token, gaps).map(|it| vec![it]).collect()))
            }
            TermKind::Group(alternatives) => {
                let mut all = Vec::new();
                for terms in alternatives {
                    all.extend(match &terms[..] {
                        [only] => self.sequences(only, gaps)?,
                        [first, second] => {
                            let firsts = self.sequences(first, gaps)?;
                            let seconds = self.sequences(second, GapRule::default())?;
                            if all.len() + firsts.len() * seconds.len() > MAX_CHOICES {
                                let message = format!(
                                    "this is a choice of more than {MAX_CHOICES} sequences"
                                );
                                return Err(self.report(Diagnostic::error(term.site, message)));
                            }
                            firsts
                                .iter()
                                .flat_map(|first| {
                                    seconds.iter().map(|second| [&first[..], second].concat())
                                })
                                .collect()
                        }
                        _ => return Err(self.refuse_in_not(term.site)),
                    });
                }
                Ok(all)
            }
            TermKind::Invalid => Err(Reported),
            _ => Err(self.refuse_in_not(term.site)),
        }
    }

    fn refuse_in_not(&mut self, site: Site) -> Reported {
        let error = Diagnostic::error(site, "`!` takes a token, two tokens, or a choice of those");
        self.report(error.help("write them out, as in `!(\"{\" | \"async\" \"function\")`"))
    }

    /// Ends the open restrictions where the variants end, which are those of an arm or of a list's item.
    pub(super) fn close_restrictions(&mut self, variants: &mut [Variant]) -> Result<(), Reported> {
        // Each ban of pairs, and whether any variant has symbols after it.
        let mut bans: Vec<(Rc<Ban>, bool)> = Vec::new();
        for variant in variants {
            for restriction in variant.restrictions.iter_mut().filter(|it| it.is_open) {
                (restriction.symbols.end, restriction.is_open) = (variant.symbols.len(), false);
                let applies = restriction.ban.pairs.is_empty() || !restriction.symbols.is_empty();
                match bans.iter_mut().find(|known| Rc::ptr_eq(&known.0, &restriction.ban)) {
                    Some(known) => known.1 |= applies,
                    None => bans.push((Rc::clone(&restriction.ban), applies)),
                }
            }
        }
        let Some((ban, _)) = bans.into_iter().find(|(_, applies)| !applies) else { return Ok(()) };
        Err(self.report(
            Diagnostic::error(ban.site, "two tokens after `!` cannot end an arm")
                .note("they apply to what the rest of the same arm matches")
                .help("move the `!` in front of the symbols that must not begin with them"),
        ))
    }
}
