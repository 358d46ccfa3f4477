//! A frame's tag, as formulas in the bits of the key, the number, the pad and the payload.

use rmauth_golden::{FrameScheme, Keying};

use crate::symbolic::{Formulas, Value};

/// The tags of the payload's first 1, 2, 3, ... bytes. `key` is what follows the first number, and
/// a `grain` tag takes no pad. The sum so far gets a name after every `width` bits.
pub(super) fn tags(
    formulas: &mut Formulas,
    scheme: &FrameScheme,
    width: usize,
    key: &[Value],
    [number, pad, payload]: [&[Value]; 3],
) -> Vec<Vec<Value>> {
    let zeros = vec![Value::ZERO; scheme.tag_bits()];
    // A pad is added where a core adds it, so that the sums between have the same names.
    let (key, prefix, mut sums, last) = match scheme.keying() {
        Keying::Pads => (key.to_vec(), number, zeros, pad.to_vec()),
        Keying::Grain => {
            // A core may compute a few words more than it needs, and those should have names too.
            let output = grain(formulas, key, number, 272 + 2 * payload.len());
            let (pad, rest) = output.split_at(64);
            let (first, later) = rest.split_at(64);
            let key = first.iter().chain(later.iter().skip(1).step_by(2)).copied().collect();
            (key, &[Value::ZERO; 8][..], pad.to_vec(), zeros)
        }
    };
    let mut tags = Vec::new();
    for (i, &bit) in prefix.iter().chain(payload).enumerate() {
        for (sum, &key) in sums.iter_mut().zip(&key[i..]) {
            let product = formulas.and(bit, key);
            *sum = formulas.xor(*sum, product);
        }
        let taken = (i + 1).saturating_sub(prefix.len());
        if taken > 0 && taken % width == 0 {
            sums.iter_mut().for_each(|sum| *sum = formulas.name(*sum));
        }
        if taken > 0 && taken % 8 == 0 {
            let closed = |j: usize| formulas.sum([sums[j], key[i + 1 + j], last[j]]);
            tags.push((0..sums.len()).map(closed).collect());
        }
    }
    tags
}

/// Sums of products of taps: 0 to 127 are in s, and `B` + 0 to 127 in b.
type Taps = &'static [&'static [usize]];
const B: usize = 128;
#[rustfmt::skip]
const Y: Taps = &[
    &[B + 12, 8], &[13, 20], &[B + 95, 42], &[60, 79], &[B + 12, B + 95, 94], &[93],
    &[B + 2], &[B + 15], &[B + 36], &[B + 45], &[B + 64], &[B + 73], &[B + 89],
];
const F: Taps = &[&[0], &[7], &[38], &[70], &[81], &[96]];
#[rustfmt::skip]
const G: Taps = &[
    &[0], &[B], &[B + 26], &[B + 56], &[B + 91], &[B + 96], &[B + 3, B + 67], &[B + 11, B + 13],
    &[B + 17, B + 18], &[B + 27, B + 59], &[B + 40, B + 48], &[B + 61, B + 65], &[B + 68, B + 84],
    &[B + 22, B + 24, B + 25], &[B + 70, B + 78, B + 82], &[B + 88, B + 92, B + 93, B + 95],
];

/// Grain-128AEADv2's first `count` outputs after its 384 steps of initialisation.
fn grain(formulas: &mut Formulas, key: &[Value], number: &[Value], count: usize) -> Vec<Value> {
    let (link_id, secret) = key.split_at(32);
    let mut s = [number, link_id, &[Value::ONE; 31], &[Value::ZERO]].concat();
    let (mut b, mut output) = (secret.to_vec(), Vec::new());
    for t in 0..384 + count {
        let tap = |tap: usize| if tap < B { s[t + tap] } else { b[t + tap - B] };
        let [y, f, g] = [Y, F, G].map(|taps| {
            taps.iter().fold(Value::ZERO, |sum, taps| {
                let product = taps.iter().fold(Value::ONE, |all, &it| formulas.and(all, tap(it)));
                formulas.xor(sum, product)
            })
        });
        let (new_s, new_b) = match t {
            ..320 => (formulas.xor(f, y), formulas.xor(g, y)),
            320..384 => {
                (formulas.sum([f, y, secret[t - 256]]), formulas.sum([g, y, secret[t - 320]]))
            }
            _ => {
                output.push(formulas.name(y));
                (f, g)
            }
        };
        s.push(formulas.name(new_s));
        b.push(formulas.name(new_b));
    }
    output
}

#[cfg(test)]
mod tests {
    use rmauth_golden::FrameKey;

    use super::*;

    fn bits(bytes: &[u8]) -> Vec<Value> {
        (0..8 * bytes.len()).map(|at| Value::constant(bytes[at / 8] >> (at % 8) & 1 == 1)).collect()
    }

    #[test]
    fn it_gives_the_golden_models_tags() {
        let mut random = oorandom::Rand64::new(1);
        for (keying, tag_bytes) in [(Keying::Pads, 1), (Keying::Pads, 16), (Keying::Grain, 8)] {
            let scheme = FrameScheme::new(keying, 20, 8 * tag_bytes).unwrap();
            let [key, payload, pad] = [scheme.key_bytes(), 20, tag_bytes]
                .map(|count| (0..count).map(|_| random.rand_u64() as u8).collect::<Vec<_>>());
            let number = random.rand_u64();
            let whole_pad = pad.iter().rfold(0, |sum, &byte| sum << 8 | u128::from(byte));
            let golden = FrameKey::from_bytes(&scheme, &key).unwrap();
            let given = [bits(&number.to_le_bytes()), bits(&pad), bits(&payload)];
            let given = given.each_ref().map(Vec::as_slice);
            let ours = tags(&mut Formulas::new(None), &scheme, 16, &bits(&key[8..]), given);
            for length in 1..=20 {
                let tag = golden.tag(number, whole_pad, &payload[..length]).unwrap().to_le_bytes();
                assert_eq!(ours[length - 1], bits(&tag[..tag_bytes]), "{scheme}, {length} bytes");
            }
        }
    }
}
