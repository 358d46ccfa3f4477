//! Groups of flags that several commands share.

mod scheme;

pub(crate) use scheme::SchemeArgs;
