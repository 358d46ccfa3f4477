//! Groups of flags that several commands share.

mod design;
mod scheme;

pub(crate) use design::DesignArgs;
pub(crate) use scheme::SchemeArgs;
