//! What each kind of core supplies to the bridge.

use crate::Role;
use crate::rtl::*;

/// What the requests to one design look like.
pub(super) struct RequestFormat {
    pub(super) identity: Vec<u8>,
    pub(super) role: Role,
    pub(super) key_beat_bits: usize,
    pub(super) key_beats: usize,
    /// The core may still be working on a key when its packet has ended.
    pub(super) key_takes_time: bool,
    /// The part of a message request whose length is fixed.
    pub(super) head_bytes: usize,
    /// A frame follows the head, and serving it moves the core's numbers on.
    pub(super) carries_frames: bool,
}

/// A core that takes a message request and gives the bytes of its result.
#[derive(Default, LogicBlock)]
pub(super) struct Server {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_key: StreamIn,
    pub(super) key_loaded: Signal<Out>,
    pub(super) key_error: Signal<Out>,
    pub(super) head: Signal<In, Word>,
    pub(super) tail_begins: Signal<In>,
    pub(super) tail_valid: Signal<In>,
    pub(super) tail: Signal<In, Word>,
    /// The tail so far is a frame that can be served, and a CRC.
    pub(super) tail_fits: Signal<Out>,
    /// High from a message's acceptance until its result has gone. The request holds still.
    pub(super) working: Signal<In>,
    pub(super) m_result: StreamOut,
}

port_group!(Server);

impl Server {
    pub(super) fn new(format: &RequestFormat) -> Self {
        let has_tail = format.carries_frames;
        Self {
            s_key: StreamIn::new(format.key_beat_bits).with_last(),
            head: Signal::word(8 * format.head_bytes),
            tail_begins: Signal::bit().only_if(has_tail),
            tail_valid: Signal::bit().only_if(has_tail),
            tail: Signal::word(8).only_if(has_tail),
            tail_fits: Signal::bit().only_if(has_tail),
            m_result: StreamOut::new(8).with_last(),
            ..Self::default()
        }
    }
}
