//! The files an integrator needs beside an rmauth core.
//!
//! ```
//! let design = rmauth_hdl::DesignSpec::preset("paper-toy")?.build()?;
//! let files = rmauth_kit::files(&design)?;
//! assert!(files.iter().any(|(path, _)| path == "rmauth_core_kit/datasheet.md"));
//! # Ok::<(), rmauth_hdl::Error>(())
//! ```

mod bench;
mod c_source;
mod ports;
mod template;
mod timing;
mod vectors;

use rmauth_hdl::{Design, Result};

use crate::c_source::c_files;
use crate::template::Templates;
use crate::vectors::Vectors;

/// The core and its kit, each file as a relative path and its text. The core comes first.
///
/// It is the only Verilog outside the folder `NAME_kit`, and every path starts with its name, so
/// that cores can share a folder. The same design always gives the same files.
pub fn files(design: &Design) -> Result<Vec<(String, String)>> {
    let (name, core) = (design.name(), design.core()?);
    let folder = format!("{name}_kit");
    let templates = Templates::new(design, &core.ports(), &folder);
    let vectors = Vectors::new(design)?;
    let kit = [
        ("datasheet.md".into(), templates.fill(template::DATASHEET)),
        ("timing.svg".into(), timing::diagram(design, &core, &vectors)?),
        (format!("{name}_instance.vh"), templates.fill(template::INSTANCE)),
        (format!("{name}_tb.v"), bench::verilog(design, &templates, &vectors)),
        ("vectors.csv".into(), vectors.csv()),
    ];
    let mut files = vec![
        (format!("{name}.v"), core.verilog()),
        (format!("{name}.toml"), design.to_toml()),
        (format!("{name}.core"), templates.fill(template::FUSESOC)),
    ];
    let kit = kit.into_iter().chain(c_files(design.scheme(), name));
    files.extend(kit.map(|(file, text)| (format!("{folder}/{file}"), text)));
    Ok(files)
}
