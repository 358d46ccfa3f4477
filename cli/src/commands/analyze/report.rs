//! What `analyze` says of one scheme.

use std::fmt;
use std::path::Path;

use rmauth_golden::{Probability, Scheme, Security, Selection, Structure, Substitution};
use serde::Serialize;
use serde_json::Value;

use super::matrix::Matrix;
use crate::table::Facts;

/// A fraction can run to thousands of digits, which only `--json` prints.
const LONGEST_FRACTION: usize = 60;

#[derive(Serialize)]
pub(super) struct Report<'a> {
    #[serde(skip)]
    scheme: &'a Scheme,
    code: String,
    source_bits: usize,
    tag_bits: usize,
    selection: Selection,
    effective_degree: Option<usize>,
    #[serde(flatten)]
    figures: &'a Security,
    key_bits: KeyBits,
    pad_bits: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    matrix: Option<Matrix>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plot: Option<String>,
}

#[derive(Serialize)]
struct KeyBits {
    positions: usize,
    mask: Option<Value>,
    rank: Option<usize>,
}

impl<'a> Report<'a> {
    pub(super) fn new(
        scheme: &'a Scheme,
        figures: &'a Security,
        matrix: Option<Matrix>,
        plot: Option<&Path>,
    ) -> Self {
        let (code, l) = (scheme.code(), scheme.tag_bits());
        let rank = scheme.rank_bits();
        // A float holds any power of two exactly.
        let n = code.length().map_or((code.position_bits() as f64).exp2().into(), Value::from);
        Self {
            scheme,
            code: code.to_string(),
            source_bits: code.source_bits(),
            tag_bits: l,
            selection: scheme.selection(),
            effective_degree: match code.structure() {
                Structure::ReedMuller { degree, .. } => Some(degree),
                Structure::Matrix(_) => None,
            },
            figures,
            key_bits: KeyBits {
                positions: l * code.position_bits(),
                mask: rank.and(Some(n)),
                rank,
            },
            pad_bits: l,
            matrix,
            plot: plot.map(|path| path.display().to_string()),
        }
    }

    fn substitution(&self) -> String {
        let figure = &self.figures.substitution;
        let stated = || self.scheme.code().spec().min_weight.is_some();
        let (prefix, method) = match figure {
            Substitution::Formula(_) => ("", "exact, by formula"),
            Substitution::Count(_) => ("", "exact, by a count over all codewords"),
            _ if stated() => ("at most ", "a bound, if the stated weights are true"),
            _ => ("at most ", "a bound, from the counted weights"),
        };
        match figure.probability() {
            Some(p) => format!("{prefix}{}; {method}", in_full(p)),
            None => "unknown: too many codewords to count, and no weights are stated".into(),
        }
    }

    fn key(&self) -> String {
        let (code, KeyBits { positions, rank, .. }) = (self.scheme.code(), &self.key_bits);
        let m = code.position_bits();
        let listed = format!("{positions} as positions ({} × {m})", self.tag_bits);
        let n = code.length().map_or_else(|| format!("2^{m}"), |n| n.to_string());
        rank.map_or(listed.clone(), |rank| format!("{listed}, {n} as a mask, {rank} as a rank"))
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bits = |log2: f64| ((log2.abs() * 100.0).round() / 100.0).to_string();
        let security = self.figures.substitution.log2().map(|log2| {
            let (substitution, l) = (bits(log2), self.tag_bits);
            format!("{l} against impersonation, {substitution} against substitution")
        });
        Facts::default()
            .row("Scheme", self.scheme)
            .rows("Effective degree", self.effective_degree)
            .row("P_I", in_full(&self.figures.impersonation))
            .row("P_S", self.substitution())
            .rows("Security bits", security)
            .row("Key bits", self.key())
            .row("Pad bits", format_args!("{} for each message, used once", self.pad_bits))
            .rows("Plot", &self.plot)
            .fmt(f)?;
        self.matrix.iter().try_for_each(|matrix| write!(f, "\n{matrix}"))
    }
}

fn in_full(p: &Probability) -> String {
    let (fraction, log2) = (p.fraction(), p.log2());
    let power = if log2.fract() == 0.0 { format!("2^{log2}") } else { format!("2^{log2:.2}") };
    let value = if log2 > -10.0 { format!("{:.4} = {power}", log2.exp2()) } else { power };
    if fraction.len() <= LONGEST_FRACTION {
        format!("{fraction} = {value}")
    } else {
        format!("{value} (--json has the fraction)")
    }
}
