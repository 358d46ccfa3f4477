//! The bench's frames, with the golden model's tags and verdicts.

use minijinja::{Value, context};
use rmauth_golden::{FrameScheme, FrameVerdict, FrameVerifier, Keying};
use rmauth_hdl::{FrameDesign, Result, Role};

use super::noise;
use super::pace::BURST;

/// The second key's numbers carry into their upper half, and the third's run out.
const FIRST_NUMBERS: [u64; 3] = [0, (1 << 32) - 4, u64::MAX - 2];
/// The one number for which the bench's pad store has no pad.
const NO_PAD: u64 = FIRST_NUMBERS[1] + 1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flaw {
    None,
    Marked,
    WrongTagBit(usize),
}

/// A frame's number, the length of its payload, and what else is wrong with it.
type Case = (u64, usize, Flaw);

struct Frame {
    number: u64,
    length: usize,
    is_marked: bool,
    tag: u128,
    verdict: FrameVerdict,
}

/// Three keys, each with its frames. The authentic ones depend on the scheme alone.
pub(super) struct Vectors<'a> {
    scheme: &'a FrameScheme,
    batches: Vec<Vec<Frame>>,
}

impl<'a> Vectors<'a> {
    /// The first batch is a burst of payloads of `burst_length` bytes.
    pub(super) fn new(design: &'a FrameDesign, burst_length: usize) -> Result<Self> {
        let scheme = design.scheme();
        let max = scheme.max_bytes();
        let good = |length: usize| (length.min(max), Flaw::None);
        let bad = [(max + 1, Flaw::None), (max.min(9), Flaw::Marked)];
        let lengths = [
            vec![good(burst_length); BURST],
            (1..=10).chain([max]).map(good).chain(bad).chain([good(17)]).collect(),
            vec![good(2); 3],
        ];
        let batch = |(first, lengths): (u64, Vec<(usize, Flaw)>)| {
            let numbered = (first..=u64::MAX).zip(lengths);
            let mut cases: Vec<Case> =
                numbered.map(|(n, (bytes, flaw))| (n, bytes, flaw)).collect();
            if design.role() == Role::Verifier && first != 0 {
                add_attacks(&mut cases, scheme);
            }
            judge(scheme, first, &cases)
        };
        let batches = FIRST_NUMBERS.into_iter().zip(lengths).map(batch).collect::<Result<_>>()?;
        Ok(Self { scheme, batches })
    }

    pub(super) fn facts(&self) -> Value {
        let digits = 2 * self.scheme.tag_bytes();
        let frame = |&Frame { number, length, is_marked, tag, verdict }: &Frame| {
            let (number, tag) = (format!("{number:016x}"), format!("{tag:0digits$x}"));
            context! { number, length, is_marked, tag, verdict => verdict.name() }
        };
        let batch = |(first, frames): (&u64, &Vec<Frame>)| {
            let frames = Value::from_iter(frames.iter().map(frame));
            context! { first => format!("{first:016x}"), frames }
        };
        let frames = || self.batches.iter().flatten();
        context! {
            batches => Value::from_iter(FIRST_NUMBERS.iter().zip(&self.batches).map(batch)),
            frame_count => frames().count(),
            link_bytes => frames().map(|it| it.length + self.scheme.added_bytes()).sum::<usize>(),
            no_pad => format!("{NO_PAD:016x}"),
            pad_start => noise::PAD_START,
            key_start => noise::KEY_START,
        }
    }

    /// The authentic frames, as known answers.
    pub(super) fn csv(&self) -> Result<String> {
        let hex = |bytes: &[u8]| bytes.iter().map(|it| format!("{it:02x}")).collect::<String>();
        let mut text = String::from("key,number,pad,payload,sealed\n");
        for (first, frames) in FIRST_NUMBERS.into_iter().zip(&self.batches) {
            let key = noise::key(self.scheme, first)?;
            let key_bytes = hex(&key.to_bytes());
            for &Frame { number, length, .. } in
                frames.iter().filter(|it| it.verdict == FrameVerdict::Authentic)
            {
                let pad = match self.scheme.keying() {
                    Keying::Pads => format!("{:#x}", noise::pad(self.scheme, number)),
                    Keying::Grain => String::new(),
                };
                let payload = hex(&noise::payload(number, length));
                let sealed = hex(&noise::sealed(&key, number, length)?);
                text += &format!("{key_bytes},{number},{pad},{payload},{sealed}\n");
            }
        }
        Ok(text)
    }
}

/// Puts frames that a verifier must refuse around the true ones, which it must still accept.
fn add_attacks(cases: &mut Vec<Case>, scheme: &FrameScheme) {
    let (first, length, _) = cases[0];
    let wrong_bytes = (0..scheme.tag_bytes()).map(|byte| Flaw::WrongTagBit(8 * byte + byte % 8));
    let others = [
        (first - 1, length, Flaw::None),
        (first, 0, Flaw::None),
        (u64::MAX, length, Flaw::WrongTagBit(scheme.tag_bits() - 1)),
    ];
    cases.extend([cases[cases.len() - 1], cases[0]]);
    cases.splice(0..0, wrong_bytes.map(|flaw| (first, length, flaw)).chain(others));
}

fn judge(scheme: &FrameScheme, first_number: u64, cases: &[Case]) -> Result<Vec<Frame>> {
    let key = noise::key(scheme, first_number)?;
    let mut verifier = FrameVerifier::new(key.clone());
    let has_pad = |number| number != NO_PAD || scheme.keying() == Keying::Grain;
    let frame = |&(number, length, flaw): &Case| {
        let (pad, payload) = (noise::pad(scheme, number), noise::payload(number, length));
        // A frame without a pad carries the tag of the data that the store sends with its refusal.
        let mut tag = key.tag(number, pad, &payload).unwrap_or(0);
        if let Flaw::WrongTagBit(bit) = flaw {
            tag ^= 1 << bit;
        }
        let tag_bytes = &tag.to_le_bytes()[..scheme.tag_bytes()];
        let sealed = [&number.to_le_bytes(), &payload[..], tag_bytes].concat();
        let verdict = match flaw {
            Flaw::Marked => FrameVerdict::Malformed,
            _ => verifier.verify(&sealed, |number| has_pad(number).then_some(pad)),
        };
        Frame { number, length, is_marked: flaw == Flaw::Marked, tag, verdict }
    };
    Ok(cases.iter().map(frame).collect())
}
