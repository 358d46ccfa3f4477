//! Says what a frame core did.

use crate::Role;
use crate::bridge::serializer::Serializer;
use crate::parts::Countdown;
use crate::rtl::*;

/// Several times the longest that a core works without moving a beat.
const QUIET_CYCLES: usize = 256;

const COMMENT: &str = "\
Passes on the bytes of the core's frame and then, once the core has fallen quiet, a byte of
the events that it showed. So even a broken core gets a reply that ends.";

#[derive(Default, LogicBlock)]
pub(super) struct Reporter {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) working: Signal<In>,
    /// The core takes a beat.
    pub(super) feeding: Signal<In>,
    pub(super) authentic: Signal<In>,
    pub(super) forged: Signal<In>,
    pub(super) replayed: Signal<In>,
    pub(super) malformed: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_result: StreamOut,
    speaking: Signal<Local>,
    ending: Signal<Local>,
    speller: Serializer,
    quiet: Countdown,
    happening: Join,
    events: Register<Word>,
}

impl Reporter {
    pub(super) fn new(width: usize, role: Role) -> Self {
        let verdict = || Signal::bit().only_if(role == Role::Verifier);
        Self {
            about: About::module("reporter", COMMENT),
            authentic: verdict(),
            forged: verdict(),
            replayed: verdict(),
            malformed: verdict(),
            s_frame: StreamIn::new(width).with_last().with_keep().with_user(),
            m_result: StreamOut::new(8).with_last(),
            speller: Serializer::new(StreamIn::new(width).with_keep()),
            quiet: Countdown::new(QUIET_CYCLES),
            happening: Join::new(&[1; 6]),
            events: Register::word(6),
            ..Self::default()
        }
    }
}

impl Logic for Reporter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, speller, quiet, events);
        self.speaking.next =
            self.working.val() && self.s_frame.tvalid.val() && !self.quiet.done.val();
        self.speller.clear.next = !self.working.val();
        self.speller.s_beat.tdata.next = self.s_frame.tdata.val();
        self.speller.s_beat.tkeep.next = self.s_frame.tkeep.val();
        self.speller.s_beat.tvalid.next = self.speaking.val();
        self.speller.m_byte.tready.next = self.m_result.tready.val();
        self.s_frame.tready.next = self.speller.s_beat.tready.val();

        self.quiet.clear.next = !self.working.val()
            || self.speaking.val()
            || (self.feeding.val() && !self.quiet.done.val());
        self.quiet.step.next = !self.quiet.done.val();

        self.ending.next = self.speaking.val() && self.s_frame.tlast.val();
        self.happening.parts[0].next = bit_cast(self.ending.val() && self.s_frame.tuser.val(), 1);
        self.happening.parts[1].next = bit_cast(self.ending.val(), 1);
        self.happening.parts[2].next = bit_cast(self.malformed.val(), 1);
        self.happening.parts[3].next = bit_cast(self.replayed.val(), 1);
        self.happening.parts[4].next = bit_cast(self.forged.val(), 1);
        self.happening.parts[5].next = bit_cast(self.authentic.val(), 1);
        if self.working.val() {
            self.events.d.next = self.events.q.val() | self.happening.output.val();
        } else {
            self.events.d.next = 0.into();
        }

        if self.quiet.done.val() {
            self.m_result.tdata.next = bit_cast(self.events.q.val(), 8);
        } else {
            self.m_result.tdata.next = self.speller.m_byte.tdata.val();
        }
        self.m_result.tvalid.next = self.quiet.done.val() || self.speller.m_byte.tvalid.val();
        self.m_result.tlast.next = self.quiet.done.val();
    }
}
