//! The bodies of requests and replies.

use std::fmt;

use rmauth_golden::{Bits, Key};
use rmauth_hdl::Design;
use zeroize::Zeroizing;

use crate::frame;

/// It holds a key or a pad, so it is wiped on drop and has no `Debug`.
#[derive(Clone)]
pub(crate) struct Request {
    kind: u8,
    payload: Zeroizing<Vec<u8>>,
}

impl Request {
    const KEY: u8 = b'K';

    pub(crate) fn identify() -> Self {
        Self::new(b'?', &[])
    }

    pub(crate) fn key(design: &Design, key: &Key) -> Self {
        Self::key_beats(&Zeroizing::new(design.key_beats(key)))
    }

    pub(crate) fn key_beats(beats: &[Bits]) -> Self {
        Self::new(Self::KEY, &Vec::from_iter(beats))
    }

    pub(crate) fn tag(source: &Bits, pad: &Bits) -> Self {
        Self::new(b'T', &[source, pad])
    }

    pub(crate) fn verify(source: &Bits, pad: &Bits, tag: &Bits) -> Self {
        Self::new(b'V', &[source, pad, tag])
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

    pub(crate) fn frame(&self, number: u8) -> Zeroizing<Vec<u8>> {
        frame::encode(&Zeroizing::new([&[self.kind, number], self.payload.as_slice()].concat()))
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

    pub(crate) fn ready(payload: impl IntoIterator<Item = u8>) -> Self {
        Self { payload: payload.into_iter().collect(), ..Self::READY }
    }

    pub(crate) fn tag(tag: &Bits) -> Self {
        Self::ready(bytes_of(tag))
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
                f.write_str("0x")?;
                payload.iter().rev().try_for_each(|byte| write!(f, "{byte:02x}"))
            }
            Self { status, .. } => write!(f, "status {status}"),
        }
    }
}
