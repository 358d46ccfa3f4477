use std::path::PathBuf;

use rmauth_hdl::KeyFormat;
use rmauth_keys::NewKey;
use serde::Serialize;

use crate::args::SchemeArgs;
use crate::failure::Result;
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::security::{self, Statement};
use crate::table::Facts;

const EXAMPLES: &str = "\
A key serves one direction of a link. Only their owner can read the files, and no file is ever
overwritten.

Examples:
  rmauth keygen -m 64 -r 1 -l 32 --selection independent --out tx.key --verifier-out rx.key
  rmauth keygen -m 64 -r 1 -l 32 --selection independent --pads 256 --out rx.key --verify-only \\
      --readmemh key.hex --readmemh-pads pads.hex";

/// Draw a key and a supply of one-time pads
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The key file to make
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    /// How many messages the key can serve
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    pads: u64,
    /// Also write the other end's copy, which verifies and refuses to tag
    #[arg(long, value_name = "FILE")]
    verifier_out: Option<PathBuf>,
    /// Make the key file refuse to tag, because a core will tag with the exported pads
    #[arg(long, requires = "readmemh_pads")]
    verify_only: bool,
    /// Also write the beats of s_axis_key for $readmemh
    #[arg(long, value_name = "FILE")]
    readmemh: Option<PathBuf>,
    /// How the core takes those beats: positions or mask [default: the design's, or positions]
    #[arg(long, value_name = "FORMAT")]
    key_format: Option<KeyFormat>,
    /// Also write the beats of s_axis_pad for $readmemh
    #[arg(long, value_name = "FILE")]
    readmemh_pads: Option<PathBuf>,
    #[command(flatten)]
    scheme: SchemeArgs,
}

#[derive(Serialize)]
struct Report {
    scheme: String,
    #[serde(flatten)]
    security: Statement,
    pads: u64,
    files: Vec<String>,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let design = self.scheme.spec()?;
        let scheme = design.scheme.build()?;
        let mut key = NewKey::new(&scheme, self.pads, &self.out);
        let mut files = vec![("Key file", &self.out)];
        if self.verify_only {
            key = key.verify_only();
        }
        if let Some(path) = &self.verifier_out {
            key = key.verifier_copy(path);
            files.push(("Verifier's copy", path));
        }
        if let Some(path) = &self.readmemh {
            key = match self.key_format.or(design.core.key_format) {
                Some(KeyFormat::Mask) => key.mask_beats(path),
                _ => key.position_beats(path),
            };
            files.push(("Key beats", path));
        }
        if let Some(path) = &self.readmemh_pads {
            key = key.pad_beats(path);
            files.push(("Pad beats", path));
        }
        let bar = Progress::new("drawing pads");
        key.write(&mut |done, total| bar.set(done, total))?;
        bar.relabel("working out P_S");
        // The scheme keeps the answer, which can take seconds for a matrix.
        scheme.security();
        drop(bar);

        if self.readmemh_pads.is_some() && !self.verify_only {
            output::warn(
                "the exported pads are the key file's own, so only one of the two may ever tag. \
                 If a core is the tagger, make the key with --verify-only",
            );
        }
        let report = Report {
            scheme: scheme.to_string(),
            security: security::state(&scheme),
            pads: self.pads,
            files: files.iter().map(|(_, path)| path.display().to_string()).collect(),
        };
        let text = Facts::default()
            .row("Scheme", &scheme)
            .row("Forgery", &report.security)
            .row("Pads", format_args!("{}, one for each message", self.pads));
        let text = files.iter().fold(text, |text, (what, path)| text.row(what, path.display()));
        output.report(text, &report)
    }
}
