use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::key::Key;
use crate::scheme::{Scheme, Selection};

const MAX_CELLS_LOG2: usize = 16;

/// The tag of every source under every key and pad.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AuthenticationMatrix {
    /// The columns: every source, in ascending order.
    pub sources: Vec<Bits>,
    /// The rows: a key, a pad and a tag for each source. Keys come in lexicographic order.
    pub rows: Vec<(Key, Bits, Vec<Bits>)>,
}

impl Scheme {
    /// The authentication matrix, if it has at most 65,536 cells.
    pub fn authentication_matrix(&self) -> Result<AuthenticationMatrix> {
        const TASK: &str = "the authentication matrix";
        let too_large = || {
            let why = format!("it has more than 2^{MAX_CELLS_LOG2} cells. Try -m 2 -r 1 -l 1");
            Error::OutOfReach(TASK, why)
        };
        let (code, l) = (self.code(), self.tag_bits());
        let room = MAX_CELLS_LOG2.checked_sub(code.source_bits() + l).ok_or_else(too_large)?;
        let n = code.short_length(TASK)? as u64;

        let mut lists: Vec<Vec<u64>> = vec![Vec::new()];
        for to_follow in (0..l as u64).rev() {
            let extended = lists.iter().flat_map(|list| {
                let next = match self.selection() {
                    Selection::Subset => list.last().map_or(0, |last| last + 1)..n - to_follow,
                    Selection::Independent => 0..n,
                };
                next.map(move |position| [list.as_slice(), &[position]].concat())
            });
            lists = extended.take((1 << room) + 1).collect();
            if lists.len() > 1 << room {
                return Err(too_large());
            }
        }

        let every = |width| (0..1u64 << width).map(move |value| Bits::from_u64(value, width));
        let sources: Vec<Bits> = every(code.source_bits()).collect::<Result<_>>()?;
        let mut rows = Vec::new();
        for list in lists {
            let positions = list.iter().map(|&p| Bits::from_u64(p, code.position_bits()));
            let key = Key::from_positions(self, positions.collect::<Result<_>>()?)?;
            for pad in every(l) {
                let pad = pad?;
                let tags = sources.iter().map(|source| key.tag(&pad, source));
                let tags = tags.collect::<Result<_>>()?;
                rows.push((key.clone(), pad, tags));
            }
        }
        Ok(AuthenticationMatrix { sources, rows })
    }
}
