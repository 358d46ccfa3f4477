//! rust-hdl with widths chosen at run time.
//!
//! rust-hdl's macros work on syntax alone, so they accept our own [`Signal`] type. Everything
//! that touches rust-hdl's hidden API lives in this module.
//!
//! A block with an [`About`] field becomes a Verilog module; any other is inlined in its parent.
//! A signal of width zero does not exist: it reads as zero and assignments to it vanish. That,
//! and `if` on a [`Constant`], is how one description covers optional hardware.

mod elaborate;
mod engine;
mod kernel;
mod network;
mod one_of;
mod signal;
mod storage;
mod stream;
mod wiring;
mod word;

pub(crate) use elaborate::elaborate;
pub(crate) use engine::{Sampler, check, settle};
pub(crate) use network::{Gate, Network};
pub(crate) use one_of::{OneOf, Variant, variant_of};
pub(crate) use rust_hdl_core::prelude::{
    Block, In, Local, Logic, LogicBlock, Out, ast, block, hdl_gen, logic, probe,
};
pub(crate) use signal::{About, Constant, Port, Signal};
pub(crate) use storage::{Memory, Register};
pub(crate) use stream::{StreamIn, StreamOut};
pub(crate) use wiring::{Join, Split};
pub(crate) use word::{Word, bit_cast};

pub(crate) use crate::ir::Op;

/// Clocks registers and makes them hold their value unless assigned. `hdl_gen` knows this name.
macro_rules! dff_setup {
    ($self:ident, $clock:ident, $($register:ident $([$index:expr])?),+) => {
        $(
            $self.$register$([$index])?.clock.next = $self.$clock.val();
            $self.$register$([$index])?.d.next = $self.$register$([$index])?.q.val();
        )+
    };
}

/// Hands the clock to sub-blocks. `hdl_gen` knows this name.
macro_rules! clock {
    ($self:ident, $clock:ident, $($block:ident $([$index:expr])?),+) => {
        $($self.$block$([$index])?.clock.next = $self.$clock.val();)+
    };
}

pub(crate) use {clock, dff_setup};

/// The bits needed to tell `count` values apart.
pub(crate) fn index_bits(count: usize) -> usize {
    count.next_power_of_two().trailing_zeros() as usize
}
