//! Expressions, with constructors that fold constants and keep wiring flat.

use std::mem::discriminant;
use std::ops::{BitAnd, BitOr, BitXor};

use super::SignalId;
use crate::Word;

/// A bitwise operator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    /// `&`
    And,
    /// `|`
    Or,
    /// `^`
    Xor,
}

impl Op {
    pub(crate) fn apply<T>(self, left: T, right: T) -> T
    where
        T: BitAnd<Output = T> + BitOr<Output = T> + BitXor<Output = T>,
    {
        match self {
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Const(Word),
    Ref {
        signal: SignalId,
        offset: usize,
        width: usize,
    },
    /// The first part is the least significant.
    Concat(Vec<Expr>),
    Not(Box<Expr>),
    Bitwise(Op, Vec<Expr>),
    Reduce(Op, Box<Expr>),
    Add(Box<[Expr; 2]>),
    Equal(Box<[Expr; 2]>),
    Less(Box<[Expr; 2]>),
    /// The test, the value if it holds, and the value if not.
    Mux(Box<[Expr; 3]>),
    /// One bit of a constant.
    Lookup(Word, Box<Expr>),
}

/// Constants of different widths differ, though as `Word`s they are equal.
impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        use Expr::*;
        let is_alike = match (self, other) {
            (Const(a), Const(b)) | (Lookup(a, _), Lookup(b, _)) => a.is_same(b),
            (Ref { signal, offset, width }, Ref { signal: s, offset: o, width: w }) => {
                (signal, offset, width) == (s, o, w)
            }
            (Bitwise(a, _), Bitwise(b, _)) | (Reduce(a, _), Reduce(b, _)) => a == b,
            _ => discriminant(self) == discriminant(other),
        };
        is_alike && self.operands() == other.operands()
    }
}

impl Expr {
    pub(crate) fn zeros(width: usize) -> Self {
        Self::Const(Word::zeros(width))
    }

    pub(crate) fn width(&self) -> usize {
        match self {
            Self::Const(word) => word.bits(),
            Self::Ref { width, .. } => *width,
            Self::Concat(parts) => parts.iter().map(Self::width).sum(),
            Self::Not(inner) => inner.width(),
            Self::Bitwise(_, operands) => operands[0].width(),
            Self::Add(operands) => operands[0].width(),
            Self::Mux(operands) => operands[1].width(),
            Self::Reduce(..) | Self::Equal(_) | Self::Less(_) | Self::Lookup(..) => 1,
        }
    }

    pub(crate) fn operands(&self) -> &[Expr] {
        match self {
            Self::Const(_) | Self::Ref { .. } => &[],
            Self::Concat(all) | Self::Bitwise(_, all) => all,
            Self::Not(one) | Self::Reduce(_, one) | Self::Lookup(_, one) => {
                std::slice::from_ref(one)
            }
            Self::Add(two) | Self::Equal(two) | Self::Less(two) => &two[..],
            Self::Mux(three) => &three[..],
        }
    }

    /// Calls `visit` with the signal, offset and width of every reference.
    pub(crate) fn for_each_ref(&self, visit: &mut impl FnMut(SignalId, usize, usize)) {
        match self {
            Self::Ref { signal, offset, width } => visit(*signal, *offset, *width),
            _ => self.operands().iter().for_each(|operand| operand.for_each_ref(visit)),
        }
    }

    /// Rebuilds the expression with each reference replaced, folding again on the way.
    pub(crate) fn map_refs(&self, replace: &mut impl FnMut(&Expr) -> Expr) -> Self {
        if let Self::Ref { .. } = self {
            return replace(self);
        }
        let mut mapped = self.operands().iter().map(|operand| operand.map_refs(replace));
        let mut next = || mapped.next().unwrap_or(Self::zeros(0));
        match self {
            Self::Const(_) | Self::Ref { .. } => self.clone(),
            Self::Concat(_) => Self::concat(mapped),
            Self::Bitwise(op, _) => Self::bitwise(*op, mapped),
            Self::Not(_) => next().invert(),
            Self::Reduce(op, _) => Self::reduce(*op, next()),
            Self::Add(_) => Self::Add(Box::new([next(), next()])),
            Self::Equal(_) => Self::equal(next(), next()),
            Self::Less(_) => Self::Less(Box::new([next(), next()])),
            Self::Mux(_) => Self::mux(next(), next(), next()),
            Self::Lookup(table, _) => Self::Lookup(table.clone(), Box::new(next())),
        }
    }

    fn is_zero(&self) -> bool {
        matches!(self, Self::Const(word) if !word.any())
    }

    pub(crate) fn concat(parts: impl IntoIterator<Item = Expr>) -> Self {
        let mut whole = Self::zeros(0);
        parts.into_iter().for_each(|part| whole.append(part));
        whole
    }

    /// Adds `high` above the present bits.
    pub(crate) fn append(&mut self, high: Expr) {
        match (&mut *self, high) {
            (_, Self::Concat(parts)) => parts.into_iter().for_each(|part| self.append(part)),
            (_, high) if high.width() == 0 => {}
            (Self::Const(low), high) if low.bits() == 0 => *self = high,
            (Self::Concat(parts), high) => {
                let rest = match parts.last_mut() {
                    Some(last) => last.absorb(high),
                    None => Some(high),
                };
                parts.extend(rest);
            }
            (_, high) => {
                if let Some(high) = self.absorb(high) {
                    *self = Self::Concat(vec![self.clone(), high]);
                }
            }
        }
    }

