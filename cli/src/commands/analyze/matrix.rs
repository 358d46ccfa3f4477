//! The authentication matrix, in binary as the paper prints it.

use std::fmt;

use rmauth_golden::{Bits, Key, Scheme};
use serde::Serialize;

use crate::failure::Result;
use crate::table::table;

#[derive(Serialize)]
pub(super) struct Matrix {
    sources: Vec<String>,
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    positions: Vec<String>,
    pad: String,
    tags: Vec<String>,
}

impl Matrix {
    pub(super) fn new(scheme: &Scheme) -> Result<Self> {
        let matrix = scheme.authentication_matrix()?;
        let binary = |bits: &Bits| format!("{bits:#b}");
        let row = |(key, pad, tags): &(Key, Bits, Vec<Bits>)| Row {
            positions: key.positions().iter().map(Bits::to_decimal).collect(),
            pad: binary(pad),
            tags: tags.iter().map(binary).collect(),
        };
        Ok(Self {
            sources: matrix.sources.iter().map(binary).collect(),
            rows: matrix.rows.iter().map(row).collect(),
        })
    }
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = |literal: &String| literal.trim_start_matches("0b").to_owned();
        let sources = self.sources.iter().map(|source| format!("s={}", digits(source)));
        let heading = ["positions".into(), "pad".into()].into_iter().chain(sources);
        let mut lines: Vec<Vec<String>> = vec![heading.collect()];
        for Row { positions, pad, tags } in &self.rows {
            let key = [positions.join(","), digits(pad)];
            lines.push(key.into_iter().chain(tags.iter().map(digits)).collect());
        }
        f.write_str(&table(&lines))
    }
}
