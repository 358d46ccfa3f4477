use std::path::PathBuf;

use rmauth_hdl::KeyFormat;

/// Files that load a key into a core.
#[derive(clap::Args)]
pub(crate) struct ExportArgs {
    /// Write the beats of s_axis_key for $readmemh
    #[arg(long, value_name = "FILE")]
    pub(crate) readmemh: Option<PathBuf>,
    /// How a word core takes those beats: positions or mask [default: the design's, or positions]
    #[arg(long, value_name = "FORMAT", requires = "readmemh")]
    pub(crate) key_format: Option<KeyFormat>,
    /// Write the beats of s_axis_pad for $readmemh, from pad 0 on
    #[arg(long, value_name = "FILE")]
    pub(crate) readmemh_pads: Option<PathBuf>,
}

impl ExportArgs {
    /// Each file, with its label in a report.
    pub(crate) fn files(&self) -> Vec<(&'static str, &PathBuf)> {
        let named = [("Key beats", &self.readmemh), ("Pad beats", &self.readmemh_pads)];
        named.into_iter().filter_map(|(label, path)| Some((label, path.as_ref()?))).collect()
    }
}
