//! The core's ports by their meaning, whatever the role calls them.

use rmauth_golden::Bits;
use rmauth_hdl::{Design, KeyFormat, Role, Tap};

/// An index into a [`Pinout`] or a [`Sample`].
pub(crate) type Pin = usize;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Stream {
    pub(crate) data: Pin,
    pub(crate) valid: Pin,
    pub(crate) ready: Pin,
}

const fn stream(index: usize) -> Stream {
    Stream { data: 3 * index, valid: 3 * index + 1, ready: 3 * index + 2 }
}

pub(crate) const KEY: Stream = stream(0);
pub(crate) const SOURCE: Stream = stream(1);
pub(crate) const PAD: Stream = stream(2);
/// The tag that a verifier takes.
pub(crate) const CLAIM: Stream = stream(3);
/// The tag or the verdict.
pub(crate) const RESULT: Stream = stream(4);
pub(crate) const CODEWORD: Stream = stream(5);
pub(crate) const KEY_LAST: Pin = 18;
pub(crate) const RST: Pin = 19;
pub(crate) const LOADED: Pin = 20;
pub(crate) const ERROR: Pin = 21;
pub(crate) const PINS: usize = 22;

pub(crate) const INPUT_STREAMS: [Stream; 4] = [KEY, SOURCE, PAD, CLAIM];
pub(crate) const OUTPUT_STREAMS: [Stream; 2] = [RESULT, CODEWORD];

/// Cycles after a key's last beat by which `key_loaded` and `key_error` must tell the truth.
pub(crate) const KEY_SETTLING: usize = 12;

#[derive(Clone, Default)]
pub(crate) struct PinInfo {
    pub(crate) name: String,
    /// Zero if this design has no such port.
    pub(crate) width: usize,
    pub(crate) is_input: bool,
}

/// The ports that a design's core must have, the clock aside.
#[derive(Clone)]
pub(crate) struct Pinout(pub(crate) [PinInfo; PINS]);

impl Pinout {
    pub(crate) fn of(design: &Design) -> Self {
        let (code, tag_bits) = (design.scheme().code(), design.scheme().tag_bits());
        let key_bits =
            if design.key_format() == KeyFormat::Mask { 1 } else { code.position_bits() };
        let (claim_bits, result, result_bits) = match design.role() {
            Role::Tagger => (0, "m_axis_tag", tag_bits),
            Role::Verifier => (tag_bits, "m_axis_verdict", 1),
        };
        let codeword_bits = code.length().filter(|_| design.has_codeword()).unwrap_or(0);
        let mut pins: [PinInfo; PINS] = Default::default();
        for (stream, name, width) in [
            (KEY, "s_axis_key", key_bits),
            (SOURCE, "s_axis_source", code.source_bits()),
            (PAD, "s_axis_pad", tag_bits),
            (CLAIM, "s_axis_tag", claim_bits),
            (RESULT, result, result_bits),
            (CODEWORD, "m_axis_codeword", codeword_bits),
        ] {
            let inward = INPUT_STREAMS.contains(&stream);
            let pin =
                |end, width, is_input| PinInfo { name: format!("{name}_{end}"), width, is_input };
            pins[stream.data] = pin("tdata", width, inward);
            pins[stream.valid] = pin("tvalid", width.min(1), inward);
            pins[stream.ready] = pin("tready", width.min(1), !inward);
        }
        for (pin, name, is_input) in [
            (KEY_LAST, "s_axis_key_tlast", true),
            (RST, "rst", true),
            (LOADED, "key_loaded", false),
            (ERROR, "key_error", false),
        ] {
            pins[pin] = PinInfo { name: name.into(), width: 1, is_input };
        }
        Self(pins)
    }

    pub(crate) fn has(&self, stream: Stream) -> bool {
        self.0[stream.data].width > 0
    }

    /// The pin of each tap that is a port. Ports come first among a netlist's taps.
    pub(crate) fn pins_of(&self, taps: &[Tap]) -> Vec<Pin> {
        let pin =
            |tap: &Tap| self.0.iter().position(|it| tap.block.is_none() && it.name == tap.name);
        taps.iter().map_while(pin).collect()
    }

    /// Every port at zero.
    pub(crate) fn idle(&self) -> Sample {
        Sample(std::array::from_fn(|pin| Some(Bits::zeros(self.0[pin].width))))
    }
}

/// The ports just before one rising clock edge. `None` is a value with an X or Z in it.
#[derive(Clone)]
pub(crate) struct Sample(pub(crate) [Option<Bits>; PINS]);

impl Sample {
    /// A port that is absent or unknown is not high.
    pub(crate) fn is_high(&self, pin: Pin) -> bool {
        self.0[pin].as_ref().is_some_and(|value| value.words().first() == Some(&1))
    }

    pub(crate) fn transfers(&self, stream: Stream) -> bool {
        self.is_high(stream.valid) && self.is_high(stream.ready)
    }

    pub(crate) fn stalls(&self, stream: Stream) -> bool {
        self.is_high(stream.valid) && !self.is_high(stream.ready)
    }

    pub(crate) fn set_bit(&mut self, pin: Pin, value: bool) {
        self.0[pin] = Some(Bits::from_fn(1, |_| value));
    }
}
