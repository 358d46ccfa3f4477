//! Small general circuits. They are inlined in the modules that use them.

mod countdown;
mod counter;
mod greater;
mod key_gate;
mod layers;

pub(crate) use countdown::Countdown;
pub(crate) use counter::Counter;
pub(crate) use greater::Greater;
pub(crate) use key_gate::KeyGate;
pub(crate) use layers::{LUT_INPUTS, Layers, Table, tree};
