//! The golden model against known answers, its definitions and hostile input.

mod bits;
mod codes;
mod frames;
mod fuzz;
mod keys;
mod links;
mod readers;
mod security;

use rmauth_golden::{Bits, Code, Scheme, Selection};

fn reed_muller(m: usize, r: usize, source_bits: usize, l: usize, rule: Selection) -> Scheme {
    Scheme::new(Code::reed_muller(m, r, Some(source_bits)).unwrap(), l, rule).unwrap()
}

/// The worked example of docs/scheme.md.
fn example() -> Scheme {
    reed_muller(3, 2, 5, 3, Selection::Subset)
}

fn bits(value: u64, width: usize) -> Bits {
    Bits::from_u64(value, width).unwrap()
}

/// SplitMix64.
fn seeded(mut state: u64) -> impl FnMut() -> u64 {
    move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }
}

fn rows_of(code: &Code) -> Vec<Bits> {
    let height = code.source_bits();
    (0..height)
        .rev()
        .map(|row| code.encode(&Bits::from_fn(height, |i| i == row)).unwrap())
        .collect()
}

fn random_code(rows: usize, n: usize, seed: u64) -> Code {
    let mut word = seeded(seed);
    loop {
        let rows = (0..rows).map(|_| Bits::from_words(n, &mut word)).collect();
        if let Ok(code) = Code::from_rows(rows) {
            return code;
        }
    }
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: rmauth_golden::Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "`{message}` lacks `{words}`");
}
