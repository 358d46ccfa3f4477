//! Formats the value changes between two frames.
//!
//! The `vcd` crate formats a vector one bit at a time, which would be most of a traced run.
//! Here a whole frame becomes digits at once, and every line is written and then kept or not,
//! because a branch on random data costs more than the line.

use std::ops::Range;

use vcd::IdCode;

/// Text is copied in pieces of a fixed size, and whatever runs over is overwritten.
const PIECE: usize = 16;

struct Variable {
    width: usize,
    /// The words of a frame that hold it, and its bits in the first and the last of them.
    words: Range<usize>,
    end_masks: [u64; 2],
    /// The place of its top bit among the digits.
    first_digit: usize,
    ending: [u8; PIECE],
    ending_length: usize,
}

pub(super) struct Changes {
    variables: Vec<Variable>,
    previous: Option<Vec<u64>>,
    /// The frame in ASCII, from its top bit down.
    digits: Vec<u8>,
    text: Vec<u8>,
}

impl Changes {
    /// Takes each variable's code and width, in the order of a frame.
    pub(super) fn new(declared: &[(IdCode, usize)]) -> Self {
        let bits = declared.iter().map(|(_, width)| width).sum::<usize>().next_multiple_of(64);
        let mut end = 0;
        let variable = |&(id, width): &(IdCode, usize)| {
            let start = end;
            end += width;
            let text = format!("{}{id}\n", if width > 1 { " " } else { "" });
            Variable {
                width,
                words: start / 64..end.div_ceil(64),
                end_masks: [u64::MAX << (start % 64), u64::MAX >> (63 - (end - 1) % 64)],
                first_digit: bits - end,
                ending: std::array::from_fn(|it| text.as_bytes().get(it).copied().unwrap_or(0)),
                ending_length: text.len(),
            }
        };
        Self {
            variables: declared.iter().map(variable).collect(),
            previous: None,
            digits: vec![0; bits + PIECE],
            text: vec![0; bits + (declared.len() + 2) * PIECE],
        }
    }

    /// The lines for what differs from the last frame; the first time, for everything.
    pub(super) fn lines(&mut self, frame: &[u64]) -> &[u8] {
        let bytes = frame.iter().rev().flat_map(|word| word.to_be_bytes());
        for (digits, byte) in self.digits.chunks_exact_mut(8).zip(bytes) {
            // Spreads the bits over eight bytes, the top bit first.
            let spread = u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7;
            let ascii = spread & 0x0101_0101_0101_0101 | 0x3030_3030_3030_3030;
            digits.copy_from_slice(&ascii.to_le_bytes());
        }
        let flipped = self.previous.get_or_insert_with(|| frame.iter().map(|it| !it).collect());
        flipped.iter_mut().zip(frame).for_each(|(word, new)| *word ^= new);
        let mut kept = 0;
        for variable in &self.variables {
            let length = variable.print(&self.digits, &mut self.text[kept..]);
            kept += length * usize::from(variable.is_nonzero_in(flipped));
        }
        flipped.copy_from_slice(frame);
        &self.text[..kept]
    }
}

impl Variable {
    fn is_nonzero_in(&self, frame: &[u64]) -> bool {
        let [low, high] = self.end_masks;
        match &frame[self.words.clone()] {
            [] => false,
            [only] => only & low & high != 0,
            [first, middle @ .., last] => {
                middle.iter().fold(first & low | last & high, |all, word| all | word) != 0
            }
        }
    }

    /// Returns the line's length.
    fn print(&self, digits: &[u8], text: &mut [u8]) -> usize {
        text[0] = b'b';
        let (start, mut done) = (usize::from(self.width > 1), 0);
        while done < self.width {
            let piece = &digits[self.first_digit + done..][..PIECE];
            text[start + done..][..PIECE].copy_from_slice(piece);
            done += PIECE;
        }
        text[start + self.width..][..PIECE].copy_from_slice(&self.ending);
        start + self.width + self.ending_length
    }
}