    /// Grows to cover `high` if that continues this constant or range; else gives it back.
    fn absorb(&mut self, high: Expr) -> Option<Expr> {
        match (self, high) {
            (Self::Const(low), Self::Const(high)) => *low = Word::concat([low.clone(), high]),
            (
                Self::Ref { signal, offset, width },
                Self::Ref { signal: other, offset: start, width: more },
            ) if *signal == other && *offset + *width == start => *width += more,
            (_, high) => return Some(high),
        }
        None
    }

    /// `width` bits from `offset` up, with zeros past the end.
    pub(crate) fn window(&self, offset: usize, width: usize) -> Result<Self, String> {
        let inside = self.width().saturating_sub(offset).min(width);
        Ok(Self::concat([self.slice(offset, inside)?, Self::zeros(width - inside)]))
    }

    fn slice(&self, offset: usize, width: usize) -> Result<Self, String> {
        let cut = |operand: &Expr| operand.slice(offset, width);
        Ok(match self {
            _ if width == 0 => Self::zeros(0),
            _ if width == self.width() => self.clone(),
            Self::Const(word) => Self::Const(word.slice(offset, width)),
            Self::Ref { signal, offset: base, .. } => {
                Self::Ref { signal: *signal, offset: base + offset, width }
            }
            Self::Concat(parts) => {
                let (mut whole, mut start) = (Self::zeros(0), 0);
                for part in parts {
                    let (low, high) =
                        (offset.max(start), (offset + width).min(start + part.width()));
                    whole.append(part.slice(low - start, high.saturating_sub(low))?);
                    start += part.width();
                }
                whole
            }
            Self::Not(inner) => cut(inner)?.invert(),
            Self::Bitwise(op, operands) => {
                Self::bitwise(*op, operands.iter().map(cut).collect::<Result<Vec<_>, _>>()?)
            }
            Self::Mux(it) => Self::mux(it[0].clone(), cut(&it[1])?, cut(&it[2])?),
            _ => return Err("give a sum a signal of its own before taking part of it".into()),
        })
    }

    pub(crate) fn invert(self) -> Self {
        match self {
            Self::Const(word) => Self::Const(!word),
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }

    pub(crate) fn bitwise(op: Op, operands: impl IntoIterator<Item = Expr>) -> Self {
        let combined = operands.into_iter().reduce(|left, right| Self::pair(op, left, right));
        combined.unwrap_or(Self::zeros(0))
    }

    fn pair(op: Op, left: Expr, right: Expr) -> Self {
        match (left, right) {
            (Self::Const(left), Self::Const(right)) => Self::Const(op.apply(left, right)),
            (Self::Const(word), other) | (other, Self::Const(word))
                if word.all() || !word.any() =>
            {
                match (op, word.any()) {
                    (Op::And, false) | (Op::Or, true) => Self::Const(word),
                    (Op::Xor, true) => other.invert(),
                    _ => other,
                }
            }
            (Self::Bitwise(inner, mut operands), right) if inner == op => {
                operands.push(right);
                Self::Bitwise(op, operands)
            }
            (left, right) => {
                let shifted_in = if op == Op::Or { left.shifted_in(&right) } else { None };
                shifted_in.unwrap_or_else(|| Self::Bitwise(op, vec![left, right]))
            }
        }
    }

    /// Recognises `(self << n) | low`, rust-hdl's way to write a concatenation.
    fn shifted_in(&self, low: &Expr) -> Option<Self> {
        let Self::Concat(parts) = self else { return None };
        let places = parts.first().filter(|part| part.is_zero())?.width();
        low.window(places, low.width()).ok().filter(Self::is_zero)?;
        Some(Self::concat([low.slice(0, places).ok()?].into_iter().chain(parts[1..].to_vec())))
    }

    pub(crate) fn reduce(op: Op, operand: Expr) -> Self {
        match operand {
            Self::Const(word) => {
                let bits = (0..word.bits()).map(|index| word.bit(index));
                Self::Const(bits.fold(op == Op::And, |all, bit| op.apply(all, bit)).into())
            }
            _ if operand.width() == 1 => operand,
            _ => Self::Reduce(op, Box::new(operand)),
        }
    }

    pub(crate) fn equal(left: Expr, right: Expr) -> Self {
        match (left, right) {
            (Self::Const(left), Self::Const(right)) => Self::Const((left == right).into()),
            (left, right) => Self::Equal(Box::new([left, right])),
        }
    }

    pub(crate) fn mux(test: Expr, then: Expr, otherwise: Expr) -> Self {
        match test {
            Self::Const(word) if word.any() => then,
            Self::Const(_) => otherwise,
            _ if then == otherwise => then,
            test => Self::Mux(Box::new([test, then, otherwise])),
        }
    }
}

#[test]
fn a_choice_between_two_shifts_of_one_signal_keeps_its_multiplexer() {
    let bits = |signal, width| Expr::Ref { signal, offset: 0, width };
    let shifted = |by| Expr::concat([Expr::zeros(by), bits(0, 4), Expr::zeros(4 - by)]);
    assert!(matches!(Expr::mux(bits(1, 1), shifted(1), shifted(2)), Expr::Mux(_)));
    assert_eq!(Expr::mux(bits(1, 1), shifted(1), shifted(1)), shifted(1));
}
