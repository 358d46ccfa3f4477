//! Small general circuits. All but the FIFO are inlined in the modules that use them.

mod comparator;
mod countdown;
mod counter;
mod delay_line;
mod fifo;
mod fifo_pointers;
mod funnel;
mod hold;
mod key_gate;
mod layers;
mod loadable;
mod mask;
mod pointer;
mod pulses;
mod ram;

pub(crate) use comparator::Comparator;
pub(crate) use countdown::Countdown;
pub(crate) use counter::Counter;
pub(crate) use delay_line::DelayLine;
pub(crate) use fifo::{Fifo, FifoSpec};
pub(crate) use funnel::Funnel;
pub(crate) use hold::Hold;
pub(crate) use key_gate::KeyGate;
pub(crate) use layers::{LUT_INPUTS, Layers, Table, tree};
pub(crate) use loadable::Loadable;
pub(crate) use mask::Mask;
pub(crate) use pointer::Pointer;
pub(crate) use pulses::Pulses;
pub(crate) use ram::{Ram, read_latency};
