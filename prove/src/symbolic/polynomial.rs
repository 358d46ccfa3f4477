//! Decides whether formulas add up to zero, by multiplying them out over GF(2).

use std::collections::BinaryHeap;

use super::{Formulas, Value};
use crate::circuit::Node;

/// Its unknowns, the newest first, and then zeros. No definition here has a higher degree.
type Monomial = [u32; 4];
/// Sorted, and with no monomial twice.
type Polynomial = Vec<Monomial>;

const ONE: Monomial = [0; 4];
const MAX_PRODUCT: usize = 1 << 12;
/// So many products may lie within each other, and so many names be looked up in one sum.
const MAX_DEPTH: usize = 6;

impl Formulas {
    /// `false` also where that cannot be shown.
    pub(super) fn cancel(&self, values: &[Value]) -> bool {
        self.remainder(values).is_some_and(|rest| rest.is_empty())
    }

    /// The sum, with the newest name replaced by its meaning for as long as that may help.
    fn remainder(&self, values: &[Value]) -> Option<Polynomial> {
        let mut sum = self.expand(values, 0)?;
        for _ in 0..MAX_DEPTH {
            let Some(&[newest, ..]) = sum.last() else { break };
            let meaning = self.expand(&[*self.meanings.get(&(newest as usize))?], 0)?;
            let holders = sum.split_off(sum.partition_point(|monomial| monomial[0] < newest));
            let others: Polynomial = holders.iter().map(|&[_, a, b, c]| [a, b, c, 0]).collect();
            sum = reduced([sum, multiply(&meaning, &others)?].concat());
        }
        Some(sum)
    }

    fn expand(&self, values: &[Value], depth: usize) -> Option<Polynomial> {
        let mut monomials = Vec::new();
        // Taken from the newest down, so that what occurs twice cancels before it is opened.
        let mut open: BinaryHeap<Value> = values.iter().copied().collect();
        while let Some(value) = open.pop() {
            monomials.extend(value.is_inverted().then_some(ONE));
            if let Some(twin) = open.peek().copied().filter(|twin| twin.node() == value.node()) {
                monomials.extend(twin.is_inverted().then_some(ONE));
                open.pop();
                continue;
            }
            match self.nodes[value.node()] {
                Node::Zero => {}
                Node::Free => monomials.push([value.node() as u32, 0, 0, 0]),
                Node::Xor(a, b) => open.extend([a, b]),
                Node::And(a, b) if depth < MAX_DEPTH => {
                    let (a, b) = (self.expand(&[a], depth + 1)?, self.expand(&[b], depth + 1)?);
                    monomials.extend(multiply(&a, &b)?);
                }
                _ => return None,
            }
        }
        Some(reduced(monomials))
    }
}

fn multiply(a: &[Monomial], b: &[Monomial]) -> Option<Vec<Monomial>> {
    let product = |(a, b): (&Monomial, &Monomial)| {
        let mut product = *a;
        for &unknown in b.iter().filter(|&&unknown| unknown != 0 && !a.contains(&unknown)) {
            *product.iter_mut().find(|place| **place == 0)? = unknown;
        }
        product.sort_unstable_by(|a, b| b.cmp(a));
        Some(product)
    };
    let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
    (a.len() * b.len() <= MAX_PRODUCT).then(|| pairs.map(product).collect())?
}

fn reduced(mut monomials: Vec<Monomial>) -> Polynomial {
    monomials.sort_unstable();
    monomials.chunk_by(Monomial::eq).filter(|it| it.len() % 2 == 1).map(|it| it[0]).collect()
}
