use num_bigint::BigUint;
use num_traits::{One, Zero};

/// C(n, k).
pub(crate) fn binomial(n: &BigUint, k: usize) -> BigUint {
    if *n < BigUint::from(k) {
        return BigUint::zero();
    }
    (0..k).fold(BigUint::one(), |product, i| product * (n - i) / (i + 1))
}

/// The `count` factors n, n - 1, …; `count` must not exceed n.
pub(crate) fn falling_factors(n: &BigUint, count: usize) -> impl Iterator<Item = BigUint> {
    (0..count).map(move |i| n - i)
}
