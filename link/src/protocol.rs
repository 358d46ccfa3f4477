//! The bodies of requests and replies.

use std::fmt;

use rmauth_golden::{Bits, FrameKey, Key};
use rmauth_hdl::Design;
use zeroize::Zeroizing;

use crate::packet;

/// The last byte of a frame's reply has the verdict's bit, this one if a frame came out, ...
pub(crate) const ENDED: u8 = 0x10;
/// ... and this one if `tuser` was set on its last beat.
pub(crate) const MARKED_BAD: u8 = 0x20;
/// Above what a reply has more than its request, which is at most a 512-bit tag.
const REPLY_SURPLUS_BYTES: usize = 80;
/// A mismatch shows no more of a reply's payload.
const SHOWN_BYTES: usize = 64;

/// A request and the golden model's reply.
pub(crate) struct Exchange {
    pub(crate) request: Request,
    pub(crate) expected: Reply,
    /// For a frame, the first number with which a reloaded key gives that reply.
    pub(crate) resumes_at: Option<u64>,
    /// Part of a refused frame may come out, if it is marked as bad.
    pub(crate) cuts_through: bool,
}

impl Exchange {
    pub(crate) fn new(request: Request, expected: Reply) -> Self {
        Self { request, expected, resumes_at: None, cuts_through: false }
    }

    pub(crate) fn is_answered_by(&self, reply: &Reply) -> bool {
        const SPOILED: u8 = ENDED | MARKED_BAD;
        match *reply.payload {
            [_, .., events] if self.cuts_through && events & SPOILED == SPOILED => {
                self.expected == Reply { payload: vec![events ^ SPOILED], ..*reply }
            }
            _ => self.expected == *reply,
        }
    }
}

/// It holds a key or a pad, so it is wiped on drop and has no `Debug`.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Request {
    kind: u8,
    payload: Zeroizing<Vec<u8>>,
}

impl Request {
    const KEY: u8 = b'K';
    pub(crate) const TAG: u8 = b'T';
    pub(crate) const VERIFY: u8 = b'V';

    pub(crate) fn identify() -> Self {
        Self::new(b'?', &[])
    }

    pub(crate) fn key(design: &Design, key: &Key) -> Self {
        Self::key_beats(&Zeroizing::new(design.key_beats(key)))
    }

    pub(crate) fn key_beats(beats: &[Bits]) -> Self {
        Self::new(Self::KEY, &Vec::from_iter(beats))
    }

    pub(crate) fn frame_key(key: &FrameKey) -> Self {
        Self { kind: Self::KEY, payload: key.to_bytes() }
    }

    /// A frame key's request, with another first number.
    pub(crate) fn starting_at(mut self, first: u64) -> Self {
        self.payload[..size_of::<u64>()].copy_from_slice(&first.to_le_bytes());
        self
    }

    pub(crate) fn of_parts(kind: u8, parts: &[&[u8]]) -> Self {
        Self { kind, payload: Zeroizing::new(parts.concat()) }
    }

    pub(crate) fn tag(source: &Bits, pad: &Bits) -> Self {
        Self::new(Self::TAG, &[source, pad])
    }

    pub(crate) fn verify(source: &Bits, pad: &Bits, tag: &Bits) -> Self {
        Self::new(Self::VERIFY, &[source, pad, tag])
    }

    fn new(kind: u8, fields: &[&Bits]) -> Self {
        let length = fields.iter().map(|field| field.width().div_ceil(8)).sum();
        let mut payload = Zeroizing::new(Vec::with_capacity(length));
        payload.extend(fields.iter().flat_map(|field| bytes_of(field)));
        Self { kind, payload }
    }

    pub(crate) fn is_key(&self) -> bool {
        self.kind == Self::KEY
    }

    pub(crate) fn packet(&self, number: u8) -> Zeroizing<Vec<u8>> {
        packet::encode(&Zeroizing::new([&[self.kind, number], self.payload.as_slice()].concat()))
    }

    /// A bound on the bytes of its reply, before escapes.
    pub(crate) fn reply_bytes(&self) -> usize {
        REPLY_SURPLUS_BYTES + if self.is_key() { 0 } else { self.payload.len() }
    }

    /// Whether `body` is this very request, as a line with an echo brings it back.
    pub(crate) fn is_echoed_by(&self, body: &[u8], number: u8) -> bool {
        body.strip_prefix(&[self.kind, number]) == Some(&self.payload)
    }

    /// The reply in `body`, if it answers this request as it was sent under `number`.
    pub(crate) fn reply_in(&self, body: &[u8], number: u8) -> Option<Reply> {
        let (&status, payload) = body.strip_prefix(&[self.kind, number])?.split_first()?;
        Some(Reply { status, payload: payload.to_vec() })
    }
}

/// Whole bytes, least significant first.
fn bytes_of(bits: &Bits) -> impl Iterator<Item = u8> {
    bits.words().iter().flat_map(|word| word.to_le_bytes()).take(bits.width().div_ceil(8))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reply {
    status: u8,
    pub(crate) payload: Vec<u8>,
}

impl Reply {
    pub(crate) const READY: Self = Self { status: 0, payload: Vec::new() };
    pub(crate) const NO_KEY: Self = Self { status: 1, payload: Vec::new() };
    pub(crate) const MALFORMED_KEY: Self = Self { status: 2, payload: Vec::new() };
    pub(crate) const REPEATED: Self = Self { status: 3, payload: Vec::new() };

    pub(crate) fn ready(payload: impl IntoIterator<Item = u8>) -> Self {
        Self { payload: payload.into_iter().collect(), ..Self::READY }
    }

    pub(crate) fn tag(tag: &Bits) -> Self {
        Self::ready(bytes_of(tag))
    }

    pub(crate) fn frame(bytes: &[u8], events: u8) -> Self {
        Self::ready(bytes.iter().copied().chain([events]))
    }

    pub(crate) fn verdict(authentic: bool) -> Self {
        Self::ready([authentic.into()])
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            _ if *self == Self::READY => f.write_str("`ready`"),
            _ if *self == Self::NO_KEY => f.write_str("`no key`"),
            _ if *self == Self::MALFORMED_KEY => f.write_str("`malformed key`"),
            Self { status: 0, payload } => {
                let (hidden, shown) = payload.split_at(payload.len().saturating_sub(SHOWN_BYTES));
                match hidden.len() {
                    0 => f.write_str("the bytes ")?,
                    _ => write!(f, "{} bytes that end in ", payload.len())?,
                }
                shown.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
            }
            Self { status, .. } => write!(f, "status {status}"),
        }
    }
}
