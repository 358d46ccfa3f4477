//! Cheaper forms of what hardware descriptions are full of: fields, masks, and choices made of gates.

use super::graph::{Binary, Graph, Node, Value, ZERO};

impl Graph {
    /// `left op right` in fewer steps, if there is a way. A constant is on the right.
    pub(super) fn rewritten(&mut self, op: Binary, left: Value, right: Value) -> Option<Value> {
        if !matches!(op, Binary::And | Binary::Or | Binary::Xor) {
            return None;
        }
        if let Some(outer) = self.as_constant(right) {
            return self.with_constants_joined(op, left, outer);
        }
        let choice = |graph: &mut Self, a, b| match op {
            Binary::And => graph.gated(a, b),
            _ => graph.merged(a, b),
        };
        choice(self, left, right)
            .or_else(|| choice(self, right, left))
            .or_else(|| self.masked_once(op, left, right))
    }

    /// `(a op x) op y` is `a op (x op y)`, and a choice of two constants stays one.
    fn with_constants_joined(&mut self, op: Binary, left: Value, outer: u64) -> Option<Value> {
        if let Some((value, inner)) = self.as_step(op, left) {
            return Some(self.with_constant(op, value, op.apply(inner, outer)));
        }
        let (test, constants) = self.as_choice_of_constants(left)?;
        let [then, otherwise] = constants.map(|it| self.constant(op.apply(it, outer)));
        Some(self.select(test, then, otherwise))
    }

    /// `(a & m) op (b & m)` is `(a op b) & m`.
    fn masked_once(&mut self, op: Binary, left: Value, right: Value) -> Option<Value> {
        let (a, mask) = self.as_step(Binary::And, left)?;
        let (b, _) = self.as_step(Binary::And, right).filter(|(_, other)| *other == mask)?;
        let unmasked = self.binary(op, a, b);
        Some(self.with_constant(Binary::And, unmasked, mask))
    }

    /// An AND with a bit that is spread over a word chooses between the value and zero.
    fn gated(&mut self, gate: Value, value: Value) -> Option<Value> {
        let (test, masks) = self.as_choice_of_constants(gate).filter(|(_, it)| it.contains(&0))?;
        let [then, otherwise] = masks.map(|mask| self.with_constant(Binary::And, value, mask));
        Some(self.select(test, then, otherwise))
    }

    /// `(test ? a : 0) | (test ? 0 : b)` is `test ? a : b`.
    fn merged(&mut self, left: Value, right: Value) -> Option<Value> {
        let ([test, a, ZERO], [same, ZERO, b]) = (self.as_choice(left)?, self.as_choice(right)?)
        else {
            return None;
        };
        let (a, b) = (test == same).then_some((a, b))?;
        let [a, b] = [(a, left), (b, right)]
            .map(|(arm, whole)| self.with_constant(Binary::And, arm, self.possible[whole]));
        Some(self.select(test, a, b))
    }

    /// A choice, whether or not a mask follows it.
    fn as_choice(&self, value: Value) -> Option<[Value; 3]> {
        let unmasked = self.as_step(Binary::And, value).map_or(value, |(it, _)| it);
        let Node::Select(test, then, otherwise) = self.nodes[unmasked] else { return None };
        Some([test, then, otherwise])
    }

    fn as_choice_of_constants(&self, value: Value) -> Option<(Value, [u64; 2])> {
        let Node::Select(test, then, otherwise) = self.nodes[value] else { return None };
        Some((test, [self.as_constant(then)?, self.as_constant(otherwise)?]))
    }

    /// The part of a concatenation that holds all of a field, and where the field is in it.
    pub(super) fn part_with_field(
        &self,
        value: Value,
        places: u64,
        mask: u64,
    ) -> Option<(Value, u64, u64)> {
        let is_outside = |part: Value| self.possible[part] >> places & mask == 0;
        match self.nodes[value] {
            Node::Binary(Binary::Xor | Binary::Or, a, b) if is_outside(a) => {
                Some((b, places, mask))
            }
            Node::Binary(Binary::Xor | Binary::Or, a, b) if is_outside(b) => {
                Some((a, places, mask))
            }
            _ => {
                let (part, shift) = self.as_step(Binary::ShiftLeft, value)?;
                Some((part, places.checked_sub(shift)?, mask & u64::MAX >> places))
            }
        }
    }
}
