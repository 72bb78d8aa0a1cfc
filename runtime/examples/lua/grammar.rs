//! The grammar of Lua 5.4.

use super::lexical::{Mistake, check_escapes, close_bracket, end_numeral};
use super::tree::{
    Attribute, BinaryOp, Block, Call, Counter, Expr, ExprKind, Field, Function, Name, Stat,
    StatKind, UnaryOp,
};

sentential::grammar! {
    /// A parser for Lua 5.4.
    #[parser(lalr)]
    pub struct Lua;

    type Error = Mistake;

    skip r"[[:space:]]+";
    // A comment runs to the end of its line, unless it starts with a long bracket.
    skip r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?";
    skip r"--\[=*\[" then close_bracket;

    #[name = "name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name = "number"]
    token NUMBER = r"(?x)
        ([0-9]+ \.? [0-9]* | \. [0-9]+) ([eE] [+-]? [0-9]+)?
        | 0 [xX] ([[:xdigit:]]+ \.? [[:xdigit:]]* | \. [[:xdigit:]]+) ([pP] [+-]? [0-9]+)?
    " then end_numeral;
    #[name = "string"]
    token STRING: &'input str = text:r#"(?xs)
        " ([^"\\\r\n] | \\ (. | \r\n | \n\r | z [[:space:]]+))* "
        | ' ([^'\\\r\n] | \\ (. | \r\n | \n\r | z [[:space:]]+))* '
    "# => check_escapes(text)?;
    #[name = "long string"]
    #[placeholder = "[[]]"]
    token LONG_STRING = r"\[=*\[" then close_bracket;

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    /// Parses a whole file.
    pub rule block -> Block<'input> {
        mut stats:stat* last:return_stat? => {
            stats.extend(last);
            Block(stats)
        }
    }

    #[name = "statement"]
    rule stat -> Stat<'input> {
        @at ";" => StatKind::Empty.at(at),
        @at targets:var ++ "," "=" values:exprs => StatKind::Assign { targets, values }.at(at),
        // A `(` after a call continues it, even from the next line.
        #[prefer(shift)] @at call:call => StatKind::Call(call).at(at),
        @at "::" label:name "::" => StatKind::Label(label).at(at),
        @at "break" => StatKind::Break.at(at),
        @at "goto" label:name => StatKind::Goto(label).at(at),
        @at "do" body:block "end" => StatKind::Do(body).at(at),
        @at "while" condition:expr "do" body:block "end"
            => StatKind::While { condition, body }.at(at),
        @at "repeat" body:block "until" until:expr => StatKind::Repeat { body, until }.at(at),
        @at "if" branches:branch ++ "elseif" otherwise:("else" block)? "end"
            => StatKind::If { branches, otherwise }.at(at),
        @at "for" counter:counter "do" body:block "end"
            => StatKind::NumericFor { counter, body }.at(at),
        @at "for" names:name ++ "," "in" values:exprs "do" body:block "end"
            => StatKind::GenericFor { names, values, body }.at(at),
        @at "function" path:name ++ "." method:(":" name)? body:function
            => StatKind::Function { path, method, body }.at(at),
        @at "local" "function" name:name body:function
            => StatKind::LocalFunction { name, body }.at(at),
        @at "local" names:local ++ "," values:("=" exprs)?
            => StatKind::Local { names, values: values.unwrap_or_default() }.at(at),
    }

    rule return_stat -> Stat<'input> {
        @at "return" values:expr ** "," ";"? => StatKind::Return(values).at(at),
    }

    rule branch -> (Expr<'input>, Block<'input>) {
        expr "then" block,
    }

    rule counter -> Box<Counter<'input>> {
        name:name "=" first:expr "," last:expr step:("," expr)?
            => Box::new(Counter { name, first, last, step }),
    }

    rule local -> (Name<'input>, Option<Attribute>) {
        name attribute?,
    }

    rule attribute -> Attribute {
        "<" word:NAME ">" => match word {
            "const" => Attribute::Const,
            "close" => Attribute::Close,
            _ => Err(Mistake::UnknownAttribute)?,
        },
    }

    rule function -> Box<Function<'input>> {
        "(" (parameters, is_variadic):parameters ")" body:block "end"
            => Box::new(Function { parameters, is_variadic, body }),
    }

    rule parameters -> (Vec<Name<'input>>, bool) {
        names:name ++ "," dots:("," "...")? => (names, dots.is_some()),
        dots:"..."? => (Vec::new(), dots.is_some()),
    }

    #[name = "expression"]
    rule expr -> Expr<'input> {
        @at "nil" => ExprKind::Nil.at(at),
        @at "true" => ExprKind::Bool(true).at(at),
        @at "false" => ExprKind::Bool(false).at(at),
        @at "..." => ExprKind::Varargs.at(at),
        @at text:NUMBER => ExprKind::Number(text).at(at),
        @at "function" function:function => ExprKind::Function(function).at(at),
        string,
        table,
        // Likewise, `a = b (f)()` is one statement.
        #[prefer(shift)] prefix,

        l:expr "or" r:expr => BinaryOp::Or.of(l, r),
        l:expr "and" r:expr => BinaryOp::And.of(l, r),
        l:expr "<" r:expr => BinaryOp::Less.of(l, r),
        l:expr ">" r:expr => BinaryOp::Greater.of(l, r),
        l:expr "<=" r:expr => BinaryOp::LessOrEqual.of(l, r),
        l:expr ">=" r:expr => BinaryOp::GreaterOrEqual.of(l, r),
        l:expr "~=" r:expr => BinaryOp::NotEqual.of(l, r),
        l:expr "==" r:expr => BinaryOp::Equal.of(l, r),
        l:expr "|" r:expr => BinaryOp::BitOr.of(l, r),
        l:expr "~" r:expr => BinaryOp::BitXor.of(l, r),
        l:expr "&" r:expr => BinaryOp::BitAnd.of(l, r),
        l:expr "<<" r:expr => BinaryOp::ShiftLeft.of(l, r),
        l:expr ">>" r:expr => BinaryOp::ShiftRight.of(l, r),
        l:expr ".." r:expr => BinaryOp::Concat.of(l, r),
        l:expr "+" r:expr => BinaryOp::Add.of(l, r),
        l:expr "-" r:expr => BinaryOp::Subtract.of(l, r),
        l:expr "*" r:expr => BinaryOp::Multiply.of(l, r),
        l:expr "/" r:expr => BinaryOp::Divide.of(l, r),
        l:expr "//" r:expr => BinaryOp::FloorDivide.of(l, r),
        l:expr "%" r:expr => BinaryOp::Modulo.of(l, r),
        l:expr "^" r:expr => BinaryOp::Power.of(l, r),

        #[prec(UNARY)] @at "-" e:expr => UnaryOp::Negate.of(e, at),
        #[prec(UNARY)] @at "not" e:expr => UnaryOp::Not.of(e, at),
        #[prec(UNARY)] @at "#" e:expr => UnaryOp::Length.of(e, at),
        #[prec(UNARY)] @at "~" e:expr => UnaryOp::BitNot.of(e, at),
    }

    rule exprs -> Vec<Expr<'input>> {
        expr ++ ",",
    }

    // What can be indexed or called. Expanded in place, so that a call need not be classed as a
    // prefix or as a statement before the `(` after it is read.
    #[inline]
    rule prefix -> Expr<'input> {
        var,
        call,
        parenthesized,
    }

    rule var -> Expr<'input> {
        @at text:NAME => ExprKind::Name(text).at(at),
        @at table:prefix "[" key:expr "]" => ExprKind::Index(Box::new(table), Box::new(key)).at(at),
        @at table:prefix "." key:name => ExprKind::Member(Box::new(table), key).at(at),
    }

    rule call -> Expr<'input> {
        @at callee:prefix method:(":" name)? arguments:arguments
            => ExprKind::Call(Box::new(Call { callee, method, arguments })).at(at),
    }

    rule parenthesized -> Expr<'input> {
        @at "(" inner:expr ")" => ExprKind::Parenthesized(Box::new(inner)).at(at),
    }

    #[name = "arguments"]
    rule arguments -> Vec<Expr<'input>> {
        "(" expr ** "," ")",
        only:(table | string) => vec![only],
    }

    rule table -> Expr<'input> {
        @at "{" fields:field **? ("," | ";") "}" => ExprKind::Table(fields).at(at),
    }

    rule field -> Field<'input> {
        "[" key:expr "]" "=" value:expr => Field::Keyed(key, value),
        key:name "=" value:expr => Field::Named(key, value),
        value:expr => Field::Positional(value),
    }

    rule string -> Expr<'input> {
        @at text:(STRING | LONG_STRING) => ExprKind::String(text).at(at),
    }

    rule name -> Name<'input> {
        @at text:NAME => Name { text, span: at.into() },
    }
}
