//! Which identifiers name types at the point that the parser has reached.

use std::collections::HashMap;

/// Types that the headers of GCC take for granted.
const BUILT_IN: [&[u8]; 2] = [b"__builtin_va_list", b"_Float128"];

/// What was declared in one scope, each name with whether it is a type.
pub type Scope<'input> = Vec<(&'input [u8], bool)>;

pub struct Scopes<'input> {
    /// Whether each visible or hidden declaration of a name is a type, the innermost last.
    meanings: HashMap<&'input [u8], Vec<bool>>,
    /// The scopes within the file's own, which never closes.
    open: Vec<Scope<'input>>,
}

impl Default for Scopes<'_> {
    fn default() -> Self {
        Self { meanings: BUILT_IN.map(|name| (name, vec![true])).into(), open: Vec::new() }
    }
}

impl<'input> Scopes<'input> {
    pub fn is_type(&self, name: &[u8]) -> bool {
        self.meanings.get(name).is_some_and(|meanings| meanings.last() == Some(&true))
    }

    pub fn declare(&mut self, name: &'input [u8], is_type: bool) {
        // Any other name is known to be no type already.
        if is_type || self.is_type(name) {
            self.meanings.entry(name).or_default().push(is_type);
            self.open.last_mut().into_iter().for_each(|scope| scope.push((name, is_type)));
        }
    }

    /// Opens a scope that starts with what was `declared` in another.
    pub fn open(&mut self, declared: Scope<'input>) {
        self.open.push(Vec::new());
        declared.into_iter().for_each(|(name, is_type)| self.declare(name, is_type));
    }

    pub fn close(&mut self) -> Scope<'input> {
        let scope = self.open.pop().unwrap_or_default();
        for (name, _) in &scope {
            self.meanings.get_mut(name).and_then(Vec::pop);
        }
        scope
    }
}

pub struct Declarator<'input> {
    pub name: &'input [u8],
    /// The scope of the list of parameters that is nearest to the name. If this starts the
    /// definition of a function, its body goes on in that scope.
    pub parameters: Option<Scope<'input>>,
}

impl<'input> Declarator<'input> {
    pub fn with_parameters(self, parameters: Scope<'input>) -> Self {
        Self { parameters: self.parameters.or(Some(parameters)), ..self }
    }
}
