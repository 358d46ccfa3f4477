//! Values of any width, as 64-bit limbs from the least significant up. Spare bits are zero.

use super::graph::{Binary, Graph, Node, Value, ZERO, low_bits};
use crate::Word;
use crate::ir::Op;

pub(super) type Limbs = Vec<Value>;

/// The bits in use in each limb of a value.
pub(super) fn masks(width: usize) -> impl Iterator<Item = u64> {
    (0..width).step_by(64).map(move |low| low_bits(width - low))
}

fn digits(word: &Word) -> impl Iterator<Item = u64> {
    word.value().iter_u64_digits().chain(std::iter::repeat(0))
}

impl From<Op> for Binary {
    fn from(op: Op) -> Self {
        match op {
            Op::And => Self::And,
            Op::Or => Self::Or,
            Op::Xor => Self::Xor,
        }
    }
}

impl Graph {
    pub(super) fn literal(&mut self, word: &Word) -> Limbs {
        digits(word).take(word.bits().div_ceil(64)).map(|digit| self.constant(digit)).collect()
    }

    pub(super) fn slice(&mut self, limbs: &[Value], offset: usize, width: usize) -> Limbs {
        let (first, places) = (offset / 64, (offset % 64) as isize);
        let limb = |(index, mask): (usize, u64)| {
            if mask.leading_zeros() as isize >= places {
                return self.field(limbs[index], places as u64, mask);
            }
            let low = self.shift(limbs[index], -places);
            let high = self.shift(limbs[index + 1], 64 - places);
            let limb = self.binary(Binary::Or, low, high);
            self.with_constant(Binary::And, limb, mask)
        };
        (first..).zip(masks(width)).map(limb).collect()
    }

    pub(super) fn invert(&mut self, limbs: &[Value], width: usize) -> Limbs {
        let flip = |(&limb, mask)| self.with_constant(Binary::Xor, limb, mask);
        limbs.iter().zip(masks(width)).map(flip).collect()
    }

    pub(super) fn bitwise(&mut self, op: Op, left: &[Value], right: &[Value]) -> Limbs {
        left.iter().zip(right).map(|(&a, &b)| self.binary(op.into(), a, b)).collect()
    }

    fn fold(&mut self, op: Binary, limbs: &[Value]) -> Value {
        limbs.iter().fold(ZERO, |all, &limb| self.binary(op, all, limb))
    }

    fn is_zero(&mut self, limbs: &[Value]) -> Value {
        let any = self.fold(Binary::Or, limbs);
        self.binary(Binary::Equal, any, ZERO)
    }

    pub(super) fn reduce(&mut self, op: Op, limbs: &[Value], width: usize) -> Value {
        match op {
            Op::And => {
                let inverse = self.invert(limbs, width);
                self.is_zero(&inverse)
            }
            Op::Or => {
                let any = self.fold(Binary::Or, limbs);
                self.binary(Binary::Less, ZERO, any)
            }
            Op::Xor => {
                let sum = self.fold(Binary::Xor, limbs);
                self.node(Node::Parity(sum), 1)
            }
        }
    }

    pub(super) fn add(&mut self, left: &[Value], right: &[Value], width: usize) -> Limbs {
        let mut carry = ZERO;
        let limb = |((&a, &b), mask)| {
            let partial = self.binary(Binary::Add, a, b);
            let sum = self.binary(Binary::Add, partial, carry);
            let wraps =
                [(partial, a), (sum, partial)].map(|it| self.binary(Binary::Less, it.0, it.1));
            carry = self.fold(Binary::Or, &wraps);
            self.with_constant(Binary::And, sum, mask)
        };
        left.iter().zip(right).zip(masks(width)).map(limb).collect()
    }

    pub(super) fn equal(&mut self, left: &[Value], right: &[Value]) -> Value {
        if let (&[a], &[b]) = (left, right) {
            return self.binary(Binary::Equal, a, b);
        }
        let differences = self.bitwise(Op::Xor, left, right);
        self.is_zero(&differences)
    }

    pub(super) fn less(&mut self, left: &[Value], right: &[Value]) -> Value {
        left.iter().zip(right).fold(ZERO, |below, (&a, &b)| {
            let [less, tie] = [Binary::Less, Binary::Equal].map(|op| self.binary(op, a, b));
            let tie = self.binary(Binary::And, tie, below);
            self.binary(Binary::Or, less, tie)
        })
    }

    /// One bit of a constant, or zero past its end.
    pub(super) fn bit_of(&mut self, table: &Word, index: &[Value]) -> Value {
        let length = table.bits().div_ceil(64).next_power_of_two();
        let (&low, high) = index.split_first().unwrap_or((&ZERO, &[]));
        let row = self.shift(low, -6);
        let digit = self.look_up(&digits(table).take(length).collect::<Vec<_>>(), row);
        let shifted = self.binary(Binary::ShiftRight, digit, low);
        let excess = self.with_constant(Binary::And, row, !(length as u64 - 1));
        let is_inside = self.is_zero(&[&[excess], high].concat());
        self.binary(Binary::And, shifted, is_inside)
    }
}
