use std::fmt;
use std::str::FromStr;

use rmauth_constraints::Part;
use rmauth_golden::{FrameScheme, FrameSpec, KeySource, Keying};
use rmauth_hdl::Role;

/// What a word core has to achieve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Goal {
    /// M.
    pub source_bits: usize,
    /// The most that P_S may be.
    pub max_forgery: ForgeryBound,
    /// The device that it must fit.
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

/// What a frame core has to achieve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FrameGoal {
    /// The least Mb/s of payload.
    pub mbps: f64,
    /// The device that it must fit.
    pub part: Part,
    /// Tagger or verifier.
    pub role: Role,
    /// Whether a verifier does without a buffer.
    pub cut_through: bool,
    /// Pads or Grain alone, unless `key_source` is set.
    pub keying: Option<Keying>,
    /// By default, any.
    pub key_source: Option<KeySource>,
    /// Whether payloads are Ethernet frames.
    pub ethernet: bool,
    /// A forger's greatest chance in one attempt; by default that of the usual tag.
    pub max_forgery: Option<ForgeryBound>,
    /// The longest payload; by default the usual one.
    pub max_bytes: Option<usize>,
    /// The payloads with which the rate must hold; by default the longest.
    pub payload_bytes: Option<usize>,
}

impl FrameGoal {
    /// The goal with these fields, and defaults for the others.
    pub fn new(mbps: f64, part: Part, role: Role) -> Self {
        Self {
            mbps,
            part,
            role,
            cut_through: false,
            keying: None,
            key_source: None,
            ethernet: false,
            max_forgery: None,
            max_bytes: None,
            payload_bytes: None,
        }
    }

    /// The length of the payloads with which the rate must hold.
    pub fn payload_bytes(&self) -> usize {
        let usual = FrameSpec::from(KeySource::Pads);
        let longest = || usual.build().as_ref().map_or(0, FrameScheme::max_bytes);
        self.payload_bytes.or(self.max_bytes).unwrap_or_else(longest)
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
