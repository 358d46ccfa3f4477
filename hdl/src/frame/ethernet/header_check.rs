//! A verifier's input port.

use super::layout::{HEADER_AT, header_byte, min_sealed_bytes};
use super::position::Position;
use super::stream_register::{StreamRegister, frames_in, frames_out};
use crate::parts::Mask;
use crate::rtl::*;

bundle! {
    /// What the header check says of a beat.
    pub(super) struct Findings {
        /// The beat is its frame's first.
        first: bool,
        /// It shows that the frame has another header, or none.
        unsealed: bool,
        /// It comes after the header.
        past_header: bool,
    }
}

/// Compares bytes 12 to 15 with the sealed header, and marks a frame as bad if it is too short to
/// be a sealed one. It never stalls.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct HeaderCheck {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    pub(super) beat: Findings<Out>,
    keep: Signal<Local, Word>,
    first: Register,
    unsealed: Register,
    past_header: Register,
    position: Position,
    in_header: Network,
    header: Network,
    differences: Mask,
    has_header: HasByte,
    has_minimum: HasByte,
    output: StreamRegister,
    header_passed: Constant<usize>,
    single_lane: Constant<Word>,
}

impl HeaderCheck {
    pub(super) fn new(lanes: usize, tag_bytes: usize) -> Self {
        let minimum = min_sealed_bytes(tag_bytes);
        let position = Position::new(lanes, minimum);
        Self {
            about: About::of::<Self>("header_check"),
            s_frame: frames_in(lanes),
            m_frame: frames_out(lanes).never_stalled(),
            keep: Signal::word(lanes),
            in_header: position.lanes_in(HEADER_AT),
            header: position.bytes(header_byte),
            differences: Mask::new(lanes, 8),
            has_header: HasByte::new(&position, lanes, HEADER_AT.end - 1),
            has_minimum: HasByte::new(&position, lanes, minimum - 1),
            output: StreamRegister::new(lanes).never_stalled(),
            header_passed: position.reaches(HEADER_AT.end),
            single_lane: Constant::word((lanes == 1).into()),
            position,
            ..Self::default()
        }
    }
}

impl Logic for HeaderCheck {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, first, unsealed, past_header, position, output);
        self.position.rst.next = self.rst.val();
        self.position.step.next = self.s_frame.tvalid.val();
        self.position.last.next = self.s_frame.tlast.val();
        self.keep.next =
            bit_cast(self.s_frame.tkeep.val(), self.keep.width()) | self.single_lane.val();
        self.has_header.position.next = self.position.q.val();
        self.has_header.keep.next = self.keep.val();
        self.has_minimum.position.next = self.position.q.val();
        self.has_minimum.keep.next = self.keep.val();
        self.in_header.input.next = self.position.q.val();
        self.header.input.next = self.position.q.val();
        self.differences.d.next = self.s_frame.tdata.val() ^ self.header.output.val();
        self.differences.keep.next = self.in_header.output.val();

        self.first.d.next = !self.position.q.val().get_bit(1);
        self.past_header.d.next = self.position.q.val().get_bit(self.header_passed.val());
        self.unsealed.d.next = self.differences.q.val().any()
            || (self.s_frame.tlast.val() && !self.has_header.q.val());
        self.beat.first.next = self.first.q.val();
        self.beat.past_header.next = self.past_header.q.val();
        self.beat.unsealed.next = self.unsealed.q.val();

        self.output.rst.next = self.rst.val();
        Stream::join(&mut self.s_frame, &mut self.output.s_frame);
        self.output.s_frame.tuser.next = self.s_frame.tuser.val() || !self.has_minimum.q.val();
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);
    }
}

/// Whether a frame that ends with this beat has a byte at some offset.
#[derive(Default, LogicBlock)]
struct HasByte {
    position: Signal<In, Word>,
    keep: Signal<In, Word>,
    q: Signal<Out>,
    its_beat: Constant<usize>,
    next_beat: Constant<usize>,
    its_lane: Constant<usize>,
}

impl HasByte {
    fn new(position: &Position, lanes: usize, offset: usize) -> Self {
        Self {
            position: Signal::word(position.q.width()),
            keep: Signal::word(lanes),
            its_beat: position.reaches(offset),
            next_beat: position.reaches(offset + lanes),
            its_lane: Constant::distance(offset % lanes),
            ..Self::default()
        }
    }
}

impl Logic for HasByte {
    #[hdl_gen]
    fn update(&mut self) {
        self.q.next = self.position.val().get_bit(self.next_beat.val())
            || (self.position.val().get_bit(self.its_beat.val())
                && self.keep.val().get_bit(self.its_lane.val()));
    }
}

#[cfg(test)]
mod tests {
    use super::super::bench::{EVERY_WIDTH, Frame, Stage, beats, frames};
    use super::HeaderCheck;

    fn sealed(length: usize) -> Frame {
        let (mut bytes, _) = frames([100]).remove(0);
        bytes[12..16].copy_from_slice(&[0x88, 0xb5, 0x52, 1]);
        (bytes[..length].into(), false)
    }

    #[test]
    fn a_frame_is_unsealed_if_a_bit_of_its_header_differs_or_is_missing() {
        for lanes in EVERY_WIDTH {
            let mut stage = Stage::new(&HeaderCheck::new(lanes, 8), lanes);
            let mut is_unsealed = |frame: Frame| {
                let found = beats(&[frame], lanes).into_iter().filter(|&beat| {
                    stage.cycle(Some(beat), true) && stage.bench.is_high("beat_unsealed")
                });
                found.count() > 0
            };
            (1..=24).for_each(|length| assert_eq!(is_unsealed(sealed(length)), length < 16));
            for bit in 0..8 * 24 {
                let mut frame = sealed(24);
                frame.0[bit / 8] ^= 1 << (bit % 8);
                assert_eq!(is_unsealed(frame), (12..16).contains(&(bit / 8)), "bit {bit}");
            }
        }
    }

    #[test]
    fn a_frame_is_bad_if_it_has_fewer_than_72_bytes_and_a_tag() {
        for (lanes, tag) in EVERY_WIDTH.into_iter().flat_map(|lanes| [(lanes, 1), (lanes, 8)]) {
            let mut frames: Vec<_> = (1..=90).map(sealed).collect();
            let marked =
                Stage::new(&HeaderCheck::new(lanes, tag), lanes).pass(&beats(&frames, lanes));
            frames.iter_mut().for_each(|(bytes, is_bad)| *is_bad = bytes.len() < 72 + tag);
            assert_eq!(marked, frames);
        }
    }
}
