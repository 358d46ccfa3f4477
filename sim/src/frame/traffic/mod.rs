//! What is sent to a frame core: random traffic, or given frames.

mod bench;
mod dice;
mod link;
mod mood;
mod payloads;
mod random;
mod script;
mod secret;
mod sender;
mod store;

pub(super) use self::dice::Dice;
pub(super) use self::random::{RandomTraffic, key_lifetime};
pub(super) use self::script::Script;
pub(super) use self::secret::Secret;
