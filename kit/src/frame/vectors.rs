//! The bench's frames, with the golden model's tags and verdicts.

use std::collections::BTreeMap;

use minijinja::{Value, context};
use rmauth_golden::{FrameScheme, FrameVerdict, FrameVerifier};
use rmauth_hdl::{FrameDesign, Result, Role};

use super::noise;
use super::rate::BURST;

/// The second key's numbers carry into their upper half, and the third's run out.
const FIRST_NUMBERS: [u64; 3] = [0, (1 << 32) - 4, u64::MAX - 2];
/// The one number for which the bench's pad store has no pad.
const NO_PAD: u64 = FIRST_NUMBERS[1] + 1;
const AUTHENTIC: &str = "authentic";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flaw {
    None,
    Marked,
    TooLong,
    TooShort,
    WrongTagBit(usize),
    /// Other traffic on an Ethernet link.
    Unsealed,
    /// It comes to an Ethernet verifier that has no key.
    Early,
}

/// A frame's number, the length of its payload, and what is wrong with it.
type Case = (u64, usize, Flaw);

struct Frame {
    number: u64,
    length: usize,
    is_marked: bool,
    tag: u128,
    /// The output that a verifier pulses, without its `frame_`.
    verdict: &'static str,
}

/// Three keys, each with its frames.
pub(super) struct Vectors<'a> {
    design: &'a FrameDesign,
    batches: Vec<Vec<Frame>>,
}

impl<'a> Vectors<'a> {
    /// The first batch is a burst of payloads of `burst_length` bytes.
    pub(super) fn new(design: &'a FrameDesign, burst_length: usize) -> Result<Self> {
        let scheme = design.scheme();
        let (max, shortest) = (scheme.max_bytes(), shortest_unfilled(scheme));
        let good = |length: usize| (length.min(max), Flaw::None);
        let short = [1, 2].into_iter().chain(shortest.max(4) - 1..).take(10);
        let bad = [(max + 1, Flaw::TooLong), (max.min(shortest + 8), Flaw::Marked)];
        // No limit is above the very last number.
        let last_numbers = if design.has_registers() { 2 } else { 3 };
        let lengths = [
            vec![good(burst_length); BURST],
            short.chain([max]).map(good).chain(bad).chain([good(17)]).collect(),
            vec![good(2); last_numbers],
        ];
        let batch = |(first, lengths): (u64, Vec<(usize, Flaw)>)| {
            let numbered = (first..=u64::MAX).zip(lengths);
            let mut cases: Vec<Case> =
                numbered.map(|(n, (bytes, flaw))| (n, bytes, flaw)).collect();
            if design.role() == Role::Verifier && first != 0 {
                add_refusals(&mut cases, scheme);
            }
            with_verdicts(scheme, first, &cases)
        };
        let batches = FIRST_NUMBERS.into_iter().zip(lengths).map(batch).collect::<Result<_>>()?;
        Ok(Self { design, batches })
    }

    pub(super) fn facts(&self) -> Value {
        let scheme = self.design.scheme();
        let digits = 2 * scheme.tag_bytes();
        let frame = |&Frame { number, length, is_marked, tag, verdict }: &Frame| {
            let (number, tag) = (format!("{number:016x}"), format!("{tag:0digits$x}"));
            context! { number, length, is_marked, tag, verdict }
        };
        let batch = |(first, frames): (&u64, &Vec<Frame>)| {
            let frames = Value::from_iter(frames.iter().map(frame));
            context! { first => format!("{first:016x}"), frames }
        };
        let frames = || self.batches.iter().flatten();
        context! {
            batches => Value::from_iter(FIRST_NUMBERS.iter().zip(&self.batches).map(batch)),
            frame_count => frames().count(),
            link_bytes => frames().map(|it| scheme.sealed_bytes(it.length)).sum::<usize>(),
            counters => self.counters(),
            no_pad => format!("{NO_PAD:016x}"),
            pad_start => noise::PAD_START,
            key_start => noise::KEY_START,
        }
    }

