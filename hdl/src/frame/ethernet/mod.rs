//! `--ethernet`: stream stages before and after a core, which know nothing of tags. [`tagger`] and
//! [`verifier`] show how they chain, and [`layout`] where the fields lie.
//!
//! Each stage has the ports `s_frame` and `m_frame` and ends in a register. It works by the offset
//! of each byte lane, which [`position`] gives it, so one description serves every width.
//!
//! A flag's next value is written as gates, not as an `if`. Synthesis would give it a clock enable
//! of its own, and on an iCE40 that takes a whole tile.

mod field_swap;
mod frame_filter;
mod header_check;
mod header_insert;
mod header_strip;
mod kept_lanes;
mod layout;
mod number_supply;
mod position;
mod tagger;
mod verifier;
mod zero_fill;

use super::ports::{CorePorts, Nesting};
use crate::rtl::OneOf;
use crate::{FrameDesign, Role};

/// The design, around the `core` that it is without Ethernet.
pub(super) fn around(
    core: OneOf<CorePorts>,
    design: &FrameDesign,
    nesting: Nesting,
) -> OneOf<CorePorts> {
    match design.role() {
        Role::Tagger => OneOf::new(tagger::Tagger::new(core, design, nesting)),
        Role::Verifier => OneOf::new(verifier::Verifier::new(core, design, nesting)),
    }
}
