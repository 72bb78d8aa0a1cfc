//! The syntax tree of Lua 5.4. It borrows names and literals from the input.

mod dismantle;

/// Byte offsets in the input.
pub type Span = std::ops::Range<usize>;

/// A file, or the body of a function or of a control structure.
#[derive(Debug, PartialEq)]
pub struct Block<'input>(pub Vec<Stat<'input>>);

#[derive(Debug, PartialEq)]
pub struct Stat<'input> {
    pub kind: StatKind<'input>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum StatKind<'input> {
    /// A lone `;`.
    Empty,
    Assign {
        targets: Vec<Expr<'input>>,
        values: Vec<Expr<'input>>,
    },
    Call(Expr<'input>),
    Label(Name<'input>),
    Break,
    Goto(Name<'input>),
    Do(Block<'input>),
    While {
        condition: Expr<'input>,
        body: Block<'input>,
    },
    Repeat {
        body: Block<'input>,
        until: Expr<'input>,
    },
    If {
        branches: Vec<(Expr<'input>, Block<'input>)>,
        otherwise: Option<Block<'input>>,
    },
    NumericFor {
        counter: Box<Counter<'input>>,
        body: Block<'input>,
    },
    GenericFor {
        names: Vec<Name<'input>>,
        values: Vec<Expr<'input>>,
        body: Block<'input>,
    },
    /// `function a.b:c() end` has the path `a`, `b` and the method `c`.
    Function {
        path: Vec<Name<'input>>,
        method: Option<Name<'input>>,
        body: Box<Function<'input>>,
    },
    LocalFunction {
        name: Name<'input>,
        body: Box<Function<'input>>,
    },
    Local {
        names: Vec<(Name<'input>, Option<Attribute>)>,
        values: Vec<Expr<'input>>,
    },
    /// Only ever the last statement of its block.
    Return(Vec<Expr<'input>>),
}

/// The `i = 1, 10, 2` of a numeric `for`.
#[derive(Debug, PartialEq)]
pub struct Counter<'input> {
    pub name: Name<'input>,
    pub first: Expr<'input>,
    pub last: Expr<'input>,
    pub step: Option<Expr<'input>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug, PartialEq)]
pub struct Expr<'input> {
    pub kind: ExprKind<'input>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind<'input> {
    Nil,
    Bool(bool),
    /// A numeral as written.
    Number(&'input str),
    /// A string as written, with its quotes or brackets.
    String(&'input str),
    /// `...`
    Varargs,
    Function(Box<Function<'input>>),
    Table(Vec<Field<'input>>),
    Name(&'input str),
    Index(Box<Expr<'input>>, Box<Expr<'input>>),
    Member(Box<Expr<'input>>, Name<'input>),
    Call(Box<Call<'input>>),
    /// Parentheses have a meaning: they cut a list of values down to its first.
    Parenthesized(Box<Expr<'input>>),
    Unary(UnaryOp, Box<Expr<'input>>),
    Binary(Box<Expr<'input>>, BinaryOp, Box<Expr<'input>>),
}

#[derive(Debug, PartialEq)]
pub struct Call<'input> {
    pub callee: Expr<'input>,
    pub method: Option<Name<'input>>,
    pub arguments: Vec<Expr<'input>>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'input> {
    pub parameters: Vec<Name<'input>>,
    pub is_variadic: bool,
    pub body: Block<'input>,
}

#[derive(Debug, PartialEq)]
pub enum Field<'input> {
    Keyed(Expr<'input>, Expr<'input>),
    Named(Name<'input>, Expr<'input>),
    Positional(Expr<'input>),
}

#[derive(Debug, PartialEq)]
pub struct Name<'input> {
    pub text: &'input str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl<'input> StatKind<'input> {
    pub fn at(self, span: impl Into<Span>) -> Stat<'input> {
        Stat { kind: self, span: span.into() }
    }
}

impl<'input> ExprKind<'input> {
    pub fn at(self, span: impl Into<Span>) -> Expr<'input> {
        Expr { kind: self, span: span.into() }
    }
}

impl UnaryOp {
    pub fn of(self, operand: Expr<'_>, span: impl Into<Span>) -> Expr<'_> {
        ExprKind::Unary(self, Box::new(operand)).at(span)
    }
}

impl BinaryOp {
    pub fn of<'input>(self, left: Expr<'input>, right: Expr<'input>) -> Expr<'input> {
        let span = left.span.start..right.span.end;
        ExprKind::Binary(Box::new(left), self, Box::new(right)).at(span)
    }
}
