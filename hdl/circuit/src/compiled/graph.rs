//! Operations on 64-bit words, built with constants folded and duplicates shared.

use rustc_hash::FxHashMap;

/// The index of the [`Node`] that computes it.
pub(super) type Value = usize;

pub(super) const ZERO: Value = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Binary {
    And,
    Or,
    Xor,
    Add,
    ShiftLeft,
    ShiftRight,
    Equal,
    Less,
}

impl Binary {
    #[inline]
    pub(super) fn apply(self, left: u64, right: u64) -> u64 {
        match self {
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::Add => left.wrapping_add(right),
            Self::ShiftLeft => left << (right % 64),
            Self::ShiftRight => left >> (right % 64),
            Self::Equal => (left == right).into(),
            Self::Less => (left < right).into(),
        }
    }
}

/// Consecutive words. An index is ANDed with `mask`, so none can reach outside.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Array {
    /// It is among the constant tables, and not in a machine's memory.
    pub(super) is_table: bool,
    pub(super) first: usize,
    pub(super) mask: usize,
}

impl Array {
    pub(super) fn word(first: usize) -> Self {
        Self { is_table: false, first, mask: 0 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Constant(u64),
    /// A word of memory as it was before the clock edge. Each use reads it afresh.
    Read(usize),
    Row(Array, Value),
    /// Pins a [`Node::Read`] to one moment.
    Copy(Value),
    Parity(Value),
    Binary(Binary, Value, Value),
    Select(Value, Value, Value),
}

impl Node {
    pub(super) fn operands(self) -> impl Iterator<Item = Value> {
        let (values, count) = match self {
            Self::Constant(_) | Self::Read(_) => ([0; 3], 0),
            Self::Row(_, a) | Self::Copy(a) | Self::Parity(a) => ([a, 0, 0], 1),
            Self::Binary(_, a, b) => ([a, b, 0], 2),
            Self::Select(a, b, c) => ([a, b, c], 3),
        };
        values.into_iter().take(count)
    }

    /// It takes no step of its own.
    pub(super) fn is_leaf(self) -> bool {
        matches!(self, Self::Constant(_) | Self::Read(_))
    }
}

/// Every node comes after those that it reads.
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) tables: Vec<u64>,
    /// The bits of each node that can ever be 1, which shows a needless mask.
    pub(super) possible: Vec<u64>,
    known: FxHashMap<Node, Value>,
    known_tables: FxHashMap<Vec<u64>, Array>,
}

/// The lowest `width` bits, or all of them.
pub(super) fn low_bits(width: usize) -> u64 {
    if width >= 64 { u64::MAX } else { (1 << width) - 1 }
}

impl Graph {
    pub(super) fn new() -> Self {
        Self {
            nodes: vec![Node::Constant(0)],
            tables: Vec::new(),
            possible: vec![0],
            known: FxHashMap::default(),
            known_tables: FxHashMap::default(),
        }
    }

