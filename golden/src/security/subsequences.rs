//! P_S under `subset`, by count.
//!
//! Two sources differ by a nonzero codeword, and their tags by l of its bits in order. So the
//! best forgery is the pattern that occurs most often as a subsequence of such a codeword.

use super::weights::parity;

/// The most occurrences of any l-bit pattern in any nonzero codeword, or `None` if finding it
/// takes more than `budget` steps. C(n, k) must fit in 128 bits for every k up to l.
pub(super) fn most_occurrences(
    columns: &[u64],
    rows: usize,
    l: usize,
    budget: u64,
    progress: &mut dyn FnMut(u64, u64),
) -> Option<u128> {
    let n = columns.len();
    let mut search = Search {
        word: vec![false; n],
        ceilings: vec![vec![1; n + 1]; l + 1],
        prefixes: vec![vec![1; n + 1]; l + 1],
        best: 0,
        budget,
    };
    let sources = 1u64 << rows;
    for source in 1..sources {
        search.word.iter_mut().zip(columns).for_each(|(bit, c)| *bit = parity(c & source));
        search.spend(n * (l + 1))?;
        search.fill_ceilings();
        if search.ceilings[l][0] > search.best {
            search.extend(l)?;
        }
        // Giving up on a projection spares the user a long wait for nothing.
        let spent = budget - search.budget;
        if spent > budget / 32 && (spent / source).saturating_mul(sources) > 2 * budget {
            return None;
        }
        if source % 64 == 0 {
            progress(source, sources);
        }
    }
    Some(search.best)
}

/// Branch and bound over the patterns of one codeword after another.
struct Search {
    word: Vec<bool>,
    /// `[k][j]`: no k-bit pattern occurs more often than this from position j on.
    ceilings: Vec<Vec<u128>>,
    /// `[k][j]`: how often the pattern so far, with k bits to go, occurs before position j.
    prefixes: Vec<Vec<u128>>,
    best: u128,
    budget: u64,
}

impl Search {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.budget.checked_sub(steps as u64).map(|left| self.budget = left)
    }

    /// Lets the rest of the pattern depend on where its first bit falls, which can only add.
    fn fill_ceilings(&mut self) {
        for k in 1..self.ceilings.len() {
            let (shorter, longer) = self.ceilings.split_at_mut(k);
            let (shorter, longer) = (&shorter[k - 1], &mut longer[0]);
            let (mut zeros, mut ones) = (0, 0);
            longer[self.word.len()] = 0;
            for (j, &bit) in self.word.iter().enumerate().rev() {
                ones += if bit { shorter[j + 1] } else { 0 };
                zeros += if bit { 0 } else { shorter[j + 1] };
                longer[j] = zeros.max(ones);
            }
        }
    }

    fn extend(&mut self, to_go: usize) -> Option<()> {
        for next in [false, true] {
            self.spend(self.word.len())?;
            let (mut occurrences, mut ceiling) = (0, 0);
            self.prefixes[to_go - 1][0] = 0;
            for (j, &bit) in self.word.iter().enumerate() {
                if bit == next {
                    occurrences += self.prefixes[to_go][j];
                    ceiling += self.prefixes[to_go][j] * self.ceilings[to_go - 1][j + 1];
                }
                self.prefixes[to_go - 1][j + 1] = occurrences;
            }
            if to_go == 1 {
                self.best = self.best.max(occurrences);
            } else if ceiling > self.best {
                self.extend(to_go - 1)?;
            }
        }
        Some(())
    }
}
