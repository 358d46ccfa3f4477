//! Turns a block's procedural syntax tree into one expression for each signal that it assigns.

use std::collections::{BTreeMap, HashMap};

use rust_hdl_core::ast::{
    VerilogBlockOrConditional, VerilogConditional, VerilogExpression, VerilogLink, VerilogOp,
    VerilogOpUnary, VerilogStatement,
};

use super::Word;
use crate::ir::{Expr, Op, SignalId};

/// What each name in a block stands for: a whole signal, or a constant.
pub(super) type Names = HashMap<String, Expr>;
pub(super) type Assignments = BTreeMap<SignalId, Expr>;

/// `absent` are the ports, among `names`, that would feed the block if the design had them.
pub(super) fn lower(
    code: &[VerilogStatement],
    names: &Names,
    absent: &[String],
) -> Result<Assignments, String> {
    let mut assigned = Assignments::new();
    Kernel { names, absent, indices: Vec::new() }.block(code, &mut assigned)?;
    Ok(assigned)
}

struct Kernel<'a> {
    names: &'a Names,
    absent: &'a [String],
    indices: Vec<(String, usize)>,
}

impl Kernel<'_> {
    fn block(
        &mut self,
        code: &[VerilogStatement],
        assigned: &mut Assignments,
    ) -> Result<(), String> {
        code.iter().try_for_each(|statement| self.statement(statement, assigned))
    }

    fn statement(
        &mut self,
        statement: &VerilogStatement,
        assigned: &mut Assignments,
    ) -> Result<(), String> {
        match statement {
            VerilogStatement::Assignment(target, value) => {
                if let Expr::Ref { signal, width, .. } = self.expression(target)? {
                    let value = self.wired(value).and_then(|value| fit(value, width));
                    assigned.insert(signal, value.map_err(|why| format!("{target:?}: {why}"))?);
                }
            }
            // Only the wiring blocks assign slices, and they go from bit 0 up.
            VerilogStatement::SliceAssignment { base, width, replacement, .. } => {
                if let Expr::Ref { signal, .. } = self.expression(base)? {
                    let part = fit(self.expression(replacement)?, *width)?;
                    assigned.entry(signal).or_insert_with(|| Expr::zeros(0)).append(part);
                }
            }
            VerilogStatement::If(conditional) => self.conditional(conditional, assigned)?,
            VerilogStatement::Loop(repeat) => {
                for index in repeat.from.as_usize()..repeat.to.as_usize() {
                    self.indices.push((repeat.index.clone(), index));
                    self.block(&repeat.block, assigned)?;
                    self.indices.pop();
                }
            }
            VerilogStatement::Macro(code) => self.block(code, assigned)?,
            VerilogStatement::Comment(_) => {}
            VerilogStatement::Match(_) => return Err("`match` is not supported".into()),
            VerilogStatement::Link(links) => {
                links.iter().try_for_each(|link| self.statement(&assignment(link)?, assigned))?;
            }
        }
        Ok(())
    }

    /// The value for a signal that is present.
    fn wired(&self, value: &VerilogExpression) -> Result<Expr, String> {
        if let VerilogExpression::Signal(name) = value
            && self.absent.iter().any(|it| it == name.trim_start_matches("io$"))
        {
            return Err(format!("it is joined to `{name}`, which this design does not have"));
        }
        self.expression(value)
    }

    fn conditional(
        &mut self,
        conditional: &VerilogConditional,
        assigned: &mut Assignments,
    ) -> Result<(), String> {
        let otherwise = match &conditional.otherwise {
            VerilogBlockOrConditional::Block(code) => code.as_slice(),
            VerilogBlockOrConditional::Conditional(next) => std::slice::from_ref(&**next),
            VerilogBlockOrConditional::None => &[],
        };
        let test = fit(self.expression(&conditional.test)?, 1)?;
        if let Expr::Const(test) = test {
            return self.block(if test.any() { &conditional.then } else { otherwise }, assigned);
        }
        let mut taken = assigned.clone();
        self.block(&conditional.then, &mut taken)?;
        self.block(otherwise, assigned)?;
        if !taken.keys().eq(assigned.keys()) {
            return Err("a signal is assigned on one branch only, which would be a latch".into());
        }
        for (value, then) in assigned.values_mut().zip(taken.into_values()) {
            *value = Expr::mux(test.clone(), then, std::mem::replace(value, Expr::zeros(0)));
        }
        Ok(())
    }

    fn expression(&self, expression: &VerilogExpression) -> Result<Expr, String> {
        Ok(match expression {
            VerilogExpression::Signal(name) => self.lookup(name)?,
            VerilogExpression::Literal(literal) => Expr::Const(Word::new(literal.as_usize(), 32)),
            VerilogExpression::Paren(inner) => self.expression(inner)?,
            VerilogExpression::Cast(inner, width) => self.expression(inner)?.window(0, *width)?,
            VerilogExpression::Slice(inner, width, offset) => {
                self.expression(inner)?.window(self.distance(offset)?, *width)?
            }
            VerilogExpression::Index(inner, index) => {
                match (self.expression(inner)?, self.expression(index)?) {
                    (inner, Expr::Const(_)) => inner.window(self.distance(index)?, 1)?,
                    (Expr::Const(table), index) => Expr::Lookup(table, Box::new(index)),
                    _ => return Err("only a constant can be indexed by a signal".into()),
                }
            }
            VerilogExpression::Unary(op, inner) => {
                let inner = self.expression(inner)?;
                match op {
                    VerilogOpUnary::Not if inner.width() == 0 => Expr::Const(true.into()),
                    VerilogOpUnary::Not => inner.invert(),
                    VerilogOpUnary::All => Expr::reduce(Op::And, inner),
                    VerilogOpUnary::Any => Expr::reduce(Op::Or, inner),
                    VerilogOpUnary::Xor => Expr::reduce(Op::Xor, inner),
                    VerilogOpUnary::Neg => return Err("negation is not supported".into()),
                }
            }
            VerilogExpression::Binary(left, op, right) => self.binary(left, op, right)?,
            other => return Err(format!("{other:?} is not supported")),
        })
    }

    fn binary(
        &self,
        left: &VerilogExpression,
        op: &VerilogOp,
        right: &VerilogExpression,
    ) -> Result<Expr, String> {
        let left = self.expression(left)?;
        let width = left.width();
        match op {
            VerilogOp::Shr => return left.window(self.distance(right)?, width),
            VerilogOp::Shl => {
                let places = self.distance(right)?.min(width);
                return Ok(Expr::concat([Expr::zeros(places), left.window(0, width - places)?]));
            }
            _ => {}
        }
        let right = self.expression(right)?;
        let width = match (&left, &right) {
            (Expr::Const(_), Expr::Const(_)) => width.max(right.width()),
            (Expr::Const(_), _) => right.width(),
            _ => width,
        };
        let (left, right) = (fit(left, width)?, fit(right, width)?);
        Ok(match op {
            VerilogOp::BitAnd | VerilogOp::LogicalAnd => Expr::bitwise(Op::And, [left, right]),
            VerilogOp::BitOr | VerilogOp::LogicalOr => Expr::bitwise(Op::Or, [left, right]),
            VerilogOp::BitXor => Expr::bitwise(Op::Xor, [left, right]),
            VerilogOp::Add => Expr::Add(Box::new([left, right])),
            VerilogOp::Eq => Expr::equal(left, right),
            VerilogOp::Ne => Expr::equal(left, right).invert(),
            VerilogOp::Lt => Expr::Less(Box::new([left, right])),
            VerilogOp::Gt => Expr::Less(Box::new([right, left])),
            VerilogOp::Ge => Expr::Less(Box::new([left, right])).invert(),
            VerilogOp::Le => Expr::Less(Box::new([right, left])).invert(),
            other => return Err(format!("the operator {other:?} is not supported")),
        })
    }

    fn distance(&self, expression: &VerilogExpression) -> Result<usize, String> {
        match self.expression(expression)? {
            Expr::Const(word) => usize::try_from(word.value()).map_err(|why| why.to_string()),
            _ => Err("shifts and slices need a constant distance".into()),
        }
    }

    /// Resolves a name such as `stages[i-1]$output$next`.
    fn lookup(&self, name: &str) -> Result<Expr, String> {
        if let Some(found) = self.names.get(name) {
            return Ok(found.clone());
        }
        if let Some(&(_, index)) = self.indices.iter().rev().find(|(index, _)| index == name) {
            return Ok(Expr::Const(Word::new(index, 32)));
        }
        let compact: String = name.split_whitespace().collect();
        let mut path = String::new();
        let name = compact.trim_start_matches("io$").trim_end_matches("$next");
        for (place, piece) in name.split(['[', ']']).enumerate() {
            path += &match piece {
                _ if place % 2 == 0 => piece.into(),
                "LAST" => format!("${}", self.last_index(&path)?),
                _ => format!("${}", self.index(piece)?),
            };
        }
        let is_absent = |(end, _)| {
            let present = self.names.get(&format!("{}$present", &path[..end]));
            matches!(present, Some(Expr::Const(flag)) if !flag.any())
        };
        match self.names.get(&path) {
            Some(found) => Ok(found.clone()),
            None if path.match_indices('$').any(is_absent) => Ok(Expr::zeros(0)),
            None => Err(format!("`{path}` is no signal")),
        }
    }

    fn last_index(&self, list: &str) -> Result<usize, String> {
        let items = self.names.keys().filter_map(|name| name.strip_prefix(list)?.strip_prefix('$'));
        let indices = items.filter_map(|item| item.split('$').next()?.parse().ok());
        indices.max().ok_or_else(|| format!("`{list}` has no last item"))
    }

    /// Evaluates `3`, `i`, `i+1` or `i-1`.
    fn index(&self, text: &str) -> Result<usize, String> {
        if let Some((base, step)) = text.split_once('+') {
            return Ok(self.index(base)? + self.index(step)?);
        }
        if let Some((base, step)) = text.split_once('-') {
            let index = self.index(base)?.checked_sub(self.index(step)?);
            return index.ok_or_else(|| format!("the index `{text}` is negative"));
        }
        let bound = self.indices.iter().rev().find(|(name, _)| name == text);
        let value = bound.map(|&(_, value)| value).or(text.parse().ok());
        value.ok_or_else(|| format!("the index `{text}` is not supported"))
    }
}

fn assignment(link: &VerilogLink) -> Result<VerilogStatement, String> {
    let (from, to, field) = match link {
        VerilogLink::Forward(it) => (&it.owner_name, &it.other_name, &it.my_name),
        VerilogLink::Backward(it) => (&it.other_name, &it.owner_name, &it.my_name),
        VerilogLink::Bidirectional(_) => return Err("a wire runs one way".into()),
    };
    let signal = |owner: &str| VerilogExpression::Signal(format!("{owner}${field}"));
    Ok(VerilogStatement::Assignment(signal(to), signal(from)))
}

/// Constants take the width of their surroundings. Any other change of width must be a cast.
fn fit(value: Expr, width: usize) -> Result<Expr, String> {
    match value {
        Expr::Const(word) if word.value().bits() <= width as u64 => {
            Ok(Expr::Const(word.slice(0, width)))
        }
        _ if value.width() == width => Ok(value),
        _ => Err(format!("a {}-bit value stands where {width} bits belong", value.width())),
    }
}
