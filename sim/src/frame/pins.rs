//! A frame core's ports.

use rmauth_golden::{FrameScheme, FrameVerdict, Keying};
use rmauth_hdl::{FrameDesign, Role};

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

pub(super) const NUMBER_BYTES: usize = FrameScheme::NUMBER_BYTES;

/// Cycles after a key's last beat by which `key_loaded` and `key_error` must tell the truth.
pub(super) const KEY_SETTLING: u64 = 64;

pub(super) fn pinout(design: &FrameDesign) -> Pinout {
    let (scheme, width) = (design.scheme(), design.width());
    let has_pads = usize::from(scheme.keying() == Keying::Pads);
    let is_verifier = usize::from(design.role() == Role::Verifier);
    let mut pinout = Pinout::new(8);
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
    pinout
        .port(ACCEPTED, "accepted_number", 64 * is_verifier, false)
        .stream(REQUEST, "m_axis_number", 64 * has_pads)
        .stream(PAD, "s_axis_pad", scheme.tag_bits() * has_pads)
        .sideband(PAD, PAD.user, 1)
}

/// The verdicts that pulse in this cycle.
#[inline]
pub(super) fn verdicts(sample: &Sample) -> impl Iterator<Item = FrameVerdict> {
    VERDICTS.into_iter().filter(|(pin, _)| sample.is_high(*pin)).map(|(_, verdict)| verdict)
}
