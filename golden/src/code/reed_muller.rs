use std::ops::{BitAnd, Not};

use super::{MAX_SOURCE_BITS, MAX_VARIABLES};
use crate::error::{Result, check_range};

/// The rows of RM(m, r) in use, from the bottom up: x_(m-1) … x_0, then the products.
#[derive(PartialEq, Eq)]
pub(super) struct ReedMuller {
    pub(super) m: usize,
    pub(super) r: usize,
    pub(super) degree: usize,
    linear_rows: usize,
    /// Each row of degree 2 or more, as the two lower rows whose product it is.
    products: Vec<(u16, u16)>,
}

impl ReedMuller {
    pub(super) fn new(m: usize, r: usize, source_bits: Option<usize>) -> Result<Self> {
        check_range("m", m, MAX_VARIABLES, "")?;
        check_range("r", r, m, ", as r cannot exceed m")?;
        let available = rows_up_to(m, r).min(MAX_SOURCE_BITS);
        let source_bits = source_bits.unwrap_or(available);
        if source_bits > MAX_SOURCE_BITS {
            check_source_bits(source_bits)?;
        }
        check_range("M", source_bits, available, &format!(" for RM({m}, {r}), or raise m or r"))?;

        // Read upwards, a degree lists each first variable, from the last to x_0, times those
        // rows of the degree below that hold only later variables.
        let linear_rows = m.min(source_bits);
        let mut first_variable: Vec<usize> = (0..linear_rows).map(|row| m - 1 - row).collect();
        let mut products = Vec::new();
        let (mut degree, mut below) = (1, 0..linear_rows);
        while first_variable.len() < source_bits {
            for variable in (0..m).rev() {
                for row in below.clone() {
                    if first_variable[row] <= variable || first_variable.len() == source_bits {
                        break;
                    }
                    products.push(((m - 1 - variable) as u16, row as u16));
                    first_variable.push(variable);
                }
            }
            (degree, below) = (degree + 1, below.end..first_variable.len());
        }
        Ok(Self { m, r, degree, linear_rows, products })
    }

    pub(super) fn source_bits(&self) -> usize {
        self.linear_rows + self.products.len()
    }

    #[inline(always)]
    pub(super) fn column<P>(&self, position: &[P], column: &mut [P])
    where
        P: Copy + BitAnd<Output = P> + Not<Output = P>,
    {
        for row in 0..self.linear_rows {
            column[row] = !position[self.m - 1 - row];
        }
        for (row, &(left, right)) in self.products.iter().enumerate() {
            column[self.linear_rows + row] = column[usize::from(left)] & column[usize::from(right)];
        }
    }
}

pub(crate) fn check_source_bits(source_bits: usize) -> Result<()> {
    let why = ". For longer messages, use --frames ascon, grain or pads";
    check_range("M", source_bits, MAX_SOURCE_BITS, if source_bits > 0 { why } else { "" })
}

/// The number of rows of degree 1 to r, or any number above the limit on M.
fn rows_up_to(m: usize, r: usize) -> usize {
    let (mut total, mut of_degree) = (0, 1);
    for degree in 1..=r {
        of_degree = of_degree * (m + 1 - degree) / degree;
        total += of_degree;
        if total > MAX_SOURCE_BITS {
            break;
        }
    }
    total
}
