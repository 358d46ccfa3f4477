//! Offers a frame or a key, beat by beat.

use crate::frame::beat::{Beat, bits_of};
use crate::frame::pins::Stream;
use crate::ports::Sample;

#[derive(Default)]
pub(super) struct Packet {
    pub(super) bytes: Vec<u8>,
    pub(super) is_marked_bad: bool,
    /// The place of a beat's first byte, and the `tkeep` that it gets in place of its own.
    pub(super) wrong_keep: Option<(usize, u8)>,
}

pub(super) struct Sender {
    width: usize,
    packet: Packet,
    sent: usize,
    is_offered: bool,
}

impl Sender {
    pub(super) fn new(width: usize) -> Self {
        Self { width, packet: Packet::default(), sent: 0, is_offered: false }
    }

    /// Drops what it was sending, and gives an empty packet to fill.
    pub(super) fn start(&mut self) -> &mut Packet {
        self.packet.bytes.clear();
        (self.packet.is_marked_bad, self.packet.wrong_keep) = (false, None);
        (self.sent, self.is_offered) = (0, false);
        &mut self.packet
    }

    pub(super) fn is_done(&self) -> bool {
        self.sent >= self.packet.bytes.len()
    }

    pub(super) fn is_midway(&self) -> bool {
        self.sent > 0 && !self.is_done()
    }

    /// Whether the core has to wait for the next beat.
    pub(super) fn is_pausing(&self) -> bool {
        self.is_midway() && !self.is_offered
    }

    /// `noise` goes on every line that the core must ignore.
    #[inline(always)]
    pub(super) fn drive(
        &mut self,
        stream: Stream,
        sample: &mut Sample,
        is_willing: bool,
        noise: u64,
    ) {
        if self.is_offered {
            return;
        }
        self.is_offered = is_willing && !self.is_done();
        let (is_last, user) = (noise >> 63 == 1, noise >> 62 & 1 == 1);
        let mut beat = Beat { data: noise, keep: (noise >> 52) as u8, is_last, user };
        if self.is_offered {
            let rest = &self.packet.bytes[self.sent..];
            beat = Beat::first_of(rest, self.width);
            beat.data |= noise & !bits_of(rest.len().min(self.width));
            beat.user = if beat.is_last { self.packet.is_marked_bad } else { user };
            if let Some((_, keep)) = self.packet.wrong_keep.filter(|it| it.0 == self.sent) {
                beat.keep = keep;
            }
        }
        sample.set_bit(stream.valid, self.is_offered);
        beat.drive(stream, sample);
    }

    #[inline]
    pub(super) fn observe(&mut self, stream: Stream, sample: &Sample) {
        let is_taken = sample.transfers(stream);
        self.sent += usize::from(is_taken) * self.width;
        self.is_offered &= !is_taken;
    }
}
