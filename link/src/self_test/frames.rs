//! Questions for a frame board.

use fastrand::Rng;
use rmauth_golden::{FrameKey, FrameScheme};
use rmauth_hdl::{FrameIdentity, Role};

use super::{Question, halves, key_question};
use crate::Result;
use crate::frame_model::{Input, Outcome, seal, verify};
use crate::protocol::Request;

/// Enough for several beats at any width.
const USUAL_BYTES: usize = 24;
/// Each key starts just below a carry that runs through most of the number.
const FIRST_NUMBERS: [u64; 2] = [(1 << 32) - 2, (0xff << 56) - 3];

/// A case that a role or a keying does not have is a good frame there.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Good,
    Shortest,
    Longest,
    TooLong,
    MarkedBad,
    WithoutPad,
    Tampered,
    Replayed,
    AfterGap,
    WithoutPayload,
}

use Case::*;

#[rustfmt::skip]
const ROUND: [Case; 16] = [
    Good, Tampered, Shortest, Replayed, MarkedBad, Longest, WithoutPad, Good,
    Replayed, AfterGap, WithoutPayload, Good, TooLong, Good, Tampered, Good,
];

/// Half the frames under one key and half under another. No payload exceeds `longest` bytes.
pub(crate) fn questions(
    board: &FrameIdentity,
    frames: usize,
    longest: usize,
    seed: u64,
) -> Result<Vec<Question>> {
    let (scheme, mut random, mut questions) = (board.scheme(), Rng::with_seed(seed), Vec::new());
    for (half, places) in halves(frames) {
        let mut next = FIRST_NUMBERS[half];
        let key = FrameKey::from_bytes(scheme, &bytes(scheme.key_bytes(), &mut random))?;
        let key = key.starting_at(next);
        questions.push(key_question(half, Request::frame_key(&key)));
        for place in places {
            let case = ROUND[place % ROUND.len()];
            // Long frames are slow, so only the first round has them.
            let longest = if place < ROUND.len() { longest } else { longest.min(USUAL_BYTES) };
            let length = payload_bytes(scheme, case, &mut random).min(longest);
            let outcome = ask(board, &key, next, case, length, &mut random)?;
            next = outcome.next.unwrap_or(next);
            let subject = format!("frame {}", place + 1);
            questions.push(Question { subject, exchange: outcome.exchange });
        }
    }
    Ok(questions)
}

fn payload_bytes(scheme: &FrameScheme, case: Case, random: &mut Rng) -> usize {
    match case {
        Shortest => 1,
        Longest => scheme.max_bytes(),
        TooLong => scheme.max_bytes() + 1,
        _ => random.usize(1..=scheme.max_bytes().min(USUAL_BYTES)),
    }
}

fn ask(
    board: &FrameIdentity,
    key: &FrameKey,
    next: u64,
    case: Case,
    length: usize,
    random: &mut Rng,
) -> Result<Outcome> {
    let scheme = board.scheme();
    let (payload, pad) = (bytes(length, random), random.u128(..) >> (128 - scheme.tag_bits()));
    let (given, is_bad) = ((case != WithoutPad).then_some(pad), case == MarkedBad);
    if board.role() == Role::Tagger {
        return seal(key, next, Input { frame: &payload, pad: given, is_bad });
    }
    let number = match case {
        Replayed => next - 1,
        AfterGap => next + random.u64(1..1000),
        _ => next,
    };
    let mut sealed = key.seal(number, pad, &payload[..length.min(scheme.max_bytes())])?;
    match case {
        Tampered => {
            let at = random.usize(FrameScheme::NUMBER_BYTES..sealed.len());
            sealed[at] ^= 1 << random.u8(..8);
        }
        WithoutPayload => sealed.truncate(scheme.added_bytes()),
        _ => sealed.resize(length + scheme.added_bytes(), 0),
    }
    Ok(verify(board, key, next, Input { frame: &sealed, pad: given, is_bad }))
}

fn bytes(count: usize, random: &mut Rng) -> Vec<u8> {
    (0..count).map(|_| random.u8(..)).collect()
}
