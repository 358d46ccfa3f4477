//! Where in its frame a beat is.

use std::ops::RangeBounds;

use crate::parts::Loadable;
use crate::rtl::*;

/// Counts a frame's first beats in a thermometer code, so that no stage needs a comparator.
#[derive(Default, LogicBlock)]
pub(super) struct Position {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// A beat goes by.
    pub(super) step: Signal<In>,
    pub(super) last: Signal<In>,
    /// Bit i says that i beats or more came before this one.
    pub(super) q: Signal<Out, Word>,
    passed: Loadable,
    _lanes: usize,
}

impl Position {
    /// Tells the first `bytes` offsets apart, and those from all that follow.
    pub(super) fn new(lanes: usize, bytes: usize) -> Self {
        let beats = bytes.div_ceil(lanes);
        Self {
            q: Signal::word(beats + 1),
            passed: Loadable::new(beats),
            _lanes: lanes,
            ..Self::default()
        }
    }

    /// The bit of `q` that is high from the beat that holds `offset` on.
    pub(super) fn reaches(&self, offset: usize) -> Constant<usize> {
        assert!(offset / self._lanes < self.q.width(), "the count stops before byte {offset}");
        Constant::distance(offset / self._lanes)
    }

    /// From `q`, a bit for each byte lane: whether its offset is one of `offsets`.
    pub(super) fn lanes_in(&self, offsets: impl RangeBounds<usize>) -> Network {
        self.decoder(1, |offset| offsets.contains(&offset).into())
    }

    /// From `q`, a bit for each of `offsets`: whether this beat holds it.
    pub(super) fn holds(&self, offsets: impl IntoIterator<Item = usize>) -> Network {
        let gate = |beat: usize| Gate::new(Op::Xor, [beat, beat + 1]);
        Network::new(
            self.q.width(),
            offsets.into_iter().map(|offset| gate(offset / self._lanes)).collect(),
        )
    }

    /// From `q`, a beat that holds `byte(offset)` in each lane.
    pub(super) fn bytes(&self, byte: impl Fn(usize) -> u8) -> Network {
        self.decoder(8, byte)
    }

    /// Each bit is the XOR of the bits of `q` at whose beats it changes.
    fn decoder(&self, bits: usize, value: impl Fn(usize) -> u8) -> Network {
        let gate = |index: usize| {
            let at = |beat: usize| value(beat * self._lanes + index / bits) >> (index % bits) & 1;
            let changes = |&beat: &usize| at(beat) != beat.checked_sub(1).map_or(0, at);
            Gate::new(Op::Xor, (0..self.q.width()).filter(changes))
        };
        Network::new(self.q.width(), (0..self._lanes * bits).map(gate).collect())
    }
}

impl Logic for Position {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, passed);
        self.q.next = (bit_cast(self.passed.q.val(), self.q.width()) << 1) | 1.into();
        self.passed.rst.next = self.rst.val();
        self.passed.load.next = self.step.val();
        self.passed.d.next = bit_cast(self.q.val(), self.passed.q.width());
        if self.last.val() {
            self.passed.d.next = 0.into();
        }
    }
}