    pub(super) fn node(&mut self, node: Node, possible: u64) -> Value {
        if possible == 0 {
            return ZERO;
        }
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.possible.push(possible);
            self.nodes.len() - 1
        })
    }

    pub(super) fn constant(&mut self, value: u64) -> Value {
        self.node(Node::Constant(value), value)
    }

    pub(super) fn as_constant(&self, value: Value) -> Option<u64> {
        if let Node::Constant(constant) = self.nodes[value] { Some(constant) } else { None }
    }

    /// The other operand and the constant, if `value` is `op` with a constant.
    pub(super) fn as_step(&self, op: Binary, value: Value) -> Option<(Value, u64)> {
        let Node::Binary(found, left, right) = self.nodes[value] else { return None };
        self.as_constant(right).filter(|_| found == op).map(|constant| (left, constant))
    }

    /// `value` as `(source >> places) & mask`.
    fn as_field(&self, value: Value) -> (Value, u64, u64) {
        let (shifted, mask) = self.as_step(Binary::And, value).unwrap_or((value, u64::MAX));
        let (source, places) = self.as_step(Binary::ShiftRight, shifted).unwrap_or((shifted, 0));
        (source, places, mask & self.possible[shifted])
    }

    /// `(value >> places) & mask`. A field of a field comes straight from their source.
    pub(super) fn field(&mut self, value: Value, places: u64, mask: u64) -> Value {
        if let Some((part, places, mask)) = self.part_with_field(value, places, mask) {
            return self.field(part, places, mask);
        }
        let (source, inner, inner_mask) = self.as_field(value);
        let mask = mask & inner_mask >> places;
        if mask == 0 {
            return ZERO;
        }
        let shifted = self.with_constant(Binary::ShiftRight, source, inner + places);
        self.with_constant(Binary::And, shifted, mask)
    }

    pub(super) fn binary(&mut self, op: Binary, left: Value, right: Value) -> Value {
        use Binary::*;
        let (a, b) = (self.possible[left], self.possible[right]);
        let possible = match (op, self.as_constant(left), self.as_constant(right)) {
            (_, Some(left), Some(right)) => return self.constant(op.apply(left, right)),
            (And | Or | Xor | Add | Equal, Some(_), None) => return self.binary(op, right, left),
            (Or | Xor | Add | ShiftLeft | ShiftRight, _, Some(0)) => return left,
            (And, _, Some(mask)) if a & !mask == 0 => return left,
            (And, ..) => a & b,
            (Or | Xor, ..) => a | b,
            (ShiftLeft | ShiftRight, _, Some(places)) => op.apply(a, places),
            (Equal | Less, ..) => 1,
            (Add | ShiftLeft | ShiftRight, ..) => u64::MAX,
        };
        let rewritten = self.rewritten(op, left, right);
        rewritten.unwrap_or_else(|| self.node(Node::Binary(op, left, right), possible))
    }

    pub(super) fn with_constant(&mut self, op: Binary, left: Value, right: u64) -> Value {
        let right = self.constant(right);
        self.binary(op, left, right)
    }

    /// To the left, or to the right if `places` is negative.
    pub(super) fn shift(&mut self, value: Value, places: isize) -> Value {
        let op = if places < 0 { Binary::ShiftRight } else { Binary::ShiftLeft };
        self.with_constant(op, value, places.unsigned_abs() as u64)
    }

    /// `then` unless `test` is zero.
    pub(super) fn select(&mut self, test: Value, then: Value, otherwise: Value) -> Value {
        match self.as_constant(test) {
            Some(0) => return otherwise,
            Some(_) => return then,
            None if then == otherwise => return then,
            None => {}
        }
        if let Some((bit, 1)) = self.as_step(Binary::Xor, test).filter(|_| self.possible[test] == 1)
        {
            return self.select(bit, otherwise, then);
        }
        // One mask after the choice does for two before it.
        let masked = [then, otherwise].map(|it| self.as_step(Binary::And, it));
        if let Some((_, mask)) = masked[0].or(masked[1]) {
            let unmasked = |value: Value, masked: Option<(Value, u64)>| match masked {
                Some((inner, own)) if own == mask => Some(inner),
                _ => (self.possible[value] & !mask == 0).then_some(value),
            };
            if let Some((a, b)) = unmasked(then, masked[0]).zip(unmasked(otherwise, masked[1])) {
                let chosen = self.select(test, a, b);
                return self.with_constant(Binary::And, chosen, mask);
            }
        }
        // A bit can be tested where it lies.
        let (source, places, mask) = self.as_field(test);
        let test = self.with_constant(Binary::And, source, mask << places);
        self.node(
            Node::Select(test, then, otherwise),
            self.possible[then] | self.possible[otherwise],
        )
    }

    /// `entries[index % entries.len()]`, for a length that is a power of two.
    pub(super) fn look_up(&mut self, entries: &[u64], index: Value) -> Value {
        if let Some(index) = self.as_constant(index).or((entries.len() == 1).then_some(0)) {
            return self.constant(entries[index as usize % entries.len()]);
        }
        let table = self.known_tables.get(entries).copied().unwrap_or_else(|| {
            let table = Array { is_table: true, first: self.tables.len(), mask: entries.len() - 1 };
            self.tables.extend(entries);
            self.known_tables.insert(entries.to_vec(), table);
            table
        });
        self.node(Node::Row(table, index), entries.iter().fold(0, |all, entry| all | entry))
    }

    /// The same value, safe to use after the memory that it came from has changed.
    pub(super) fn pinned(&mut self, value: Value) -> Value {
        match self.nodes[value] {
            Node::Read(_) => self.node(Node::Copy(value), self.possible[value]),
            _ => value,
        }
    }
}
