use std::fmt;
use std::str::FromStr;

use rmauth_constraints::Part;
use rmauth_hdl::Role;

/// What a design has to achieve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Goal {
    /// M.
    pub source_bits: usize,
    /// The most that P_S may be.
    pub max_forgery: ForgeryBound,
    /// The iCE40 that it must fit.
    pub part: Part,
    /// Tagger or verifier.
    pub role: Role,
}

impl Goal {
    /// The goal with these fields.
    pub fn new(source_bits: usize, max_forgery: ForgeryBound, part: Part, role: Role) -> Self {
        Self { source_bits, max_forgery, part, role }
    }
}

/// A probability between 0 and 1, read from `2^-32`, `1e-9` or `1/1000`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ForgeryBound(f64);

impl ForgeryBound {
    /// The base-2 logarithm.
    pub fn log2(self) -> f64 {
        self.0
    }
}

impl FromStr for ForgeryBound {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.replace([' ', '_', '(', ')', '{', '}'], "").replace('−', "-");
        let number = |text: &str| text.parse().unwrap_or(f64::NAN);
        let log2 = if let Some((base, exponent)) = text.split_once('^').or(text.split_once("**")) {
            number(base).log2() * number(exponent)
        } else if let Some((top, bottom)) = text.split_once('/') {
            number(top).log2() - number(bottom).log2()
        } else {
            number(&text).log2()
        };
        if log2.is_finite() && log2 < 0.0 {
            return Ok(Self(log2));
        }
        Err("write a probability above 0 and below 1, such as 2^-32, 1e-9 or 1/1000")
    }
}

impl fmt::Display for ForgeryBound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = if self.0.fract() == 0.0 { 0 } else { 2 };
        write!(f, "2^{:.decimals$}", self.0)
    }
}
