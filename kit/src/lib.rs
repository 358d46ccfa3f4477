//! The files an integrator needs beside an rmauth core.
//!
//! ```
//! let design = rmauth_hdl::DesignSpec::preset("paper-toy")?.build()?;
//! let files = rmauth_kit::files_of(&design.into())?;
//! assert!(files.iter().any(|(path, _)| path == "rmauth_core_kit/datasheet.md"));
//! # Ok::<(), rmauth_hdl::Error>(())
//! ```

mod frame;
mod layout;
mod template;
mod timing;
mod word;

use rmauth_hdl::{AnyDesign, Design, Result};

/// The core and its kit, each file as a relative path and its text. The core comes first.
///
/// It is the only Verilog outside the folder `NAME_kit`, and every path starts with its name, so
/// that cores can share a folder. The same design always gives the same files.
pub fn files_of(design: &AnyDesign) -> Result<Vec<(String, String)>> {
    let core = design.core()?;
    let parts = match design {
        AnyDesign::Word(design) => word::parts(design, &core)?,
        AnyDesign::Frame(design) => frame::parts(design, &core)?,
    };
    Ok(layout::files(design, &core, parts))
}

/// [`files_of`] a word core.
pub fn files(design: &Design) -> Result<Vec<(String, String)>> {
    files_of(&design.clone().into())
}
