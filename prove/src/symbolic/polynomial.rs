//! Decides whether formulas add up to zero, by multiplying them out over GF(2).

use super::{Formulas, Value};
use crate::circuit::Node;

/// Up to four unknowns of 32 bits each, the newest on top. No definition here has a higher degree.
type Monomial = u128;

const ONE: Monomial = 0;
const TOP: u32 = 96;
const MAX_PRODUCT: usize = 1 << 12;
/// So many products may lie within each other, and so many names be looked up in one sum.
const MAX_DEPTH: usize = 6;

/// Sums under way. Each lies on top of the one that needs it, so that none is allocated.
struct Expansion<'a> {
    nodes: &'a [Node],
    monomials: Vec<Monomial>,
    /// The gates that are yet to be opened, in order.
    open: Vec<usize>,
}

impl Formulas {
    /// `false` also where that cannot be shown.
    pub(super) fn cancel(&self, values: &[Value]) -> bool {
        self.remainder(values).is_some_and(|rest| rest.is_empty())
    }

    /// The sum, with the newest name replaced by its meaning for as long as that may help.
    fn remainder(&self, values: &[Value]) -> Option<Vec<Monomial>> {
        let (monomials, open) = (Vec::with_capacity(128), Vec::with_capacity(32));
        let mut sum = Expansion { nodes: &self.nodes, monomials, open };
        sum.expand(values, 0)?;
        for _ in 0..MAX_DEPTH {
            let Some(newest) = sum.monomials.last().map(|last| last >> TOP) else { break };
            let holders = sum.monomials.partition_point(|monomial| monomial >> TOP < newest);
            sum.monomials[holders..].iter_mut().for_each(|monomial| *monomial <<= 32);
            let meaning = sum.expand(&[*self.meanings.get(&(newest as usize))?], 0)?;
            sum.multiply(holders, meaning)?;
            sum.reduce(0);
        }
        Some(sum.monomials)
    }
}

impl Expansion<'_> {
    /// Puts the sum of `values` on top, reduced, and says where it starts.
    fn expand(&mut self, values: &[Value], depth: usize) -> Option<usize> {
        let (start, floor) = (self.monomials.len(), self.open.len());
        values.iter().for_each(|&value| self.add(value, floor));
        // Taken from the newest down, so that what occurs twice cancels before it is opened.
        while self.open.len() > floor {
            match self.nodes[self.open.pop()?] {
                Node::Xor(a, b) => [a, b].into_iter().for_each(|it| self.add(it, floor)),
                Node::And(a, b) if depth < MAX_DEPTH => {
                    let (a, b) = (self.expand(&[a], depth + 1)?, self.expand(&[b], depth + 1)?);
                    self.multiply(a, b)?;
                }
                _ => return None,
            }
        }
        self.reduce(start);
        Some(start)
    }

    fn add(&mut self, value: Value, floor: usize) {
        self.monomials.extend(value.is_inverted().then_some(ONE));
        match self.nodes[value.node()] {
            Node::Zero => {}
            Node::Free => self.monomials.push((value.node() as Monomial) << TOP),
            _ => match self.open[floor..].binary_search(&value.node()) {
                Ok(twin) => _ = self.open.remove(floor + twin),
                Err(place) => self.open.insert(floor + place, value.node()),
            },
        }
    }

    /// Replaces the two sums on top, which start at `a` and at `b`, with their product.
    fn multiply(&mut self, a: usize, b: usize) -> Option<()> {
        let end = self.monomials.len();
        if (b - a) * (end - b) > MAX_PRODUCT {
            return None;
        }
        for left in a..b {
            for right in b..end {
                self.monomials.push(product(self.monomials[left], self.monomials[right])?);
            }
        }
        self.monomials.drain(a..end);
        Some(())
    }

    /// Sorts the sum on top, and drops its pairs.
    fn reduce(&mut self, start: usize) {
        self.monomials[start..].sort_unstable();
        let mut end = start;
        for place in start..self.monomials.len() {
            if end > start && self.monomials[end - 1] == self.monomials[place] {
                end -= 1;
            } else {
                self.monomials[end] = self.monomials[place];
                end += 1;
            }
        }
        self.monomials.truncate(end);
    }
}

fn product(mut a: Monomial, mut b: Monomial) -> Option<Monomial> {
    let mut product = ONE;
    for place in [TOP, 64, 32, 0] {
        let newest = a.max(b) >> TOP;
        product |= newest << place;
        [a, b] = [a, b].map(|it| if it >> TOP == newest { it << 32 } else { it });
        if a | b == ONE {
            return Some(product);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With six unknowns, 64 samples can be the whole truth table.
    #[test]
    fn a_sum_cancels_only_if_its_truth_table_is_zero() {
        let (mut random, mut cancelled) = (oorandom::Rand32::new(1), 0);
        for _ in 0..300 {
            let mut formulas = Formulas::new(None);
            let column = |bit: usize| (0..64u64).fold(0, |all, row| all | (row >> bit & 1) << row);
            let mut values: Vec<_> =
                (0..6).map(|bit| formulas.add(Node::Free, column(bit))).collect();
            for step in 0..30 {
                let [a, b] = [(); 2].map(|()| {
                    let pick = random.rand_range(0..2 * values.len() as u32) as usize;
                    values[pick / 2].invert_if(pick % 2 == 1)
                });
                let value = if step % 3 == 0 { formulas.and(a, b) } else { formulas.xor(a, b) };
                values.push(if step % 7 == 0 { formulas.name(value) } else { value });
            }
            for (&a, &b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
                if a != b && formulas.cancel(&[a, b]) {
                    assert_eq!(formulas.samples(a), formulas.samples(b));
                    cancelled += 1;
                }
            }
        }
        assert!(cancelled > 100, "{cancelled}");
    }
}
