//! Keeps a key from overtaking the frames that are on their way to the core.

use crate::rtl::*;

/// An offered key stops new frames, and reaches the core once the stages before that are empty. So
/// a frame goes under the key that was in place at its first beat.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(crate) struct KeyInterlock {
    about: About,
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) s_key: StreamIn,
    /// The core is ready only for a key that it has been offered.
    pub(crate) m_key: StreamOut,
    /// The core's key can serve a frame. It is low from the cycle after a key's first beat.
    pub(crate) key_usable: Signal<In>,
    /// The stages hold part of a frame. It must cover the cycle after `open`.
    pub(crate) busy: Signal<In>,
    /// A frame may start.
    pub(crate) open: Signal<Out>,
    admitting: Register,
    drained: Register,
    passing_key: Register,
}

impl KeyInterlock {
    pub(crate) fn new() -> Self {
        Self {
            about: About::of::<Self>("key_interlock").opaque(),
            s_key: StreamIn::new(8).with_last(),
            m_key: StreamOut::new(8).with_last(),
            ..Self::default()
        }
    }
}

impl Logic for KeyInterlock {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, admitting, drained, passing_key);
        Stream::join(&mut self.s_key, &mut self.m_key);
        self.m_key.tvalid.next = self.s_key.tvalid.val() && self.passing_key.q.val();

        self.admitting.d.next =
            self.key_usable.val() && !self.s_key.tvalid.val() && !self.passing_key.q.val();
        self.drained.d.next = !self.admitting.q.val() && !self.busy.val();
        if self.passing_key.q.val() {
            self.passing_key.d.next =
                !(self.s_key.tvalid.val() && self.m_key.tready.val() && self.s_key.tlast.val());
        } else {
            self.passing_key.d.next =
                self.s_key.tvalid.val() && self.drained.q.val() && !self.admitting.q.val();
        }
        if self.rst.val() {
            self.admitting.d.next = false;
            self.drained.d.next = false;
            self.passing_key.d.next = false;
        }
        self.open.next = self.admitting.q.val();
    }
}

#[test]
fn a_key_closes_the_way_and_waits_for_the_stages() {
    let mut bench = crate::bench::Bench::new(&KeyInterlock::new());
    let mut after = |inputs: &[(&str, bool)]| {
        inputs.iter().for_each(|&(port, value)| _ = bench.set(port, value));
        (0..3).for_each(|_| bench.tick());
        (bench.is_high("open"), bench.is_high("m_key_tvalid"))
    };
    assert_eq!(after(&[]), (false, false));
    assert_eq!(after(&[("key_usable", true), ("busy", true)]), (true, false));
    assert_eq!(after(&[("s_key_tvalid", true)]), (false, false));
    assert_eq!(after(&[("busy", false)]), (false, true));
    assert_eq!(after(&[("s_key_tvalid", false)]), (false, false), "a pause in the key");
    let last_beat = [("s_key_tvalid", true), ("s_key_tlast", true), ("m_key_tready", true)];
    assert_eq!(after(&[&last_beat[..], &[("busy", true)]].concat()), (false, false));
    assert_eq!(after(&[("s_key_tvalid", false)]), (true, false));
}
