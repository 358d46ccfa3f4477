//! The two tables of Liu and Mahdavifar, arXiv 2404.09088.

use std::fmt;

use rmauth_golden::{Code, Probability, Scheme, Security, Selection};
use serde::Serialize;

use super::matrix::Matrix;
use crate::failure::Result;
use crate::table::table;

#[derive(Serialize)]
pub(super) struct Tables {
    table_1: Matrix,
    table_2: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    m: usize,
    #[serde(flatten)]
    figures: Security,
}

impl Tables {
    pub(super) fn new() -> Result<Self> {
        let scheme = |m, source_bits, l| {
            Scheme::new(Code::reed_muller(m, 1, Some(source_bits))?, l, Selection::Subset)
        };
        let entry = |m| Ok(Entry { m, figures: scheme(m, 4, 3)?.security() });
        Ok(Self {
            table_1: Matrix::new(&scheme(2, 2, 1)?)?,
            table_2: (4..=8).map(entry).collect::<Result<_>>()?,
        })
    }
}

impl fmt::Display for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let both = |p: &Probability| format!("{} = {:.4}", p.fraction(), p.log2().exp2());
        let mut rows = vec![["m", "size", "P_I", "P_S"].map(String::from)];
        for Entry { m, figures } in &self.table_2 {
            let size = format!("({}, {})", 1 << m, m + 1);
            let substitution = figures.substitution.probability().map(both).unwrap_or_default();
            rows.push([m.to_string(), size, both(&figures.impersonation), substitution]);
        }
        writeln!(f, "Table I: the authentication matrix for m = 2, r = 1, M = 2, l = 1")?;
        writeln!(f, "{}", self.table_1)?;
        writeln!(f, "Table II: deception probabilities for r = 1, M = 4, l = 3, by formula")?;
        f.write_str(&table(&rows))
    }
}
