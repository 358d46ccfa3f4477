//! A frame core's ports, and the time that it may take.

use rmauth_golden::{FrameScheme, FrameVerdict};
use rmauth_hdl::{FrameDesign, Role};

use super::bus;
pub(super) use crate::ports::{ERROR, KEY, LOADED, RST, Stream};
use crate::ports::{Pin, Pinout, Sample, pin_after};

pub(super) const IN: Stream = Stream::number(1);
pub(super) const OUT: Stream = Stream::number(2);
pub(super) const REQUEST: Stream = Stream::number(3);
pub(super) const PAD: Stream = Stream::number(4);
pub(super) const ACCEPTED: Pin = pin_after(5, 0);
pub(super) const AUTHENTIC: Pin = pin_after(5, 1);
pub(super) const VERDICTS: [(Pin, FrameVerdict); 4] = [
    (AUTHENTIC, FrameVerdict::Authentic),
    (AUTHENTIC + 1, FrameVerdict::Forged),
    (AUTHENTIC + 2, FrameVerdict::Replayed),
    (AUTHENTIC + 3, FrameVerdict::Malformed),
];
pub(super) const UNSEALED: Pin = AUTHENTIC + 4;
pub(super) const DROPPED: Pin = AUTHENTIC + 5;

pub(super) const NUMBER_BYTES: usize = FrameScheme::NUMBER_BYTES;

/// Cycles after a key's last beat by which `key_loaded` and `key_error` must tell the truth.
pub(super) const KEY_SETTLING: u64 = 64;

/// The further cycles by which `key_loaded` must rise, where a cipher makes the hash key first.
pub(super) fn hash_key_cycles(scheme: &FrameScheme) -> u64 {
    const CYCLES_A_BYTE: u64 = 3;
    let long_key = scheme.inside_ascon().map(|inner| inner.key_bytes() as u64);
    long_key.map_or(0, |bytes| KEY_SETTLING + CYCLES_A_BYTE * bytes)
}

/// Of the longest sealed frame.
pub(super) fn longest_beats(design: &FrameDesign) -> usize {
    design.scheme().sealed_bytes(design.scheme().max_bytes()).div_ceil(design.width() / 8)
}

/// It cannot make its input wait, and drops what it cannot take.
pub(super) fn is_ethernet_verifier(design: &FrameDesign) -> bool {
    design.scheme().is_ethernet() && design.role() == Role::Verifier
}

pub(super) fn pinout(design: &FrameDesign) -> Pinout {
    let (scheme, width) = (design.scheme(), design.width());
    let has_pads = usize::from(scheme.needs_pads());
    let is_verifier = usize::from(design.role() == Role::Verifier);
    let mut pinout = Pinout::new(if design.has_registers() { 0 } else { 8 });
    for (stream, name) in [(IN, "s_axis_frame"), (OUT, "m_axis_frame")] {
        pinout = pinout
            .stream(stream, name, width)
            .sideband(stream, stream.last, 1)
            .sideband(stream, stream.user, 1)
            .sideband(stream, stream.keep, if width > 8 { width / 8 } else { 0 });
    }
    for (pin, verdict) in VERDICTS {
        pinout = pinout.port(pin, &format!("frame_{verdict}"), is_verifier, false);
    }
    for (pin, name) in [(UNSEALED, "frame_unsealed"), (DROPPED, "frame_dropped")] {
        pinout = pinout.port(pin, name, is_ethernet_verifier(design).into(), false);
    }
    pinout = pinout
        .port(ACCEPTED, "accepted_number", 64 * is_verifier, false)
        .stream(REQUEST, "m_axis_number", 64 * has_pads)
        .stream(PAD, "s_axis_pad", scheme.tag_bits() * has_pads)
        .sideband(PAD, PAD.user, 1);
    if design.has_registers() { bus::add_ports(pinout) } else { pinout }
}

/// The verdicts that pulse in this cycle.
#[inline]
pub(super) fn verdicts(sample: &Sample) -> impl Iterator<Item = FrameVerdict> {
    VERDICTS.into_iter().filter(|(pin, _)| sample.is_high(*pin)).map(|(_, verdict)| verdict)
}
