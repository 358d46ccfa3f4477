//! A core's ports by their meaning, whatever its role calls them.

use std::ops::Index;

use super::Sample;

/// An index into a [`Pinout`] or a [`Sample`], below 64.
pub(crate) type Pin = usize;

pub(crate) const RST: Pin = 0;
pub(crate) const LOADED: Pin = 1;
pub(crate) const ERROR: Pin = 2;
pub(crate) const KEY: Stream = Stream::number(0);

/// The pins of an AXI4-Stream. A design need not have them all.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Stream {
    pub(crate) data: Pin,
    pub(crate) valid: Pin,
    pub(crate) ready: Pin,
    pub(crate) last: Pin,
    pub(crate) user: Pin,
    pub(crate) keep: Pin,
}

/// Pin number `index` after those of a kind's `streams`, the key's included.
pub(crate) const fn pin_after(streams: usize, index: usize) -> Pin {
    ERROR + 1 + 6 * streams + index
}

impl Stream {
    /// The key's is number 0, and a kind of core numbers its own from 1.
    pub(crate) const fn number(index: usize) -> Self {
        let data = pin_after(index, 0);
        Self {
            data,
            valid: data + 1,
            ready: data + 2,
            last: data + 3,
            user: data + 4,
            keep: data + 5,
        }
    }

    /// What a beat carries.
    pub(crate) fn payload(self) -> [Pin; 4] {
        [self.data, self.last, self.user, self.keep]
    }
}

#[derive(Clone, Default)]
pub(crate) struct PinInfo {
    pub(crate) name: String,
    /// Zero if this design has no such port.
    pub(crate) width: usize,
    pub(crate) is_input: bool,
}

/// The ports that a design's core must have, the clock aside.
#[derive(Clone, Default)]
pub(crate) struct Pinout {
    pins: Vec<PinInfo>,
    streams: Vec<Stream>,
}

impl Pinout {
    /// The ports that every kind of core has.
    pub(crate) fn new(key_bits: usize) -> Self {
        Self::default()
            .port(RST, "rst", 1, true)
            .port(LOADED, "key_loaded", 1, false)
            .port(ERROR, "key_error", 1, false)
            .stream(KEY, "s_axis_key", key_bits)
            .sideband(KEY, KEY.last, 1)
    }

    pub(crate) fn port(mut self, pin: Pin, name: &str, width: usize, is_input: bool) -> Self {
        self.pins.resize(self.pins.len().max(pin + 1), PinInfo::default());
        self.pins[pin] = PinInfo { name: name.into(), width, is_input };
        self
    }

    /// A name that starts with `s_` is an input's. With no width, the stream is absent.
    pub(crate) fn stream(mut self, stream: Stream, name: &str, width: usize) -> Self {
        self.streams.extend((width > 0).then_some(stream));
        let (inward, bit) = (name.starts_with("s_"), width.min(1));
        self.port(stream.data, &format!("{name}_tdata"), width, inward)
            .port(stream.valid, &format!("{name}_tvalid"), bit, inward)
            .port(stream.ready, &format!("{name}_tready"), bit, !inward)
            .port(stream.last, &format!("{name}_tlast"), 0, inward)
            .port(stream.user, &format!("{name}_tuser"), 0, inward)
            .port(stream.keep, &format!("{name}_tkeep"), 0, inward)
    }

    /// A stream whose ports are not named as AXI4-Stream's, and are added one by one.
    pub(crate) fn handshake(mut self, stream: Stream) -> Self {
        self.streams.push(stream);
        self
    }

    /// Gives a stream its `last`, `user` or `keep`, if the stream is there.
    pub(crate) fn sideband(mut self, stream: Stream, pin: Pin, width: usize) -> Self {
        self.pins[pin].width = if self.has(stream) { width } else { 0 };
        self
    }

    pub(crate) fn pins(&self) -> &[PinInfo] {
        &self.pins
    }

    /// The streams that this design has.
    pub(crate) fn streams(&self) -> &[Stream] {
        &self.streams
    }

    pub(crate) fn has(&self, stream: Stream) -> bool {
        self.streams.contains(&stream)
    }

    pub(crate) fn find(&self, name: &str) -> Option<Pin> {
        self.pins.iter().position(|pin| pin.name == name && pin.width > 0)
    }

    /// Every port at zero.
    pub(crate) fn idle(&self) -> Sample {
        Sample::zeros(&self.pins.iter().map(|pin| pin.width).collect::<Vec<_>>())
    }
}

impl Index<Pin> for Pinout {
    type Output = PinInfo;

    fn index(&self, pin: Pin) -> &PinInfo {
        &self.pins[pin]
    }
}
