mod advice;
mod authentication_matrix;
mod curve;
mod formula;
mod subsequences;
mod weights;

use serde::Serialize;

use crate::bits::Bits;
use crate::code::{Code, Structure};
use crate::combinatorics::binomial;
use crate::error::{Error, Result};
use crate::probability::Probability;
use crate::scheme::{Scheme, Selection};
use crate::substitution::Substitution;
pub use authentication_matrix::AuthenticationMatrix;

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

impl Scheme {
    /// The deception probabilities, as well as they can be had in a second or two. Cached.
    pub fn security(&self) -> Security {
        let quick = || best_known(self, QUICK, &mut |_, _| ());
        with_substitution(self, self.known_substitution().get_or_init(quick).clone())
    }

    /// Like [`Scheme::security`], but counts a matrix code for up to minutes. `progress` gets
    /// the steps done and their total.
    pub fn thorough_security(&self, progress: &mut dyn FnMut(u64, u64)) -> Security {
        with_substitution(self, best_known(self, THOROUGH, progress))
    }

    /// The probabilities from a count over all codewords, or an error if that is out of reach.
    pub fn counted_security(&self, progress: &mut dyn FnMut(u64, u64)) -> Result<Security> {
        Ok(with_substitution(self, Substitution::Count(count(self, THOROUGH, progress)?)))
    }

    /// A warning that names better parameters, if P_S is above 2^-16 or unknown.
    pub fn weakness(&self) -> Option<String> {
        self.security().weakness(self)
    }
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
