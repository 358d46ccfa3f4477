mod matrix;
mod reed_muller;

use std::fmt;
use std::ops::{BitAnd, BitXor, Not};
use std::sync::Arc;

use num_bigint::BigUint;

use crate::bits::Bits;
use crate::error::{Error, Result};
pub(crate) use matrix::MAX_COLUMNS;
use matrix::Matrix;
use reed_muller::ReedMuller;
pub(crate) use reed_muller::check_source_bits;

pub(crate) const MAX_SOURCE_BITS: usize = 4096;
pub(crate) const MAX_VARIABLES: usize = 256;

/// A binary linear code without the all-ones word. Cloning is cheap.
#[derive(Clone, PartialEq, Eq)]
pub struct Code(Arc<Kind>);

#[derive(PartialEq, Eq)]
enum Kind {
    ReedMuller(ReedMuller),
    Matrix(Matrix),
}

/// What is known of a code's generator, for those who build their own encoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure<'a> {
    /// The rows of RM(m, r) just above the all-ones row.
    #[non_exhaustive]
    ReedMuller {
        /// The number of variables; the length is 2^m.
        m: usize,
        /// The order that was asked for.
        r: usize,
        /// The degree of the topmost row in use.
        degree: usize,
    },
    /// Explicit rows, top first. Position 0 is a row's most significant bit.
    Matrix(&'a [Bits]),
}

impl Code {
    /// The greatest M.
    pub const MAX_SOURCE_BITS: usize = MAX_SOURCE_BITS;
    /// The greatest m.
    pub const MAX_VARIABLES: usize = MAX_VARIABLES;

    /// The subcode of RM(m, r) with `source_bits` rows; by default, all but the all-ones row.
    pub fn reed_muller(m: usize, r: usize, source_bits: Option<usize>) -> Result<Self> {
        Ok(Self(Arc::new(Kind::ReedMuller(ReedMuller::new(m, r, source_bits)?))))
    }

    /// The shortest Reed-Muller code of the least degree, which gets the most from each tag bit.
    pub(crate) fn for_source_bits(source_bits: usize) -> Result<Self> {
        check_source_bits(source_bits)?;
        if source_bits <= MAX_VARIABLES {
            return Self::reed_muller(source_bits, 1, None);
        }
        let m = (2..MAX_VARIABLES).find(|m| m * (m + 1) / 2 >= source_bits);
        Self::reed_muller(m.unwrap_or(MAX_VARIABLES), 2, Some(source_bits))
    }

    /// The code with this generator, top row first: at most 4,096 rows of 65,536 columns.
    pub fn from_rows(rows: Vec<Bits>) -> Result<Self> {
        Matrix::new(rows).map(Self::from_matrix)
    }

    /// Like [`Code::from_rows`], but if some rows sum to the all-ones word, the lowest is dropped.
    pub fn from_rows_without_all_ones(rows: Vec<Bits>) -> Result<Self> {
        Matrix::without_all_ones(rows).map(Self::from_matrix)
    }

    /// States the least and greatest weight of a nonzero codeword of a matrix code. Where
    /// counting is out of reach, they give a bound on P_S that is as true as they are.
    pub fn with_weights(&self, min: usize, max: usize) -> Result<Self> {
        match &*self.0 {
            Kind::Matrix(matrix) => matrix.with_weights(min, max).map(Self::from_matrix),
            Kind::ReedMuller(_) => {
                Err(Error::Conflict("--min-weight and --max-weight apply only to --generator"))
            }
        }
    }

    fn from_matrix(matrix: Matrix) -> Self {
        Self(Arc::new(Kind::Matrix(matrix)))
    }

    /// M, the number of rows.
    pub fn source_bits(&self) -> usize {
        match &*self.0 {
            Kind::ReedMuller(code) => code.source_bits(),
            Kind::Matrix(matrix) => matrix.rows().len(),
        }
    }

    /// The width of a position: m, or ⌈log2 n⌉.
    pub fn position_bits(&self) -> usize {
        match &*self.0 {
            Kind::ReedMuller(code) => code.m,
            Kind::Matrix(matrix) => matrix.length().next_power_of_two().ilog2() as usize,
        }
    }

