use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

/// C(n, k).
pub(crate) fn binomial(n: &BigUint, k: usize) -> BigUint {
    if *n < BigUint::from(k) {
        return BigUint::zero();
    }
    falling_factors(n, k).product::<BigUint>() / factorial(k)
}

pub(crate) fn factorial(k: usize) -> BigUint {
    (1..=k).product()
}

/// The k-th root of a positive value, rounded down. `BigUint::nth_root` starts from too rough a
/// guess when k is in the hundreds, and then takes hundreds of steps.
pub(crate) fn root(value: &BigUint, k: usize) -> BigUint {
    let shift = value.bits().saturating_sub(64);
    let log2 = ((value >> shift).to_f64().unwrap_or(f64::NAN).log2() + shift as f64) / k as f64;
    let scale = (log2 - 52.0).max(0.0).floor();
    // Newton's method must start above the root.
    let mut x = BigUint::from(((log2 - scale).exp2() * (1.0 + 1e-9)) as u64 + 1) << scale as u64;
    loop {
        let next = (&x * (k - 1) + value / x.pow(k as u32 - 1)) / k;
        if next >= x {
            return x;
        }
        x = next;
    }
}

/// The `count` factors n, n - 1, …; `count` must not exceed n.
pub(crate) fn falling_factors(n: &BigUint, count: usize) -> impl Iterator<Item = BigUint> {
    (0..count).map(move |i| n - i)
}
