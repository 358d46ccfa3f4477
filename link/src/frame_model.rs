//! The request for a frame, and what the golden model says that a board must reply.

use rmauth_golden::{FrameKey, FrameScheme, FrameVerdict, FrameVerifier};
use rmauth_hdl::FrameIdentity;
use zeroize::Zeroizing;

use crate::Result;
use crate::protocol::{ENDED, Exchange, MARKED_BAD, Reply, Request};

/// A frame on its way into a core.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) frame: &'a [u8],
    /// The pad of the frame's number, if there is one.
    pub(crate) pad: Option<u128>,
    /// Sets `tuser`.
    pub(crate) is_bad: bool,
}

pub(crate) struct Outcome {
    pub(crate) exchange: Exchange,
    /// A tagger's frame is `Authentic` if it got a tag, and else `Malformed`.
    pub(crate) verdict: FrameVerdict,
    /// The lowest number that the core will still seal or accept, unless the numbers have run out.
    pub(crate) next: Option<u64>,
}

/// What a tagger does when its next number is `number`.
pub(crate) fn seal(key: &FrameKey, number: u64, input: Input) -> Result<Outcome> {
    let (scheme, Input { frame, pad, is_bad }) = (key.scheme(), input);
    let pad = if scheme.needs_pads() { pad } else { Some(0) };
    let (verdict, expected) = match pad.filter(|_| !is_bad && frame.len() <= scheme.max_bytes()) {
        Some(pad) => (FrameVerdict::Authentic, Reply::frame(&key.seal(number, pad, frame)?, ENDED)),
        None => {
            let untagged = [&number.to_le_bytes(), frame, &vec![0; scheme.tag_bytes()]].concat();
            (FrameVerdict::Malformed, Reply::frame(&untagged, ENDED | MARKED_BAD))
        }
    };
    let request = request(Request::TAG, scheme, number, input);
    let exchange = Exchange { resumes_at: Some(number), ..Exchange::new(request, expected) };
    Ok(Outcome { exchange, verdict, next: number.checked_add(1) })
}

/// What a verifier does when the least number that it still accepts is `lowest`.
pub(crate) fn verify(board: &FrameIdentity, key: &FrameKey, lowest: u64, input: Input) -> Outcome {
    // A frame that is cut to one byte too long is as malformed as it was.
    let frame = &input.frame[..input.frame.len().min(board.longest_request())];
    let mut verifier = FrameVerifier::new(key.clone().starting_at(lowest));
    let opened = match input.is_bad {
        true => Err(FrameVerdict::Malformed),
        false => verifier.open(frame, |_| input.pad),
    };
    let verdict = opened.err().unwrap_or(FrameVerdict::Authentic);
    let expected = match opened {
        Ok(opened) => Reply::frame(opened.payload, event(verdict) | ENDED),
        Err(_) => Reply::frame(&[], event(verdict)),
    };
    let number = frame.first_chunk().copied().map_or(0, u64::from_le_bytes);
    let request = request(Request::VERIFY, key.scheme(), number, Input { frame, ..input });
    let exchange = Exchange {
        request,
        expected,
        resumes_at: Some(lowest),
        cuts_through: board.is_cut_through(),
    };
    Outcome { exchange, verdict, next: verifier.next_number() }
}

fn event(verdict: FrameVerdict) -> u8 {
    match verdict {
        FrameVerdict::Authentic => 1,
        FrameVerdict::Forged => 2,
        FrameVerdict::Replayed => 4,
        FrameVerdict::Malformed => 8,
    }
}

fn request(kind: u8, scheme: &FrameScheme, number: u64, input: Input) -> Request {
    let bad_flag = [input.is_bad.into()];
    if !scheme.needs_pads() {
        return Request::of_parts(kind, &[&bad_flag, input.frame]);
    }
    // A board has no pad but for the number that it is given.
    let number = if input.pad.is_some() { number } else { !number };
    let pad = Zeroizing::new(input.pad.unwrap_or(0).to_le_bytes());
    Request::of_parts(
        kind,
        &[&bad_flag, &number.to_le_bytes(), &pad[..scheme.tag_bytes()], input.frame],
    )
}
