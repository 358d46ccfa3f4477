//! A `subset` key as a mask and as a rank.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::Key;
use crate::bits::Bits;
use crate::combinatorics::{binomial, factorial, root};
use crate::error::{Error, Result, excerpt};
use crate::scheme::{Scheme, Selection};

impl Scheme {
    /// The width of a key's rank, ⌈log2 C(n, l)⌉, under the `subset` rule.
    pub fn rank_bits(&self) -> Option<usize> {
        key_count(self).ok().map(|count| (count - 1u8).bits() as usize)
    }
}

impl Key {
    /// The key whose positions are the ones of an n-bit mask; position 0 is its top bit.
    pub fn from_mask(scheme: &Scheme, mask: &Bits) -> Result<Self> {
        let n = mask_bits(scheme)?;
        mask.check_width("mask", n)?;
        let chosen = (0..n).filter(|j| mask.bit(n - 1 - j));
        let positions = chosen.map(|j| Bits::from_u64(j as u64, scheme.code().position_bits()));
        Self::from_positions(scheme, positions.collect::<Result<_>>()?)
    }

    /// Reads a mask in any spelling that [`Bits::parse`] takes.
    pub fn parse_mask(scheme: &Scheme, text: &str) -> Result<Self> {
        Self::from_mask(scheme, &Bits::parse(text, mask_bits(scheme)?)?)
    }

    /// The key as an n-bit mask, for n up to 65,536.
    pub fn mask(&self) -> Result<Bits> {
        let n = mask_bits(self.scheme())?;
        let mut mask = Bits::zeros(n);
        for position in self.positions() {
            let i = n - 1 - position.words()[0] as usize;
            mask.words_mut()[i / 64] |= 1 << (i % 64);
        }
        Ok(mask)
    }

    /// The key of a rank, which is the sum of C(p_i, i) for i = 1 … l.
    pub fn from_rank(scheme: &Scheme, rank: &Bits) -> Result<Self> {
        let count = key_count(scheme)?;
        let mut rest = rank.to_number();
        if rest >= count {
            return Err(rank_out_of_range(&rest.to_string(), &count));
        }
        let mut positions = Vec::with_capacity(scheme.tag_bits());
        let mut above = scheme.code().exact_length();
        for i in (1..=scheme.tag_bits()).rev() {
            above = largest_with_binomial_at_most(&rest, i, &above);
            rest -= binomial(&above, i);
            positions.push(Bits::from_number(&above, scheme.code().position_bits()));
        }
        positions.reverse();
        Self::from_positions(scheme, positions)
    }

    /// Reads a decimal rank.
    pub fn parse_rank(scheme: &Scheme, text: &str) -> Result<Self> {
        let count = key_count(scheme)?;
        match Bits::parse_decimal(text, count.bits() as usize) {
            Err(Error::TooWide { .. }) => Err(rank_out_of_range(text, &count)),
            rank => Self::from_rank(scheme, &rank?),
        }
    }

    /// The key's rank, [`Scheme::rank_bits`] wide.
    pub fn rank(&self) -> Result<Bits> {
        let width = (key_count(self.scheme())? - 1u8).bits() as usize;
        let terms = self.positions().iter().zip(1..).map(|(p, i)| binomial(&p.to_number(), i));
        Ok(Bits::from_number(&terms.sum(), width))
    }
}

fn require_subset(scheme: &Scheme) -> Result<()> {
    match scheme.selection() {
        Selection::Subset => Ok(()),
        Selection::Independent => Err(Error::Conflict(
            "masks and ranks spell only subset keys: an independent key is a list of positions",
        )),
    }
}

fn mask_bits(scheme: &Scheme) -> Result<usize> {
    require_subset(scheme)?;
    scheme.code().short_length("a mask")
}

fn key_count(scheme: &Scheme) -> Result<BigUint> {
    require_subset(scheme)?;
    Ok(binomial(&scheme.code().exact_length(), scheme.tag_bits()))
}

fn rank_out_of_range(rank: &str, count: &BigUint) -> Error {
    Error::RankRange { rank: excerpt(rank), last: excerpt(&(count - 1u8).to_string()) }
}

/// The largest p below `above` with C(p, k) <= `limit`.
fn largest_with_binomial_at_most(limit: &BigUint, k: usize, above: &BigUint) -> BigUint {
    if limit.is_zero() {
        return BigUint::from(k - 1);
    }
    // k!·C(p, k) is a product of k factors around p - (k - 1)/2 and at most that to the power k,
    // so the k-th root gives a start that is never too high, and exact to a step when p >> k².
    let mut p = (root(&(limit * factorial(k)), k) + (k - 1) / 2).max(BigUint::from(k));
    let mut value = binomial(&p, k);
    loop {
        let next = &p + BigUint::one();
        value = value * &next / (&next - k);
        if value > *limit || next >= *above {
            return p;
        }
        p = next;
    }
}
