//! Expands an expression into operations.

use std::rc::Rc;

use super::Lowering;
use crate::Result;
use crate::compiled::gather::Gather;
use crate::compiled::limbs::Limbs;
use crate::ir::{Expr, Op};

/// A wider gate is cheaper alone than as part of a word of gates.
const MAX_GATHERED_INPUTS: usize = 16;
/// So are the gates of a concatenation of fewer parts.
const MIN_GATHERED_PARTS: usize = 4;

impl Lowering<'_> {
    pub(super) fn expression(&mut self, scope: usize, expression: &Expr) -> Result<Limbs> {
        let width = expression.width();
        match expression {
            Expr::Concat(parts) => return self.concatenation(scope, parts, width),
            Expr::Ref { signal, offset, .. } => {
                let whole = self.signal(scope, *signal)?;
                return Ok(self.graph.slice(&whole, *offset, width));
            }
            // One operand at a time, so that few values are alive at once.
            Expr::Bitwise(op, operands) => {
                let first = self.expression(scope, &operands[0])?;
                return operands[1..].iter().try_fold(first, |all, operand| {
                    let operand = self.expression(scope, operand)?;
                    Ok(self.graph.bitwise(*op, &all, &operand))
                });
            }
            _ => {}
        }
        let operands = expression.operands().iter().map(|it| self.expression(scope, it));
        let it: Vec<Limbs> = operands.collect::<Result<_>>()?;
        let graph = &mut self.graph;
        Ok(match expression {
            Expr::Const(word) => graph.literal(word),
            Expr::Not(_) => graph.invert(&it[0], width),
            Expr::Reduce(op, operand) => vec![graph.reduce(*op, &it[0], operand.width())],
            Expr::Add(_) => graph.add(&it[0], &it[1], width),
            Expr::Equal(_) => vec![graph.equal(&it[0], &it[1])],
            Expr::Less(_) => vec![graph.less(&it[0], &it[1])],
            Expr::Mux(_) => {
                it[1].iter().zip(&it[2]).map(|(&a, &b)| graph.select(it[0][0], a, b)).collect()
            }
            Expr::Lookup(table, _) => vec![graph.bit_of(table, &it[0])],
            Expr::Concat(_) | Expr::Ref { .. } | Expr::Bitwise(..) => unreachable!("done above"),
        })
    }

    fn concatenation(&mut self, scope: usize, parts: &[Expr], width: usize) -> Result<Limbs> {
        let (mut gather, mut to) = (Gather::new(width), 0);
        let has_many = parts.len() >= MIN_GATHERED_PARTS;
        for part in parts {
            match part {
                Expr::Bitwise(op, inputs) if has_many && part.width() == 1 => {
                    for input in inputs {
                        let (limbs, from) = self.within(scope, input)?;
                        gather.feed(*op, &limbs, from, to, 1);
                    }
                }
                Expr::Reduce(op, inputs) if has_many && inputs.width() <= MAX_GATHERED_INPUTS => {
                    let (limbs, from) = self.within(scope, inputs)?;
                    (from..from + inputs.width())
                        .for_each(|bit| gather.feed(*op, &limbs, bit, to, 1));
                }
                _ => {
                    let (limbs, from) = self.within(scope, part)?;
                    gather.feed(Op::Xor, &limbs, from, to, part.width());
                }
            }
            to += part.width();
        }
        Ok(gather.finish(&mut self.graph))
    }

    /// Limbs that hold the value, and its offset in them.
    fn within(&mut self, scope: usize, expression: &Expr) -> Result<(Rc<Limbs>, usize)> {
        match expression {
            Expr::Ref { signal, offset, .. } => Ok((self.signal(scope, *signal)?, *offset)),
            _ => Ok((self.expression(scope, expression)?.into(), 0)),
        }
    }
}
