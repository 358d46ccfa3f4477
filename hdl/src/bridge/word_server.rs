//! A word core as the bridge serves it.

use super::Identity;
use super::serializer::Serializer;
use super::server::{RequestFormat, Server};
use crate::rtl::*;
use crate::word::{Core, Shape};
use crate::{Design, Role};

/// The head is the source, the pad and a verifier's tag. The result is a tag or a verdict.
#[derive(LogicBlock)]
pub(super) struct WordServer {
    io: Server,
    core: Core,
    speller: Serializer,
    offering: Signal<Local>,
    taken: Register,
    pad_offset: Constant<usize>,
    tag_offset: Constant<usize>,
    verifier: Constant<bool>,
}

variant_of!(Server: WordServer);

impl WordServer {
    pub(super) fn build(design: &Design) -> (RequestFormat, OneOf<Server>) {
        let (shape, verifier) = (Shape::of(design), design.role() == Role::Verifier);
        let [source, pad, tag] =
            [shape.source_bits, shape.tag_bits, shape.claimed_bits()].map(|bits| bits.div_ceil(8));
        let format = RequestFormat {
            identity: Identity::of(design).to_bytes(),
            role: design.role(),
            key_beat_bits: shape.key_beat_bits(),
            key_beats: design.key_beat_count(),
            key_takes_time: false,
            head_bytes: source + pad + tag,
            carries_frames: false,
        };
        let server = Self {
            io: Server::new(&format),
            core: Core::new(design),
            speller: Serializer::new(StreamIn::new(if verifier { 1 } else { shape.tag_bits })),
            offering: Signal::bit(),
            taken: Register::bit(),
            pad_offset: Constant::distance(8 * source),
            tag_offset: Constant::distance(8 * (source + pad)),
            verifier: Constant::flag(verifier),
        };
        (format, OneOf::new(server))
    }
}

impl Logic for WordServer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, core, speller, taken);
        self.core.rst.next = self.io.rst.val();
        Stream::join(&mut self.io.s_key, &mut self.core.s_axis_key);
        self.io.key_loaded.next = self.core.key_loaded.val();
        self.io.key_error.next = self.core.key_error.val();

        self.offering.next = self.io.working.val() && !self.taken.q.val();
        self.taken.d.next =
            self.io.working.val() && (self.taken.q.val() || self.core.s_axis_source.tready.val());
        self.core.s_axis_source.tvalid.next = self.offering.val();
        self.core.s_axis_pad.tvalid.next = self.offering.val();
        self.core.s_axis_tag.tvalid.next = self.offering.val();
        self.core.s_axis_source.tdata.next =
            bit_cast(self.io.head.val(), self.core.s_axis_source.tdata.width());
        self.core.s_axis_pad.tdata.next = bit_cast(
            self.io.head.val() >> self.pad_offset.val(),
            self.core.s_axis_pad.tdata.width(),
        );
        self.core.s_axis_tag.tdata.next = bit_cast(
            self.io.head.val() >> self.tag_offset.val(),
            self.core.s_axis_tag.tdata.width(),
        );

        self.core.m_axis_codeword.tready.next = true;
        if self.verifier.val() {
            Stream::join(&mut self.core.m_axis_verdict, &mut self.speller.s_beat);
        } else {
            Stream::join(&mut self.core.m_axis_tag, &mut self.speller.s_beat);
        }
        self.speller.clear.next = !self.io.working.val();
        Stream::join(&mut self.speller.m_byte, &mut self.io.m_result);
    }
}
