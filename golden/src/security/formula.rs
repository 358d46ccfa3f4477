//! P_S from the weights of codewords.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Probability;
use crate::combinatorics::{binomial, falling_factors};
use crate::scheme::Selection;

pub(super) fn reed_muller(m: usize, degree: usize, l: usize, rule: Selection) -> Probability {
    let steps = 1usize << degree;
    match rule {
        Selection::Independent => Probability::new(steps - 1, steps).pow(l),
        Selection::Subset => {
            let weights = (1..=steps / 2).map(|step| BigUint::from(step) << (m - degree));
            likeliest_overlap(&(BigUint::from(1u8) << m), weights, l)
        }
    }
}

/// P_S for nonzero weights from `min` to `max`. Under `independent` it is exact if both occur.
/// Under `subset` it is an upper bound, as guessing a tag difference includes guessing its weight.
pub(super) fn from_weights(
    n: usize,
    (min, max): (usize, usize),
    l: usize,
    rule: Selection,
) -> Probability {
    match rule {
        Selection::Independent => Probability::new(max.max(n - min), n).pow(l),
        Selection::Subset => likeliest_overlap(&n.into(), (min..=max).map(BigUint::from), l),
    }
}

/// The maximum of C(w, t)·C(n - w, l - t) / C(n, l) over t and the given weights w.
fn likeliest_overlap(n: &BigUint, weights: impl Iterator<Item = BigUint>, l: usize) -> Probability {
    let float = |value: &BigUint| value.to_f64().unwrap_or(f64::NAN);
    let estimated: Vec<(f64, BigUint, usize)> = weights
        .map(|w| {
            // The mode of the hypergeometric distribution.
            let t = ((&w + 1u8) * (l + 1) / (n + 2u8)).to_usize().unwrap_or(l);
            (estimate(float(n), float(&w), l, t), w, t)
        })
        .collect();
    // Estimates are good to 1e-12, and only rule out the weights that cannot be the maximum.
    let threshold = estimated.iter().map(|entry| entry.0).fold(0.0, f64::max) * (1.0 - 1e-9);
    let exact = |(_, w, t): &(f64, BigUint, usize)| {
        let zeros = n - w;
        let factors = falling_factors(w, *t).chain(falling_factors(&zeros, l - t));
        let arrangements = binomial(&l.into(), *t);
        Probability::from_factors(factors.chain([arrangements]), falling_factors(n, l).product())
    };
    let candidates = estimated.iter().filter(|entry| entry.0 >= threshold);
    candidates.map(exact).max().expect("every code has a nonzero weight")
}

fn estimate(n: f64, w: f64, l: usize, t: usize) -> f64 {
    let ones = (0..t).map(|i| (w - i as f64) / (n - i as f64) * (l - i) as f64 / (i + 1) as f64);
    let zeros = (0..l - t).map(|i| (n - w - i as f64) / (n - (t + i) as f64));
    ones.chain(zeros).product()
}
