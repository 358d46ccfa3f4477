//! A word core's ports.

use rmauth_hdl::{Design, KeyFormat, Role};

pub(super) use crate::ports::{ERROR, KEY, LOADED, RST, Stream};
use crate::ports::{Pinout, pin_after};

pub(super) const SOURCE: Stream = Stream::number(1);
pub(super) const PAD: Stream = Stream::number(2);
/// The tag that a verifier takes.
pub(super) const CLAIM: Stream = Stream::number(3);
/// The tag or the verdict.
pub(super) const RESULT: Stream = Stream::number(4);
pub(super) const CODEWORD: Stream = Stream::number(5);
pub(super) const PINS: usize = pin_after(6, 0);

pub(super) const OUTPUT_STREAMS: [Stream; 2] = [RESULT, CODEWORD];

/// Cycles after a key's last beat by which `key_loaded` and `key_error` must tell the truth.
pub(super) const KEY_SETTLING: usize = 12;

pub(super) fn pinout(design: &Design) -> Pinout {
    let (code, tag_bits) = (design.scheme().code(), design.scheme().tag_bits());
    let key_bits = if design.key_format() == KeyFormat::Mask { 1 } else { code.position_bits() };
    let (claim_bits, result, result_bits) = match design.role() {
        Role::Tagger => (0, "m_axis_tag", tag_bits),
        Role::Verifier => (tag_bits, "m_axis_verdict", 1),
    };
    let codeword_bits = code.length().filter(|_| design.has_codeword()).unwrap_or(0);
    Pinout::new(key_bits)
        .stream(SOURCE, "s_axis_source", code.source_bits())
        .stream(PAD, "s_axis_pad", tag_bits)
        .stream(CLAIM, "s_axis_tag", claim_bits)
        .stream(RESULT, result, result_bits)
        .stream(CODEWORD, "m_axis_codeword", codeword_bits)
}
