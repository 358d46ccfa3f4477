//! Formats the value changes between two snapshots.
//!
//! The `vcd` crate formats a vector one bit at a time, which would be most of a traced run.
//! Here a whole snapshot becomes digits at once, and only the variables that changed are visited.

use vcd::IdCode;

/// Text is copied in pieces of a fixed size, and whatever runs over is overwritten.
const PIECE: usize = 32;
const ENDING_BYTES: usize = 8;

struct Variable {
    width: usize,
    /// The bit of a snapshot just above it.
    end: usize,
    ending: [u8; ENDING_BYTES],
    ending_length: usize,
}

pub(super) struct Changes {
    variables: Vec<Variable>,
    /// The variable that each bit of a snapshot belongs to.
    owners: Vec<usize>,
    previous: Option<Vec<u64>>,
    digits_of_byte: Box<[[u8; 8]; 256]>,
    /// The snapshot in ASCII, from its top bit down.
    digits: Vec<u8>,
    text: Vec<u8>,
}

impl Changes {
    /// Takes each variable's code and width, in the order of a snapshot.
    pub(super) fn new(declared: &[(IdCode, usize)]) -> Self {
        let (mut variables, mut owners) = (Vec::new(), Vec::new());
        for &(id, width) in declared {
            owners.resize(owners.len() + width, variables.len());
            let text = format!("{}{id}\n", if width > 1 { " " } else { "" });
            let ending = std::array::from_fn(|it| text.as_bytes().get(it).copied().unwrap_or(0));
            variables.push(Variable {
                width,
                end: owners.len(),
                ending,
                ending_length: text.len(),
            });
        }
        let bits = owners.len().next_multiple_of(64);
        let digits = |byte: usize| std::array::from_fn(|it| b'0' + (byte >> (7 - it) & 1) as u8);
        Self {
            variables,
            owners,
            previous: None,
            digits_of_byte: Box::new(std::array::from_fn(digits)),
            digits: vec![0; bits + PIECE],
            text: vec![0; bits + (declared.len() + 1) * PIECE],
        }
    }

    /// The lines for what differs from the last snapshot; the first time, for everything.
    pub(super) fn lines(&mut self, snapshot: &[u64]) -> &[u8] {
        for (digits, word) in
            self.digits.as_chunks_mut::<64>().0.iter_mut().zip(snapshot.iter().rev())
        {
            for (digits, byte) in digits.as_chunks_mut().0.iter_mut().zip(word.to_be_bytes()) {
                *digits = self.digits_of_byte[usize::from(byte)];
            }
        }
        let previous = self.previous.get_or_insert_with(|| snapshot.iter().map(|it| !it).collect());
        let (mut length, mut printed_up_to) = (0, 0usize);
        for (index, (old, &new)) in previous.iter_mut().zip(snapshot).enumerate() {
            let (flipped, low) = (std::mem::replace(old, new) ^ new, 64 * index);
            let unprinted = |end: usize| u64::MAX.unbounded_shl(end.saturating_sub(low) as u32);
            while let rest @ 1.. = flipped & unprinted(printed_up_to)
                && let Some(&owner) = self.owners.get(low + rest.trailing_zeros() as usize)
            {
                let variable = &self.variables[owner];
                let digits = &self.digits[64 * snapshot.len() - variable.end..];
                length += variable.print(digits, &mut self.text[length..]);
                printed_up_to = variable.end;
            }
        }
        &self.text[..length]
    }
}

impl Variable {
    /// Returns the line's length.
    fn print(&self, digits: &[u8], text: &mut [u8]) -> usize {
        text[0] = b'b';
        let start = usize::from(self.width > 1);
        text[start..][..PIECE].copy_from_slice(&digits[..PIECE]);
        if self.width > PIECE {
            text[start..][PIECE..self.width].copy_from_slice(&digits[PIECE..self.width]);
        }
        text[start + self.width..][..ENDING_BYTES].copy_from_slice(&self.ending);
        start + self.width + self.ending_length
    }
}