    /// n, the number of columns, unless it is above 2^32.
    pub fn length(&self) -> Option<usize> {
        match &*self.0 {
            Kind::ReedMuller(code) if code.m > 32 => None,
            Kind::ReedMuller(code) => 1usize.checked_shl(code.m as u32),
            Kind::Matrix(matrix) => Some(matrix.length()),
        }
    }

    /// The generator's description.
    pub fn structure(&self) -> Structure<'_> {
        match &*self.0 {
            Kind::ReedMuller(code) => {
                Structure::ReedMuller { m: code.m, r: code.r, degree: code.degree }
            }
            Kind::Matrix(matrix) => Structure::Matrix(matrix.rows()),
        }
    }

    /// The codeword of a source, for n up to 65,536. Position 0 is the most significant bit.
    pub fn encode(&self, source: &Bits) -> Result<Bits> {
        source.check_width("source", self.source_bits())?;
        let n = self.short_length("writing out a codeword")?;
        let mut position = vec![false; self.position_bits()];
        let mut column = vec![false; self.source_bits()];
        let entry = |j: usize| {
            if let Kind::Matrix(matrix) = &*self.0 {
                return matrix.column_at(j).dot(source);
            }
            position.iter_mut().enumerate().for_each(|(i, bit)| *bit = j >> i & 1 == 1);
            self.column(&position, true, &mut column);
            Bits::from_fn(column.len(), |i| column[i]).dot(source)
        };
        let entries: Vec<bool> = (0..n).map(entry).collect();
        Ok(Bits::from_fn(n, |i| entries[n - 1 - i]))
    }

    /// Writes the generator's column at a position; it is zero if the position is out of range.
    ///
    /// Both slices are indexed by significance, so `column[i]` multiplies source bit `i`. `P` is
    /// `bool` for one position, or a word for one position in each bit lane; `ones` is all ones.
    #[inline(always)]
    pub fn column<P>(&self, position: &[P], ones: P, column: &mut [P])
    where
        P: Copy + BitAnd<Output = P> + BitXor<Output = P> + Not<Output = P>,
    {
        match &*self.0 {
            Kind::ReedMuller(code) => code.column(position, column),
            Kind::Matrix(matrix) => matrix.column(position, ones, column),
        }
    }

    /// The column at a position that is in range.
    pub(crate) fn column_at(&self, position: &Bits) -> Bits {
        if let Kind::Matrix(matrix) = &*self.0 {
            return matrix.column_at(position.words()[0] as usize).clone();
        }
        let position: Vec<bool> = (0..position.width()).map(|i| position.bit(i)).collect();
        let position = zeroize::Zeroizing::new(position);
        let mut column = zeroize::Zeroizing::new(vec![false; self.source_bits()]);
        self.column(&position, true, &mut column);
        Bits::from_fn(column.len(), |i| column[i])
    }

    /// n, however large.
    pub(crate) fn exact_length(&self) -> BigUint {
        self.length().map_or_else(|| BigUint::from(1u8) << self.position_bits(), BigUint::from)
    }

    /// n, if it is small enough for `task` to visit every position.
    pub(crate) fn short_length(&self, task: &'static str) -> Result<usize> {
        self.length().filter(|&n| n <= MAX_COLUMNS).ok_or_else(|| {
            let m = self.position_bits();
            Error::OutOfReach(task, format!("n = 2^{m}, and the limit is {MAX_COLUMNS}"))
        })
    }

    pub(crate) fn stated_weights(&self) -> Option<(usize, usize)> {
        match &*self.0 {
            Kind::ReedMuller(_) => None,
            Kind::Matrix(matrix) => matrix.stated_weights,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Kind::ReedMuller(code) => write!(f, "RM({}, {})", code.m, code.r),
            Kind::Matrix(matrix) => {
                write!(f, "[{}, {}] linear code", matrix.length(), matrix.rows().len())
            }
        }
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} with M = {}", self.source_bits())
    }
}
