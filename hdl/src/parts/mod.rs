//! Small general circuits. They are inlined in the modules that use them.

mod countdown;
mod counter;
mod exceeds;
mod funnel;
mod greater;
mod key_gate;
mod layers;
mod loadable;
mod mask;
mod pointer;
mod pulses;
mod relay;

pub(crate) use countdown::Countdown;
pub(crate) use counter::Counter;
pub(crate) use exceeds::Exceeds;
pub(crate) use funnel::Funnel;
pub(crate) use greater::Greater;
pub(crate) use key_gate::KeyGate;
pub(crate) use layers::{LUT_INPUTS, Layers, Table, tree};
pub(crate) use loadable::Loadable;
pub(crate) use mask::Mask;
pub(crate) use pointer::Pointer;
pub(crate) use pulses::Pulses;
pub(crate) use relay::Relay;