    /// What the registers that count frames hold at the end, by their names.
    fn counters(&self) -> BTreeMap<String, usize> {
        let mut counters = BTreeMap::new();
        for frame in self.batches.iter().flatten() {
            let name = match (frame.verdict, self.design.role()) {
                (AUTHENTIC, _) => "good",
                (_, Role::Tagger) => "malformed",
                (refusal, Role::Verifier) => refusal,
            };
            *counters.entry(name.to_uppercase()).or_default() += 1;
        }
        counters
    }

    /// The authentic frames, as known answers.
    pub(super) fn csv(&self) -> Result<String> {
        let scheme = self.design.scheme();
        let hex = |bytes: &[u8]| bytes.iter().map(|it| format!("{it:02x}")).collect::<String>();
        let mut text = String::from("key,number,pad,payload,sealed\n");
        for (first, frames) in FIRST_NUMBERS.into_iter().zip(&self.batches) {
            let key = noise::key(scheme, first)?;
            let key_bytes = hex(&key.to_bytes());
            for &Frame { number, length, .. } in frames.iter().filter(|it| it.verdict == AUTHENTIC)
            {
                let pad = scheme.needs_pads().then(|| format!("{:#x}", noise::pad(scheme, number)));
                let (pad, payload) =
                    (pad.unwrap_or_default(), hex(&noise::payload(number, length)));
                let sealed = hex(&noise::sealed(&key, number, length)?);
                text += &format!("{key_bytes},{number},{pad},{payload},{sealed}\n");
            }
        }
        Ok(text)
    }
}

/// The shortest payload that is sealed as it is.
fn shortest_unfilled(scheme: &FrameScheme) -> usize {
    scheme.sealed_bytes(1) - scheme.added_bytes()
}

/// Puts frames that a verifier must refuse around the true ones, which it must still accept.
fn add_refusals(cases: &mut Vec<Case>, scheme: &FrameScheme) {
    let ((first, length, _), shortest) = (cases[0], shortest_unfilled(scheme));
    let wrong_bytes = (0..scheme.tag_bytes()).map(|byte| Flaw::WrongTagBit(8 * byte + byte % 8));
    let others = [
        (first - 1, length, Flaw::None),
        (first, shortest - 1, Flaw::TooShort),
        (u64::MAX, length, Flaw::WrongTagBit(scheme.tag_bits() - 1)),
    ];
    cases.extend([cases[cases.len() - 1], cases[0]]);
    cases.splice(0..0, wrong_bytes.map(|flaw| (first, length, flaw)).chain(others));
    if scheme.is_ethernet() {
        // Only the last key follows a malformed one.
        let flaw = if first == FIRST_NUMBERS[2] { Flaw::Early } else { Flaw::Unsealed };
        cases.insert(0, (first, shortest, flaw));
    }
}

fn with_verdicts(scheme: &FrameScheme, first_number: u64, cases: &[Case]) -> Result<Vec<Frame>> {
    let key = noise::key(scheme, first_number)?;
    let mut verifier = FrameVerifier::new(key.clone());
    let frame = |&(number, length, flaw): &Case| {
        let (mut tag, pad) = (0, noise::pad(scheme, number));
        // A frame without a pad carries the tag of the data that the store sends with its refusal.
        if scheme.check_payload(length).is_ok() {
            tag = key.tag(number, pad, &noise::payload(number, length))?;
        }
        if let Flaw::WrongTagBit(bit) = flaw {
            tag ^= 1 << bit;
        }
        let verdict = match flaw {
            Flaw::Marked | Flaw::TooLong | Flaw::TooShort => FrameVerdict::Malformed.name(),
            Flaw::Unsealed => "unsealed",
            Flaw::Early => "dropped",
            Flaw::None | Flaw::WrongTagBit(_) => {
                let mut sealed = noise::sealed(&key, number, length)?;
                sealed.truncate(sealed.len() - scheme.tag_bytes());
                sealed.extend(&tag.to_le_bytes()[..scheme.tag_bytes()]);
                verifier.verify(&sealed, |number| (number != NO_PAD).then_some(pad)).name()
            }
        };
        Ok(Frame { number, length, is_marked: flaw == Flaw::Marked, tag, verdict })
    };
    cases.iter().map(frame).collect()
}
