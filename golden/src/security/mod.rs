mod advice;
mod authentication_matrix;
mod curve;
mod formula;
mod probability;
mod subsequences;
mod weights;

use std::fmt;

use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use crate::bits::Bits;
use crate::code::{Code, Structure};
use crate::combinatorics::binomial;
use crate::error::{Error, Result};
use crate::scheme::{Scheme, Selection};
pub use authentication_matrix::AuthenticationMatrix;
pub use probability::Probability;

/// A forger's best chances in one attempt, given a uniform key and fresh, uniform pads.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Security {
    /// P_I: having seen no message under the pad.
    #[serde(rename = "p_impersonation")]
    pub impersonation: Probability,
    /// P_S: having seen one.
    #[serde(rename = "p_substitution")]
    pub substitution: Substitution,
}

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

/// How much counting to do. Work is limited, not time, so that results repeat on any machine.
#[derive(Clone, Copy)]
struct Effort {
    weight_rows: usize,
    subsequence_steps: u64,
}

const QUICK: Effort = Effort { weight_rows: 28, subsequence_steps: 1 << 28 };
const THOROUGH: Effort = Effort { weight_rows: 34, subsequence_steps: 1 << 35 };
const COUNTING: &str = "a count over all codewords";

type Progress<'a> = &'a mut dyn FnMut(u64, u64);

pub(crate) fn quick(scheme: &Scheme) -> Security {
    with_substitution(scheme, best_known(scheme, QUICK, &mut |_, _| ()))
}

pub(crate) fn thorough(scheme: &Scheme, progress: Progress) -> Security {
    with_substitution(scheme, best_known(scheme, THOROUGH, progress))
}

pub(crate) fn counted(scheme: &Scheme, progress: Progress) -> Result<Security> {
    Ok(with_substitution(scheme, Substitution::Count(count(scheme, THOROUGH, progress)?)))
}

fn with_substitution(scheme: &Scheme, substitution: Substitution) -> Security {
    Security { impersonation: Probability::new(1u8, 2u8).pow(scheme.tag_bits()), substitution }
}

fn best_known(scheme: &Scheme, effort: Effort, progress: Progress) -> Substitution {
    let (code, l, rule) = (scheme.code(), scheme.tag_bits(), scheme.selection());
    let n = match code.structure() {
        Structure::ReedMuller { m, degree, .. } => {
            return Substitution::Formula(formula::reed_muller(m, degree, l, rule));
        }
        Structure::Matrix(rows) => rows[0].width(),
    };
    if let Ok(exact) = count(scheme, effort, progress) {
        return Substitution::Count(exact);
    }
    match weight_range(code, effort, progress).ok().or(code.stated_weights()) {
        Some(weights) => Substitution::UpperBound(formula::from_weights(n, weights, l, rule)),
        None => Substitution::Unknown,
    }
}

fn count(scheme: &Scheme, effort: Effort, progress: Progress) -> Result<Probability> {
    let (code, l) = (scheme.code(), scheme.tag_bits());
    let (n, rows) = (code.short_length(COUNTING)?, code.source_bits());
    if scheme.selection() == Selection::Independent {
        let weights = weight_range(code, effort, progress)?;
        return Ok(formula::from_weights(n, weights, l, Selection::Independent));
    }
    let too_long = || {
        let why = format!("there are 2^{rows} of them, each with C({n}, {l}) keys to consider");
        Error::OutOfReach(COUNTING, why)
    };
    let budget = effort.subsequence_steps;
    let least_steps = (n * (l + 1)) as f64 * (rows as f64).exp2();
    if least_steps > budget as f64 || binomial(&n.into(), l.min(n / 2)).bits() > 128 {
        return Err(too_long());
    }
    let most = subsequences::most_occurrences(&columns(code, n)?, rows, l, budget, progress);
    Ok(Probability::new(most.ok_or_else(too_long)?, binomial(&n.into(), l)))
}

fn weight_range(code: &Code, effort: Effort, progress: Progress) -> Result<(usize, usize)> {
    let (rows, limit) = (code.source_bits(), effort.weight_rows);
    if rows > limit {
        let why = format!("there are 2^{rows} of them, and the limit is 2^{limit}");
        return Err(Error::OutOfReach(COUNTING, why));
    }
    Ok(weights::weight_range(&columns(code, code.short_length(COUNTING)?)?, rows, progress))
}

/// Every column of a code with at most 64 rows.
fn columns(code: &Code, n: usize) -> Result<Vec<u64>> {
    let column = |j| Ok(code.column_at(&Bits::from_u64(j, code.position_bits())?).words()[0]);
    (0..n as u64).map(column).collect()
}
