use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::probability::Probability;

/// P_S, and how it is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Substitution {
    /// Exact, by the closed form for Reed-Muller codes.
    Formula(Probability),
    /// Exact, by a count over all codewords.
    Count(Probability),
    /// At most this, given the code's counted or stated least and greatest weight.
    UpperBound(Probability),
    /// The code is too large to count, and no weights were stated.
    Unknown,
}

impl Substitution {
    /// The exact value or the upper bound.
    pub fn probability(&self) -> Option<&Probability> {
        match self {
            Self::Formula(p) | Self::Count(p) | Self::UpperBound(p) => Some(p),
            Self::Unknown => None,
        }
    }

    /// The base-2 logarithm of the exact value or the upper bound.
    pub fn log2(&self) -> Option<f64> {
        self.probability().map(Probability::log2)
    }

    /// `formula`, `count`, `bound` or `unknown`.
    pub fn method(&self) -> &'static str {
        match self {
            Self::Formula(_) => "formula",
            Self::Count(_) => "count",
            Self::UpperBound(_) => "bound",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Substitution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Formula(p) | Self::Count(p) => p.fmt(f),
            Self::UpperBound(p) => f.pad(&format!("at most {p}")),
            Self::Unknown => f.pad("unknown"),
        }
    }
}

impl Serialize for Substitution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        if let Self::UpperBound(p) = self {
            object.serialize_entry("exact", &None::<String>)?;
            object.serialize_entry("at_most", &p.fraction())?;
        } else {
            object.serialize_entry("exact", &self.probability().map(Probability::fraction))?;
        }
        object.serialize_entry("log2", &self.log2())?;
        object.serialize_entry("method", self.method())?;
        object.end()
    }
}
