use std::ops::{BitAnd, BitXor, Not};

use super::MAX_SOURCE_BITS;
use crate::bits::Bits;
use crate::error::{Error, Result, check_range};

pub(crate) const MAX_COLUMNS: usize = 65_536;

/// Independent rows whose span lacks the all-ones word.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Matrix {
    rows: Vec<Bits>,
    columns: Vec<Bits>,
    pub(super) stated_weights: Option<(usize, usize)>,
}

impl Matrix {
    pub(super) fn new(rows: Vec<Bits>) -> Result<Self> {
        match row_completing_all_ones(&rows)? {
            Some(_) => Err(Error::AllOnes),
            None => Ok(Self::transposing(rows)),
        }
    }

    pub(super) fn without_all_ones(mut rows: Vec<Bits>) -> Result<Self> {
        if let Some(row) = row_completing_all_ones(&rows)? {
            rows.remove(row);
        }
        if rows.is_empty() {
            return Err(Error::Conflict("without the all-ones word, this code has no rows left"));
        }
        Ok(Self::transposing(rows))
    }

    fn transposing(rows: Vec<Bits>) -> Self {
        let (height, n) = (rows.len(), rows[0].width());
        let column = |j| Bits::from_fn(height, |i| rows[height - 1 - i].bit(n - 1 - j));
        Self { columns: (0..n).map(column).collect(), rows, stated_weights: None }
    }

    pub(super) fn with_weights(&self, min: usize, max: usize) -> Result<Self> {
        // Rows and sums of two neighbours are codewords, which catches most slips at no cost.
        let sums = self.rows.windows(2).map(|pair| (&pair[0] ^ &pair[1]).weight());
        let seen = self.rows.iter().map(Bits::weight).chain(sums);
        let (lightest, heaviest) = seen.fold((usize::MAX, 0), |(a, b), w| (a.min(w), b.max(w)));
        let why = format!(", as a codeword has weight {lightest}");
        check_range("--min-weight", min, lightest, &why)?;
        let last = self.length() - 1;
        if !(heaviest..=last).contains(&max) {
            let valid = format!("use {heaviest} to {last}, as a codeword has weight {heaviest}");
            return Err(Error::Parameter { name: "--max-weight", value: max, valid });
        }
        Ok(Self { stated_weights: Some((min, max)), ..self.clone() })
    }

    pub(super) fn rows(&self) -> &[Bits] {
        &self.rows
    }

    pub(super) fn length(&self) -> usize {
        self.columns.len()
    }

    pub(super) fn column_at(&self, position: usize) -> &Bits {
        &self.columns[position]
    }

    #[inline(always)]
    pub(super) fn column<P>(&self, position: &[P], ones: P, column: &mut [P])
    where
        P: Copy + BitAnd<Output = P> + BitXor<Output = P> + Not<Output = P>,
    {
        column.fill(!ones);
        for (j, entries) in self.columns.iter().enumerate() {
            let mut here = ones;
            for (i, &bit) in position.iter().enumerate() {
                here = here & if j >> i & 1 == 1 { bit } else { !bit };
            }
            for (index, &word) in entries.words().iter().enumerate() {
                let mut rest = word;
                while rest != 0 {
                    let row = index * 64 + rest.trailing_zeros() as usize;
                    column[row] = column[row] ^ here;
                    rest &= rest - 1;
                }
            }
        }
    }
}

/// Checks the rows' shape and independence, and finds the first that brings all-ones into the span.
fn row_completing_all_ones(rows: &[Bits]) -> Result<Option<usize>> {
    let n = rows.first().ok_or(Error::EmptyMatrix)?.width();
    check_range("the number of rows", rows.len(), MAX_SOURCE_BITS, "")?;
    check_range("the number of columns", n, MAX_COLUMNS, "")?;
    if let Some(index) = rows.iter().position(|row| row.width() != n) {
        let ragged = Error::Ragged { found: rows[index].width(), expected: n };
        return Err(ragged.at(format_args!("row {}", index + 1)));
    }

    let mut basis: Vec<(usize, Bits)> = Vec::new();
    let mut all_ones_residue = Bits::from_fn(n, |_| true);
    let mut completing = None;
    for (index, row) in rows.iter().enumerate() {
        let mut row = row.clone();
        for (pivot, vector) in &basis {
            if row.bit(*pivot) {
                row.add(vector);
            }
        }
        let pivot = row.lowest_one().ok_or(Error::DependentRow(index + 1))?;
        if all_ones_residue.bit(pivot) {
            all_ones_residue.add(&row);
            completing = all_ones_residue.lowest_one().is_none().then_some(index);
        }
        basis.push((pivot, row));
    }
    Ok(completing)
}
