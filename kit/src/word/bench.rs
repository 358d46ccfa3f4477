//! The tables of the self-checking test bench.

use minijinja::{Value, context};
use rmauth_golden::Bits;
use rmauth_hdl::{Design, Role};

use super::vectors::{MESSAGES_PER_KEY, Message, Vectors};

pub(super) fn facts(design: &Design, vectors: &Vectors) -> Value {
    let [first, second, third] = vectors.batches.each_ref().map(|it| design.key_beats(&it.key));
    let bad_key_beats = if design.key_beat_count() > 1 { 1 } else { 2 };
    let bad = vec![first[0].clone(); bad_key_beats];
    let count = vectors.messages().count();
    let row = |(index, message)| row(design, message, forged_bit(design, index, count));
    context! {
        key_table => key_table([first, second, bad, third]),
        bad_key_beats,
        batch => MESSAGES_PER_KEY,
        messages => Value::from_iter(vectors.messages().enumerate().map(row)),
    }
}

/// The beats of all keys in a row. Zeros are left out, as they make up most of a mask.
fn key_table(keys: [Vec<Bits>; 4]) -> Value {
    let beats = keys.iter().flat_map(|key| key.iter().zip((1..=key.len()).rev()));
    let entry = |(index, (data, remaining)): (usize, (&Bits, usize))| {
        let last = u8::from(remaining == 1);
        (last == 1 || data.to_u64() != Some(0))
            .then(|| context! { index, last, data => literal(data) })
    };
    beats.enumerate().filter_map(entry).collect()
}

/// A verifier gets every other tag with one wrong bit, which moves from the lowest to the highest.
fn forged_bit(design: &Design, index: usize, count: usize) -> Option<usize> {
    let highest = design.scheme().tag_bits() - 1;
    (design.role() == Role::Verifier && index % 2 == 1).then(|| (index - 1) * highest / (count - 2))
}

/// A message's value on each stream, by what the stream carries.
fn row(design: &Design, message: &Message, forged_bit: Option<usize>) -> Value {
    let error = Bits::from_fn(design.scheme().tag_bits(), |bit| Some(bit) == forged_bit);
    context! {
        source => literal(&message.source),
        pad => literal(&message.pad),
        tag => literal(&(&message.tag ^ &error)),
        verdict => literal(&Bits::from_fn(1, |_| forged_bit.is_none())),
        codeword => message.codeword.as_ref().map(literal),
    }
}

fn literal(value: &Bits) -> String {
    format!("{}'h{value:x}", value.width())
}
