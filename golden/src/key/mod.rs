mod prepared;
mod spelling;

use std::fmt;
use std::sync::Arc;

use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use crate::bits::Bits;
use crate::error::{Error, Result, excerpt};
use crate::scheme::{Scheme, Selection};
pub use prepared::PreparedKey;

/// The selection key: l positions of the codeword.
///
/// Clones share one copy, which is wiped when the last is dropped. `Debug` does not show it.
#[derive(Clone)]
pub struct Key(Arc<Secret>);

struct Secret {
    scheme: Scheme,
    positions: Zeroizing<Vec<Bits>>,
    /// The generator's column at each position.
    columns: Zeroizing<Vec<Bits>>,
}

impl Key {
    /// Checks the positions' count, width, range and, under `subset`, order.
    pub fn from_positions(scheme: &Scheme, positions: Vec<Bits>) -> Result<Self> {
        let positions = Zeroizing::new(positions);
        if positions.len() != scheme.tag_bits() {
            let (found, expected) = (positions.len(), scheme.tag_bits());
            return Err(Error::PositionCount { found, expected });
        }
        for position in positions.iter() {
            position.check_width("position", scheme.code().position_bits())?;
            if !in_range(scheme, position) {
                return Err(out_of_range(scheme, &position.to_decimal()));
            }
        }
        if scheme.selection() == Selection::Subset
            && let Some([earlier, later]) = positions.windows(2).find(|pair| pair[0] >= pair[1])
        {
            let (earlier, later) = (earlier.to_decimal(), later.to_decimal());
            return Err(Error::PositionOrder { earlier, later });
        }
        Ok(Self::from_valid(scheme, positions))
    }

    fn from_valid(scheme: &Scheme, positions: Zeroizing<Vec<Bits>>) -> Self {
        let columns = positions.iter().map(|position| scheme.code().column_at(position));
        let columns = Zeroizing::new(columns.collect());
        Self(Arc::new(Secret { scheme: scheme.clone(), positions, columns }))
    }

    /// Reads decimal positions separated by commas or spaces, with or without brackets.
    pub fn parse_positions(scheme: &Scheme, text: &str) -> Result<Self> {
        let list = text.trim().trim_start_matches(['[', '(', '{']);
        let tokens = list.trim_end_matches([']', ')', '}']);
        let tokens = tokens.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
        let parse = |token| match Bits::parse_decimal(token, scheme.code().position_bits()) {
            Err(Error::TooWide { .. }) => Err(out_of_range(scheme, token)),
            other => other,
        };
        let positions = tokens.filter(|token| !token.is_empty()).map(parse);
        Self::from_positions(scheme, positions.collect::<Result<_>>()?)
    }

    /// Draws a key uniformly, given uniform words. For real use they must come from a
    /// cryptographic generator.
    pub fn random(scheme: &Scheme, random_word: &mut impl FnMut() -> u64) -> Self {
        let subset = scheme.selection() == Selection::Subset;
        let mut positions = Zeroizing::new(Vec::with_capacity(scheme.tag_bits()));
        // Rejecting a draw, unlike reducing it, leaves no bias.
        while positions.len() < scheme.tag_bits() {
            let position = Bits::from_words(scheme.code().position_bits(), random_word);
            if !in_range(scheme, &position) {
                continue;
            }
            if !subset {
                positions.push(position);
            } else if let Err(place) = positions.binary_search(&position) {
                positions.insert(place, position);
            }
        }
        Self::from_valid(scheme, positions)
    }

    /// The scheme that the key belongs to.
    pub fn scheme(&self) -> &Scheme {
        &self.0.scheme
    }

    /// p1 … pl.
    pub fn positions(&self) -> &[Bits] {
        &self.0.positions
    }

    /// The tag of a source. A pad must never serve twice.
    pub fn tag(&self, pad: &Bits, source: &Bits) -> Result<Bits> {
        let columns = &self.0.columns;
        let l = columns.len();
        pad.check_width("pad", l)?;
        source.check_width("source", self.scheme().code().source_bits())?;
        let mut tag = Bits::from_fn(l, |i| columns[l - 1 - i].dot(source));
        tag.add(pad);
        Ok(tag)
    }

    /// Whether `tag` is the source's tag. The comparison takes the same time wherever they differ.
    pub fn verify(&self, pad: &Bits, source: &Bits, tag: &Bits) -> Result<bool> {
        tag.check_width("tag", self.scheme().tag_bits())?;
        let expected = Zeroizing::new(self.tag(pad, source)?);
        Ok(expected.words().ct_eq(tag.words()).into())
    }
}

fn in_range(scheme: &Scheme, position: &Bits) -> bool {
    scheme.code().length().is_none_or(|n| position.to_u64().is_some_and(|p| p < n as u64))
}

fn out_of_range(scheme: &Scheme, position: &str) -> Error {
    let last = (scheme.code().exact_length() - 1u8).to_string();
    Error::PositionRange { position: excerpt(position), last }
}

/// Not in constant time: meant for tests and scoreboards.
impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.positions() == other.positions() && self.scheme() == other.scheme()
    }
}

impl Eq for Key {}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Key").field("scheme", self.scheme()).finish_non_exhaustive()
    }
}
