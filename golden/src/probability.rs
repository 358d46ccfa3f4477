use std::fmt;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// An exact, positive probability. `Display` is short; [`Probability::fraction`] is complete.
#[derive(Clone, PartialEq, Eq)]
pub struct Probability {
    // In lowest terms.
    numerator: BigUint,
    denominator: BigUint,
}

impl Probability {
    pub(crate) fn new(numerator: impl Into<BigUint>, denominator: impl Into<BigUint>) -> Self {
        Self::from_factors([numerator.into()], denominator.into())
    }

    /// Cancelling factor by factor avoids a GCD of two numbers of 100,000 bits.
    pub(crate) fn from_factors(
        factors: impl IntoIterator<Item = BigUint>,
        mut denominator: BigUint,
    ) -> Self {
        let mut numerator = BigUint::one();
        for factor in factors {
            let common = factor.gcd(&(&denominator % &factor));
            denominator /= &common;
            numerator *= factor / common;
        }
        Self { numerator, denominator }
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        let power = |base: &BigUint| base.pow(exponent as u32);
        Self { numerator: power(&self.numerator), denominator: power(&self.denominator) }
    }

    /// The fraction in lowest terms, such as `12/31`. It can run to thousands of digits.
    pub fn fraction(&self) -> String {
        format!("{}/{}", self.numerator, self.denominator)
    }

    /// The base-2 logarithm.
    pub fn log2(&self) -> f64 {
        let split = |value: &BigUint| {
            let shift = value.bits().saturating_sub(64);
            ((value >> shift).to_f64().unwrap_or(f64::NAN), shift as f64)
        };
        let (top, bottom) = (split(&self.numerator), split(&self.denominator));
        (top.0 / bottom.0).log2() + (top.1 - bottom.1)
    }
}

impl Ord for Probability {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Probability {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let log2 = self.log2();
        f.pad(&if self.numerator.is_one() && self.denominator.count_ones() == 1 {
            format!("2^{log2:.0}")
        } else if self.denominator.bits() <= 32 {
            format!("{} = 2^{log2:.2}", self.fraction())
        } else if log2 > -10.0 {
            format!("{:.4} = 2^{log2:.2}", log2.exp2())
        } else {
            format!("2^{log2:.2}")
        })
    }
}

impl fmt::Debug for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Probability {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Probability", 2)?;
        object.serialize_field("exact", &self.fraction())?;
        object.serialize_field("log2", &self.log2())?;
        object.end()
    }
}
