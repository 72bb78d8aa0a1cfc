//! How advice is spelled in the kind of file that a grammar came from.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Macro,
    Bison,
    /// It borrows Bison's declarations.
    Bnf,
}

impl Notation {
    fn either(self, in_macro: String, elsewhere: String) -> String {
        if self == Self::Macro { in_macro } else { elsewhere }
    }

    pub fn empty_sequence(self) -> &'static str {
        if self == Self::Macro { "()" } else { "%empty" }
    }

    pub fn precedence_line(self, keyword: &str, tokens: &str) -> String {
        self.either(format!("{keyword} {tokens};"), format!("%{keyword} {tokens}"))
    }

    pub fn precedence_mark(self, name: &str) -> String {
        self.either(format!("#[prec({name})]"), format!("%prec {name}"))
    }

    /// Whether the rule of this name stands for an action in the middle of an arm.
    pub fn is_action(self, rule: &str) -> bool {
        self == Self::Bison && rule.starts_with("$@")
    }

    /// A line to follow advice that names `#[inline]`.
    pub fn inline_remark(self) -> &'static str {
        match self {
            Self::Macro => "",
            _ => "\n(that is for `grammar!`; here, write the alternatives out where they are used)",
        }
    }

    pub fn algorithm(self, name: &str) -> String {
        match (self, name) {
            (Self::Macro, _) => format!("#[parser({name})]"),
            (Self::Bison, "lalr" | "ielr") => format!("%define lr.type {name}"),
            _ if name.contains('(') => format!("--algorithm '{name}'"),
            _ => format!("--algorithm {name}"),
        }
    }

    /// What declares so many shift/reduce and reduce/reduce conflicts. For none, it is the bare
    /// form.
    pub fn expected_conflicts(self, counts: (usize, usize)) -> String {
        match counts {
            (0, 0) => self.either("conflicts(...)".to_owned(), "%expect".to_owned()),
            (shift, 0) => self
                .either(format!("conflicts(shift_reduce = {shift})"), format!("%expect {shift}")),
            (0, reduce) if self == Self::Macro => format!("conflicts(reduce_reduce = {reduce})"),
            (shift, reduce) => self.either(
                format!("conflicts(shift_reduce = {shift}, reduce_reduce = {reduce})"),
                self.general_parser(counts),
            ),
        }
    }

    /// Bison's GLR with so many conflicts. Nothing else lets it accept a reduce/reduce conflict.
    pub fn general_parser(self, (shift, reduce): (usize, usize)) -> String {
        format!("%glr-parser %expect {shift} %expect-rr {reduce}")
    }
}
