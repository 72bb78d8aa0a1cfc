//! Drops a tree of any depth without recursion.
//!
//! The parser takes any depth, and even a flat `a + b + ...` makes a deep tree. Leaking the result
//! would not be enough, as the parser drops what it has built when it meets an error.

use std::mem;

use super::{Block, Expr, ExprKind, Field, Stat, StatKind};

impl Drop for Expr<'_> {
    fn drop(&mut self) {
        if self.has_children() {
            let mut pile = Pile::default();
            pile.add_expr(self);
            pile.clear();
        }
    }
}

impl Drop for Block<'_> {
    fn drop(&mut self) {
        Pile { stats: mem::take(&mut self.0), exprs: Vec::new() }.clear();
    }
}

impl Expr<'_> {
    fn has_children(&self) -> bool {
        use ExprKind::{Bool, Name, Nil, Number, String, Varargs};
        !matches!(self.kind, Nil | Bool(_) | Number(_) | String(_) | Varargs | Name(_))
    }
}

/// Nodes that are cut from their parents. Each is dropped once its own children are cut.
#[derive(Default)]
struct Pile<'input> {
    stats: Vec<Stat<'input>>,
    exprs: Vec<ExprKind<'input>>,
}

impl<'input> Pile<'input> {
    fn clear(&mut self) {
        loop {
            if let Some(mut expr) = self.exprs.pop() {
                self.cut_expr(&mut expr);
            } else if let Some(mut stat) = self.stats.pop() {
                self.cut_stat(&mut stat.kind);
            } else {
                return;
            }
        }
    }

    fn add_expr(&mut self, expr: &mut Expr<'input>) {
        if expr.has_children() {
            self.exprs.push(mem::replace(&mut expr.kind, ExprKind::Nil));
        }
    }

    fn add_exprs(&mut self, exprs: &mut [Expr<'input>]) {
        exprs.iter_mut().for_each(|expr| self.add_expr(expr));
    }

    fn add_block(&mut self, block: &mut Block<'input>) {
        self.stats.append(&mut block.0);
    }

    fn cut_expr(&mut self, expr: &mut ExprKind<'input>) {
        match expr {
            ExprKind::Nil | ExprKind::Bool(_) | ExprKind::Varargs => {}
            ExprKind::Number(_) | ExprKind::String(_) | ExprKind::Name(_) => {}
            ExprKind::Function(function) => self.add_block(&mut function.body),
            ExprKind::Table(fields) => fields.iter_mut().for_each(|field| self.cut_field(field)),
            ExprKind::Call(call) => {
                self.add_expr(&mut call.callee);
                self.add_exprs(&mut call.arguments);
            }
            ExprKind::Member(inner, _)
            | ExprKind::Parenthesized(inner)
            | ExprKind::Unary(_, inner) => self.add_expr(inner),
            ExprKind::Index(left, right) | ExprKind::Binary(left, _, right) => {
                self.add_expr(left);
                self.add_expr(right);
            }
        }
    }

    fn cut_field(&mut self, field: &mut Field<'input>) {
        match field {
            Field::Keyed(key, value) => {
                self.add_expr(key);
                self.add_expr(value);
            }
            Field::Named(_, value) | Field::Positional(value) => self.add_expr(value),
        }
    }

    fn cut_stat(&mut self, stat: &mut StatKind<'input>) {
        match stat {
            StatKind::Empty | StatKind::Label(_) | StatKind::Break | StatKind::Goto(_) => {}
            StatKind::Assign { targets, values } => {
                self.add_exprs(targets);
                self.add_exprs(values);
            }
            StatKind::Call(call) => self.add_expr(call),
            StatKind::Do(body) => self.add_block(body),
            StatKind::While { condition, body } | StatKind::Repeat { body, until: condition } => {
                self.add_expr(condition);
                self.add_block(body);
            }
            StatKind::If { branches, otherwise } => {
                for (condition, body) in branches {
                    self.add_expr(condition);
                    self.add_block(body);
                }
                otherwise.iter_mut().for_each(|body| self.add_block(body));
            }
            StatKind::NumericFor { counter, body } => {
                self.add_expr(&mut counter.first);
                self.add_expr(&mut counter.last);
                self.add_exprs(counter.step.as_mut_slice());
                self.add_block(body);
            }
            StatKind::GenericFor { values, body, .. } => {
                self.add_exprs(values);
                self.add_block(body);
            }
            StatKind::Function { body, .. } | StatKind::LocalFunction { body, .. } => {
                self.add_block(&mut body.body);
            }
            StatKind::Local { values, .. } | StatKind::Return(values) => self.add_exprs(values),
        }
    }
}
