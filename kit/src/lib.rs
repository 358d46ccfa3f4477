//! The files an integrator needs beside an rmauth core.

mod c_source;

pub use c_source::c_files;
