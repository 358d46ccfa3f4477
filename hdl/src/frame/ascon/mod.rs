//! `--frames ascon`: a `pads` core whose hash key and pads are made from a short secret.
//!
//! ```text
//!              ┌─────────── first number ────────────┐
//! key ──▶ key_receiver              ┌─▶ key_expander ─┴─▶ the core's key
//!              └─ secret ─▶ keystream
//!                               ▲   └─▶ pad_lookup ─────▶ its pads
//!                               └───────────┴──────────── its numbers
//! ```
//!
//! A core asks for no pad while it takes a key, so the keystream has one user at a time.

mod block_counter;
mod key_expander;
mod key_receiver;
mod key_source;
mod keystream;
mod pad_lookup;
mod permutation;
mod round;
#[cfg(test)]
mod tests;

use rmauth_golden::FrameScheme;

use self::key_source::AsconKeySource;
use super::ports::{CorePorts, Nesting, Verdict};
use crate::FrameDesign;
use crate::rtl::*;

const WORD_BITS: usize = 64;
const BLOCK_BITS: usize = 2 * WORD_BITS;
const SECRET_BITS: usize = 128;
const LINK_ID_BITS: usize = 32;
/// A block has two pads, so its count is a number without the lowest bit.
const COUNT_BITS: usize = 63;

/// A core that is keyed with pads, and the cipher that makes its hash key and its pads.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct WithAscon {
    about: About,
    io: CorePorts,
    ascon: AsconKeySource,
    core: OneOf<CorePorts>,
}

variant_of!(CorePorts: WithAscon);

impl WithAscon {
    /// `core` is for the scheme `pads`.
    pub(super) fn new(
        design: &FrameDesign,
        nesting: Nesting,
        pads: &FrameScheme,
        core: OneOf<CorePorts>,
    ) -> Self {
        Self {
            about: nesting.about(About::of::<Self>("with_ascon")),
            io: CorePorts::of(design),
            ascon: AsconKeySource::new(pads.key_bytes() - FrameScheme::NUMBER_BYTES),
            core,
        }
    }
}

impl Logic for WithAscon {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, ascon, core);
        self.ascon.rst.next = self.io.rst.val();
        Stream::join(&mut self.io.s_axis_key, &mut self.ascon.s_key);
        Stream::join(&mut self.ascon.m_key, &mut self.core.s_axis_key);
        Stream::join(&mut self.core.m_axis_number, &mut self.ascon.s_number);
        Stream::join(&mut self.ascon.m_pad, &mut self.core.s_axis_pad);
        self.io.key.error.next = self.ascon.key_error.val();

        self.core.rst.next = self.io.rst.val();
        Stream::join(&mut self.io.s_axis_frame, &mut self.core.s_axis_frame);
        Stream::join(&mut self.core.m_axis_frame, &mut self.io.m_axis_frame);
        Verdict::join(&mut self.core.frame, &mut self.io.frame);
        self.io.accepted_number.next = self.core.accepted_number.val();
        self.io.key.loaded.next = self.core.key.loaded.val();
    }
}
