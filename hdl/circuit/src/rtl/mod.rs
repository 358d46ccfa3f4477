//! rust-hdl with widths chosen at run time.
//!
//! rust-hdl's macros work on syntax alone, so they accept our own [`Signal`] type. Everything
//! that touches rust-hdl's hidden API lives in this module.
//!
//! | To say | Write |
//! |---|---|
//! | This block is a Verilog module, not inlined | A field `about:` [`About`] |
//! | Its doc comments go into the Verilog | `#[derive(Documented, DocumentedFields)]`, [`About::of`] |
//! | The other fields are single bits | `..Self::default()` |
//! | This signal or register is optional | `.only_if(…)`, or a width of zero |
//! | This block is optional | [`Optional`] |
//! | One block or another | [`OneOf`] |
//! | One logic or another | `if` on a [`Constant`] |
//! | The last stage | `self.stages[`[`LAST`]`]` |
//! | This stream feeds that one | [`Stream::join`] |
//! | These signals travel together | [`bundle!`] |
//!
//! Assignments to what is absent vanish, and in an expression it reads as zero. To join an
//! absent port to something present is an error; a [`bit_cast`] says that zero is meant.

mod about;
mod atom;
mod bundle;
mod constant;
mod elaborate;
mod group;
mod interpreter;
mod kernel;
mod last;
mod network;
mod one_of;
mod optional;
mod ports;
mod signal;
mod storage;
mod stream;
mod wiring;

pub use about::About;
pub use bundle::Bundle;
pub use constant::Constant;
pub use documented::{Documented, DocumentedFieldsOpt as DocumentedFields};
pub use elaborate::elaborate;
pub use group::{Way, links};
pub use interpreter::Interpreter;
pub use last::LAST;
pub use network::{Gate, Network};
pub use one_of::{OneOf, Variant};
pub use optional::Optional;
pub use ports::{Ports, Top};
pub use rust_hdl_core::prelude::{
    Block, In, Local, Logic, LogicBlock, Out, ast, block, hdl_gen, logic, probe,
};
pub use signal::{Pin, Signal};
pub use storage::{Memory, Register};
pub use stream::{Stream, StreamIn, StreamOut};
pub use wiring::{Join, Split};

pub use crate::ir::Op;
pub use crate::word::{Word, bit_cast};
pub use crate::{bundle, clock, dff_setup, port_group, ports, variant_of};

/// Clocks registers and makes them hold their value unless assigned. `hdl_gen` knows this name.
#[macro_export]
macro_rules! dff_setup {
    ($self:ident, $($clock:ident).+, $($register:ident $([$index:expr])?),+) => {
        let clock = $self$(.$clock)+.val();
        $(
            $self.$register$([$index])?.clock.next = clock;
            $self.$register$([$index])?.d.next = $self.$register$([$index])?.q.val();
        )+
    };
}

/// Hands the clock to sub-blocks. `hdl_gen` knows this name.
#[macro_export]
macro_rules! clock {
    ($self:ident, $($clock:ident).+, $($block:ident $([$index:expr])?),+) => {
        let clock = $self$(.$clock)+.val();
        $($self.$block$([$index])?.clock.next = clock;)+
    };
}

/// The bits needed to tell `count` values apart.
pub fn index_bits(count: usize) -> usize {
    count.next_power_of_two().trailing_zeros() as usize
}
