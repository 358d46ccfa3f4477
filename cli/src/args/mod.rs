//! Groups of flags that several commands share.

mod design;
mod key;
mod messages;
mod scheme;

pub(crate) use design::DesignArgs;
pub(crate) use key::{GivenKey, KeyArgs, bits, open_key_file};
pub(crate) use messages::{MessageArgs, require_authentic};
pub(crate) use scheme::SchemeArgs;
