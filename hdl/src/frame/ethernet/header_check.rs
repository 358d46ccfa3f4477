//! A verifier's input port.

use super::kept_lanes::KeptLanes;
use super::layout::{HEADER, HEADER_AT, min_sealed_bytes};
use super::position::Position;
use crate::parts::{Advance, StreamRegister, frames_in, frames_out};
use crate::rtl::*;

bundle! {
    /// What the header check says of a beat. While there is none, all are low, and so is `tlast`.
    pub(super) struct Findings {
        first: bool,
        past_header: bool,
        /// A bit for each byte of the header: this beat holds it, and it is wrong.
        differs: Word,
        /// The frame ends here, before its header does.
        lacks_header: bool,
    }
}

pub(super) fn findings<D: Way>() -> Findings<D> {
    Findings { differs: Signal::word(HEADER.len()), ..Findings::default() }
}

/// Compares bytes 12 to 15 with the sealed header. It marks a frame as bad if it is too short to be
/// a sealed one, or has a partial beat before its last, which the field swap could hide from the
/// core. It never stalls.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct HeaderCheck {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    pub(super) beat: Findings<Out>,
    ends: Signal<Local>,
    is_flawed: Signal<Local>,
    first: Register,
    past_header: Register,
    differs: Register<Word>,
    lacks_header: Register,
    /// The beat before this one was partial and not the last; an earlier one of the frame was.
    partial_beat: Register,
    had_partial_beat: Register,
    kept: KeptLanes,
    position: Position,
    /// The lane in which each byte of the header comes, and whether it does in this beat.
    header_lanes: Network,
    header_here: Network,
    wrong_bytes: Network,
    has_header: HasByte,
    has_minimum: HasByte,
    output: StreamRegister,
    header: Constant<Word>,
    header_passed: Constant<usize>,
}

impl HeaderCheck {
    pub(super) fn new(lanes: usize, tag_bytes: usize) -> Self {
        let minimum = min_sealed_bytes(tag_bytes);
        let position = Position::new(lanes, minimum);
        let lane_of = |offset: usize| Gate::new(Op::Or, [offset % lanes]);
        let any_bit_of = |byte: usize| Gate::new(Op::Or, 8 * byte..8 * (byte + 1));
        Self {
            about: About::of::<Self>("header_check"),
            s_frame: frames_in(lanes),
            m_frame: frames_out(lanes).never_stalled(),
            beat: findings(),
            differs: Register::word(HEADER.len()),
            kept: KeptLanes::new(lanes),
            header_lanes: Network::of_words(8, lanes, HEADER_AT.map(lane_of).collect()),
            header_here: position.holds(HEADER_AT),
            wrong_bytes: Network::new(
                8 * HEADER.len(),
                (0..HEADER.len()).map(any_bit_of).collect(),
            ),
            has_header: HasByte::new(&position, lanes, HEADER_AT.end - 1),
            has_minimum: HasByte::new(&position, lanes, minimum - 1),
            output: StreamRegister::new(lanes, Advance::Always),
            header: Constant::word(Word::new(u32::from_le_bytes(HEADER), 8 * HEADER.len())),
            header_passed: position.reaches(HEADER_AT.end),
            position,
            ..Self::default()
        }
    }
}

impl Logic for HeaderCheck {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, first, past_header, differs, lacks_header, had_partial_beat);
        clock!(self, clock, partial_beat, position, output);
        self.position.rst.next = self.rst.val();
        self.position.step.next = self.s_frame.tvalid.val();
        self.position.last.next = self.s_frame.tlast.val();
        self.kept.tkeep.next = self.s_frame.tkeep.val();
        self.kept.ignore.next = false;
        self.has_header.position.next = self.position.q.val();
        self.has_header.keep.next = self.kept.q.val();
        self.has_minimum.position.next = self.position.q.val();
        self.has_minimum.keep.next = self.kept.q.val();
        self.header_lanes.input.next = self.s_frame.tdata.val();
        self.header_here.input.next = self.position.q.val();
        self.wrong_bytes.input.next = self.header_lanes.output.val() ^ self.header.val();

        self.ends.next = self.s_frame.tvalid.val() && self.s_frame.tlast.val();
        self.first.d.next = self.s_frame.tvalid.val() && !self.position.q.val().get_bit(1);
        self.past_header.d.next =
            self.s_frame.tvalid.val() && self.position.q.val().get_bit(self.header_passed.val());
        self.differs.d.next = 0.into();
        if self.s_frame.tvalid.val() {
            self.differs.d.next = self.wrong_bytes.output.val() & self.header_here.output.val();
        }
        self.lacks_header.d.next = self.ends.val() && !self.has_header.q.val();
        self.partial_beat.d.next =
            self.s_frame.tvalid.val() && !self.s_frame.tlast.val() && !self.kept.q.val().all();
        self.is_flawed.next = self.partial_beat.q.val() || self.had_partial_beat.q.val();
        self.had_partial_beat.d.next = self.is_flawed.val() && !self.ends.val();
        if self.rst.val() {
            self.first.d.next = false;
            self.partial_beat.d.next = false;
            self.had_partial_beat.d.next = false;
        }
        self.beat.first.next = self.first.q.val();
        self.beat.past_header.next = self.past_header.q.val();
        self.beat.differs.next = self.differs.q.val();
        self.beat.lacks_header.next = self.lacks_header.q.val();

        self.output.rst.next = self.rst.val();
        Stream::join(&mut self.s_frame, &mut self.output.s_frame);
        self.output.s_frame.tlast.next = self.ends.val();
        self.output.s_frame.tuser.next =
            self.s_frame.tuser.val() || self.is_flawed.val() || !self.has_minimum.q.val();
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
    use super::HeaderCheck;
    use crate::stream_bench::{EVERY_WIDTH, Frame, Stage, beats, frames};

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
                    stage.cycle(Some(beat), true);
                    stage.bench.is_high("beat_differs") || stage.bench.is_high("beat_lacks_header")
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

    #[test]
    fn a_partial_beat_before_the_last_makes_its_frame_bad_and_no_other() {
        let mut stage = Stage::new(&HeaderCheck::new(8, 8), 8);
        for (beat, lane) in (0..9).flat_map(|beat| (0..8).map(move |lane| (beat, lane))) {
            let mut beats = beats(&[sealed(80), sealed(80)], 8);
            beats[beat].keep ^= 1 << lane;
            let marks: Vec<bool> = stage.pass(&beats).iter().map(|frame| frame.1).collect();
            assert_eq!(marks, [true, false], "lane {lane} of beat {beat}");
        }
    }
}
