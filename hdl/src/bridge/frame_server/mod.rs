//! A frame core as the bridge serves it.

mod pad_store;
mod reporter;
mod spool;

use rmauth_golden::FrameScheme;

use self::pad_store::PadStore;
use self::reporter::Reporter;
use self::spool::Spool;
use super::FrameIdentity;
use super::server::{RequestFormat, Server};
use crate::FrameDesign;
use crate::frame::{self, CorePorts};
use crate::rtl::*;

/// The head is a byte that can mark the frame as bad and, under pads, a number and its pad.
#[derive(LogicBlock)]
pub(super) struct FrameServer {
    io: Server,
    spool: Spool,
    pad_store: Optional<PadStore>,
    core: OneOf<CorePorts>,
    reporter: Reporter,
}

variant_of!(Server: FrameServer);

impl FrameServer {
    pub(super) fn build(design: &FrameDesign) -> (RequestFormat, OneOf<Server>) {
        let (scheme, identity) = (design.scheme(), FrameIdentity::of(design));
        let has_pads = scheme.needs_pads();
        let entry_bytes = FrameScheme::NUMBER_BYTES + scheme.tag_bytes();
        let format = RequestFormat {
            identity: identity.to_bytes(),
            role: design.role(),
            key_beat_bits: 8,
            key_beats: scheme.key_bytes(),
            key_takes_time: scheme.inside_ascon().is_some(),
            head_bytes: 1 + if has_pads { entry_bytes } else { 0 },
            carries_frames: true,
        };
        let server = Self {
            io: Server::new(&format),
            spool: Spool::new(identity.longest_request(), design.width()),
            pad_store: Optional::new(has_pads, PadStore::new(scheme.tag_bits())),
            core: frame::core(design),
            reporter: Reporter::new(design.width(), design.role()),
        };
        (format, OneOf::new(server))
    }
}

impl Logic for FrameServer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, spool, pad_store, core, reporter);
        self.core.rst.next = self.io.rst.val();
        Stream::join(&mut self.io.s_key, &mut self.core.s_axis_key);
        self.io.key_loaded.next = self.core.key.loaded.val();
        self.io.key_error.next = self.core.key.error.val();

        self.spool.clear.next = self.io.tail_begins.val();
        self.spool.valid.next = self.io.tail_valid.val();
        self.spool.data.next = self.io.tail.val();
        self.spool.is_bad.next = self.io.head.val().get_bit(0);
        self.spool.working.next = self.io.working.val();
        self.io.tail_fits.next = self.spool.fits.val();
        Stream::join(&mut self.spool.m_frame, &mut self.core.s_axis_frame);

        if self.pad_store.present.val() {
            self.pad_store.rst.next = self.io.rst.val();
            self.pad_store.working.next = self.io.working.val();
            self.pad_store.entry.next =
                bit_cast(self.io.head.val() >> 8, self.pad_store.entry.width());
            Stream::join(&mut self.core.m_axis_number, &mut self.pad_store.s_number);
            Stream::join(&mut self.pad_store.m_pad, &mut self.core.s_axis_pad);
        }

        self.reporter.working.next = self.io.working.val();
        self.reporter.feeding.next =
            self.spool.m_frame.tvalid.val() && self.core.s_axis_frame.tready.val();
        self.reporter.authentic.next = self.core.frame.authentic.val();
        self.reporter.forged.next = self.core.frame.forged.val();
        self.reporter.replayed.next = self.core.frame.replayed.val();
        self.reporter.malformed.next = self.core.frame.malformed.val();
        Stream::join(&mut self.core.m_axis_frame, &mut self.reporter.s_frame);
        Stream::join(&mut self.reporter.m_result, &mut self.io.m_result);
    }
}
