//! `tkeep` at every width.

use crate::parts::Mask;
use crate::rtl::*;

/// The byte lanes that a beat fills. A stream of single bytes has no `tkeep`, and always fills its
/// one.
#[derive(Default, LogicBlock)]
pub(super) struct KeptLanes {
    pub(super) tkeep: Signal<In, Word>,
    /// The beat is not the frame's, and counts as empty.
    pub(super) ignore: Signal<In>,
    pub(super) q: Signal<Out, Word>,
    lanes: Mask,
    single_lane: Constant<Word>,
}

impl KeptLanes {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            tkeep: Signal::word(lanes).only_if(lanes > 1),
            q: Signal::word(lanes),
            lanes: Mask::new(1, lanes),
            single_lane: Constant::word((lanes == 1).into()),
            ..Self::default()
        }
    }
}

impl Logic for KeptLanes {
    #[hdl_gen]
    fn update(&mut self) {
        self.lanes.d.next = bit_cast(self.tkeep.val(), self.q.width()) | self.single_lane.val();
        self.lanes.keep.next = (!self.ignore.val()).into();
        self.q.next = self.lanes.q.val();
    }
}
