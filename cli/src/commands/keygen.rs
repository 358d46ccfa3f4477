use std::path::PathBuf;

use rmauth_golden::FrameScheme;
use rmauth_hdl::{AnySpec, DesignSpec, KeyFormat};
use rmauth_keys::NewKey;
use serde_json::{Value, json};

use crate::args::{ExportArgs, KEY_FORMAT_IS_FOR_WORDS, SchemeArgs, check_kind, parse_count};
use crate::failure::{Failure, Result};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::security;
use crate::table::Facts;

const DEFAULT_PADS: u64 = 100_000;
const EXAMPLES: &str = "\
A key serves one direction of a link. Only their owner can read the files, and no file is ever
overwritten.

Examples:
  rmauth keygen --frames ascon --out tx.key --verifier-out rx.key
  rmauth keygen --frames ascon --ethernet --out tx.key --verifier-out rx.key
  rmauth keygen -m 64 -r 1 -l 32 --selection independent --out tx.key --verifier-out rx.key
  rmauth keygen --frames pads --pads 256 --out rx.key --verify-only \\
      --readmemh key.hex --readmemh-pads pads.hex";

/// Draw a key, and any one-time pads that it needs
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The key file to make
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    /// How many messages or frames the key can serve; not with a cipher [default: 100000]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pads: Option<u64>,
    /// Also write the other end's copy, which verifies and refuses to tag
    #[arg(long, value_name = "FILE")]
    verifier_out: Option<PathBuf>,
    /// Make the key file refuse to tag, because a core will tag with the exported beats
    #[arg(long)]
    verify_only: bool,
    #[command(flatten)]
    exports: ExportArgs,
    #[command(flatten)]
    scheme: SchemeArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let (text, mut object) = match self.scheme.any_spec()? {
            AnySpec::Word(design) => {
                security::note_chosen_code(&design.scheme);
                self.word_key(&design)?
            }
            AnySpec::Frame(design) => self.frame_key(&design.scheme.build()?)?,
        };
        let copy = self.verifier_out.iter().map(|path| ("Verifier's copy", path));
        let files = [("Key file", &self.out)].into_iter().chain(copy).chain(self.exports.files());
        object["files"] = files.clone().map(|(_, path)| path.display().to_string()).collect();
        output
            .report(files.fold(text, |text, (what, path)| text.row(what, path.display())), &object)
    }

    fn word_key(&self, design: &DesignSpec) -> Result<(Facts, Value)> {
        let (scheme, pads) = (design.scheme.build()?, self.pads.unwrap_or(DEFAULT_PADS));
        let enables = ("--readmemh-pads", self.exports.readmemh_pads.is_some());
        self.write(NewKey::new(&scheme, pads, &self.out), design.core.key_format, enables)?;
        let bar = Progress::new("working out P_S");
        // The scheme keeps the answer, which can take seconds for a matrix.
        let figures = scheme.security();
        drop(bar);
        let text = Facts::default()
            .row("Scheme", &scheme)
            .row("Forgery", security::state(&scheme))
            .row("Pads", format_args!("{pads}, one for each message"));
        let object = json!({
            "scheme": scheme.to_string(),
            "p_impersonation": figures.impersonation,
            "p_substitution": figures.substitution,
            "pads": pads,
        });
        Ok((text, object))
    }

    fn frame_key(&self, scheme: &FrameScheme) -> Result<(Facts, Value)> {
        let pads = scheme.needs_pads().then(|| self.pads.unwrap_or(DEFAULT_PADS));
        if pads.is_none() && self.pads.is_some() {
            return Err(Failure::input("a cipher makes its own pads: drop --pads"));
        }
        check_kind(&self.exports.key_format, KEY_FORMAT_IS_FOR_WORDS)?;
        let enables = ("--readmemh", self.exports.readmemh.is_some());
        self.write(NewKey::for_frames(scheme, pads.unwrap_or(0), &self.out), None, enables)?;
        let text = Facts::default()
            .row("Scheme", scheme)
            .row("Forgery", security::state_frames(scheme))
            .rows("Pads", pads.map(|pads| format!("{pads}, one for each frame")));
        Ok((
            text,
            json!({ "scheme": scheme.to_string(), "forgery": scheme.guarantee(), "pads": pads }),
        ))
    }

    /// `flag` is the export that lets a core tag, and `given` says whether it was asked for.
    fn write(
        &self,
        mut key: NewKey,
        format: Option<KeyFormat>,
        (flag, given): (&str, bool),
    ) -> Result {
        if self.verify_only && !given {
            return Err(Failure::input(format_args!(
                "--verify-only needs {flag}, or nothing could tag with this key"
            )));
        } else if self.verify_only {
            key = key.verify_only();
        }
        if let Some(path) = &self.verifier_out {
            key = key.verifier_copy(path);
        }
        if let Some(path) = &self.exports.readmemh {
            key = match self.exports.key_format.or(format) {
                Some(KeyFormat::Mask) => key.mask_beats(path),
                _ => key.position_beats(path),
            };
        }
        if let Some(path) = &self.exports.readmemh_pads {
            key = key.pad_beats(path);
        }
        let bar = Progress::new("drawing pads");
        key.write(&mut |done, total| bar.set(done, total))?;
        drop(bar);
        if given && !self.verify_only {
            output::warn(
                "a core that loads this export shares the key file's pads or numbers, so only one \
                 of the two may ever tag. If the core is the tagger, make the key with --verify-only",
            );
        }
        Ok(())
    }
}
