//! What is sent to a frame core: random traffic, or given frames.

mod bench;
mod dice;
mod ethernet;
mod link;
mod mood;
mod payloads;
mod random;
mod registers;
mod script;
mod secret;
mod sender;
mod store;
mod watchdog;

pub(super) use self::bench::LINGERING;
pub(super) use self::dice::Dice;
pub(super) use self::random::{RandomTraffic, key_cycles, key_lifetime, short_frame_cycles};
pub(super) use self::registers::Processor;
pub(super) use self::script::{Record, Script};
pub(super) use self::secret::Secret;
