use std::fmt;

use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::Key;
use crate::error::{Error, Result};

/// A key as look-up tables, for tagging many sources without allocating.
///
/// The tables take 2 KiB for each byte of a source and word of a tag. They are indexed only by the
/// source, which is public, and are wiped on drop.
///
/// ```
/// # use rmauth_golden::*;
/// let scheme = Scheme::new(Code::reed_muller(3, 2, Some(5))?, 3, Selection::Subset)?;
/// let key = Key::parse_positions(&scheme, "1,4,6")?.prepare();
/// assert_eq!(key.tag_u64(0b011, 0b10110)?, 0b110);
/// assert!(!key.verify_u64(0b011, 0b10110, 0b111)?);
/// # Ok::<(), Error>(())
/// ```
pub struct PreparedKey {
    source_bits: usize,
    tag_bits: usize,
    /// For each word of the tag and byte of the source, what each value of that byte adds.
    tables: Zeroizing<Vec<[u64; 256]>>,
}

impl Key {
    /// Trades memory for speed.
    pub fn prepare(&self) -> PreparedKey {
        let columns = &self.0.columns;
        let (source_bits, tag_bits) = (self.scheme().code().source_bits(), columns.len());
        let bytes = source_bits.div_ceil(8);
        let mut tables = Zeroizing::new(vec![[0; 256]; tag_bits.div_ceil(64) * bytes]);
        for (tag_bit, column) in columns.iter().rev().enumerate() {
            for i in 0..source_bits {
                tables[tag_bit / 64 * bytes + i / 8][1 << (i % 8)] |=
                    u64::from(column.bit(i)) << (tag_bit % 64);
            }
        }
        for table in tables.iter_mut() {
            for byte in 1..256usize {
                let rest = byte & (byte - 1);
                table[byte] = table[rest] ^ table[byte ^ rest];
            }
        }
        PreparedKey { source_bits, tag_bits, tables }
    }
}

impl PreparedKey {
    /// The tag of a source, where M and l are at most 64. A pad must never serve twice.
    #[inline]
    pub fn tag_u64(&self, pad: u64, source: u64) -> Result<u64> {
        check_fits("source", &[source], self.source_bits)?;
        check_fits("pad", &[pad], self.tag_bits)?;
        Ok(pad ^ selected(&self.tables, source))
    }

    /// Whether `tag` is the source's tag, compared in constant time.
    #[inline]
    pub fn verify_u64(&self, pad: u64, source: u64, tag: u64) -> Result<bool> {
        Ok(self.tag_u64(pad, source)?.ct_eq(&tag).into())
    }

    /// Turns a pad into the source's tag, at any size. Both are laid out as [`crate::Bits::words`].
    pub fn tag_in_place(&self, pad: &mut [u64], source: &[u64]) -> Result<()> {
        check_fits("source", source, self.source_bits)?;
        check_fits("pad", pad, self.tag_bits)?;
        for (word, tables) in pad.iter_mut().zip(self.tables.chunks(self.source_bits.div_ceil(8))) {
            for (tables, &source) in tables.chunks(8).zip(source) {
                *word ^= selected(tables, source);
            }
        }
        Ok(())
    }
}

#[inline]
fn selected(tables: &[[u64; 256]], source: u64) -> u64 {
    let lookups = tables.iter().zip(source.to_le_bytes());
    lookups.fold(0, |sum, (table, byte)| sum ^ table[usize::from(byte)])
}

#[inline]
fn check_fits(what: &'static str, words: &[u64], width: usize) -> Result<()> {
    let top = words.last().map_or(0, |word| 64 - word.leading_zeros() as usize);
    let found = match words.len() {
        len if len == width.div_ceil(64) => width.max((len - 1) * 64 + top),
        len => len * 64,
    };
    if found == width { Ok(()) } else { Err(Error::Width { what, found, expected: width }) }
}

impl fmt::Debug for PreparedKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PreparedKey").finish_non_exhaustive()
    }
}
