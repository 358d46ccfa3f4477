use super::pick::Pick;
use crate::parts::Counter;
use crate::rtl::*;

/// Gives a beat's kept bytes one by one. The beat stays on its port until they have all gone.
#[derive(Default, LogicBlock)]
pub(super) struct Serializer {
    pub(super) clock: Signal<In>,
    pub(super) clear: Signal<In>,
    pub(super) s_beat: StreamIn,
    /// `tlast` marks each beat's top byte.
    pub(super) m_byte: StreamOut,
    is_kept: Signal<Local>,
    moves: Signal<Local>,
    place: Counter,
    byte: Pick,
    keep: Optional<Pick>,
}

impl Serializer {
    pub(super) fn new(s_beat: StreamIn) -> Self {
        let bytes = s_beat.tdata.width().div_ceil(8);
        Self {
            m_byte: StreamOut::new(8).with_last(),
            place: Counter::new(bytes),
            byte: Pick::new(0..bytes, 8),
            keep: Optional::new(s_beat.tkeep.width() > 0, Pick::new(0..bytes, 1)),
            s_beat,
            ..Self::default()
        }
    }
}

impl Logic for Serializer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, place);
        self.byte.place.next = self.place.value.val();
        self.byte.word.next = bit_cast(self.s_beat.tdata.val(), self.byte.word.width());
        self.keep.place.next = self.place.value.val();
        self.keep.word.next = self.s_beat.tkeep.val();
        self.is_kept.next = !self.keep.present.val() || self.keep.picked.val().any();
        self.moves.next =
            self.s_beat.tvalid.val() && (self.m_byte.tready.val() || !self.is_kept.val());
        self.place.clear.next = self.clear.val();
        self.place.step.next = self.moves.val();

        self.m_byte.tdata.next = self.byte.picked.val();
        self.m_byte.tvalid.next = self.s_beat.tvalid.val() && self.is_kept.val();
        self.m_byte.tlast.next = self.place.at_end.val();
        self.s_beat.tready.next = self.moves.val() && self.place.at_end.val();
    }
}
