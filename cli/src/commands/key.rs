use rmauth_golden::{Bits, Key};
use rmauth_hdl::KeyFormat;
use rmauth_keys::{Export, FrameKeyFile, KeyFile};
use serde_json::{Value, json};

use crate::args::{
    ExportArgs, GivenKey, KEY_FORMAT_IS_FOR_WORDS, KeyArgs, SchemeArgs, check_kind, parse_count,
};
use crate::failure::{Failure, Result};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::table::Facts;

const EXAMPLES: &str = "\
A key file's secrets are never printed. An export that lets a core tag (a frame key's --readmemh,
a word key's --readmemh-pads) leaves the file able only to verify.

Examples:
  rmauth key --key tx.key
  rmauth key --key tx.key --readmemh key.hex
  rmauth key --key tx.key --skip-to 4294967296
  rmauth key -m 3 -r 2 -l 3 --rank 27";

/// Show, export or move up a key file, or convert a key's spelling
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Raise a frame key's next number, or a verifier's lowest, to N. It never moves down
    #[arg(long, value_name = "N", value_parser = parse_count)]
    skip_to: Option<u64>,
    #[command(flatten)]
    exports: ExportArgs,
    #[command(flatten)]
    key: KeyArgs,
    #[command(flatten)]
    scheme: SchemeArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        let files = self.exports.files();
        let key = self.key.build(&self.scheme)?;
        if !matches!(key, GivenKey::Frames(_)) {
            let why = "--skip-to is for a frame key's file: word messages may come in any order";
            check_kind(&self.skip_to, why)?;
        }
        let (first, (mut text, mut object)) = match key {
            GivenKey::Typed(key) if files.is_empty() => return spell(&key, output),
            GivenKey::Typed(_) => {
                return Err(Failure::input("only a key file can be exported: give --key"));
            }
            GivenKey::File(mut file) => (self.export(file.export())?, describe_words(file)?),
            GivenKey::Frames(mut file) => {
                check_kind(&self.exports.key_format, KEY_FORMAT_IS_FOR_WORDS)?;
                if let Some(number) = self.skip_to {
                    file.skip_to(number)?;
                }
                (self.export(file.export())?, describe_frames(file)?)
            }
        };
        if let Some(first) = first {
            text = files.iter().fold(text, |text, (what, path)| text.row(what, path.display()));
            text = text.row("Core starts at", format_args!("number {first}"));
            object["files"] = files.iter().map(|(_, path)| path.display().to_string()).collect();
            object["first_number"] = first.into();
        }
        output.report(text, &object)
    }

    /// Writes the files that were asked for, if any, and gives the first unused number.
    fn export(&self, mut export: Export) -> Result<Option<u64>> {
        if self.exports.files().is_empty() {
            return Ok(None);
        }
        if let Some(path) = &self.exports.readmemh {
            let designed = match self.scheme == SchemeArgs::default() {
                true => None,
                false => self.scheme.spec().ok().and_then(|design| design.core.key_format),
            };
            export = match self.exports.key_format.or(designed) {
                Some(KeyFormat::Mask) => export.mask_beats(path),
                _ => export.key_beats(path),
            };
        }
        if let Some(path) = &self.exports.readmemh_pads {
            export = export.pad_beats(path);
        }
        let bar = Progress::new("reading pads");
        let exported = export.write(&mut |done, total| bar.set(done, total))?;
        drop(bar);
        output::warn(match exported.handed_over {
            true => {
                "the key file now only verifies. Load this export into a tagger once: a second \
                     load would use its numbers again, which allows forgery"
            }
            false => {
                "use this export in a verifier. A core that tags with it could use the same \
                 numbers or pads as another tagger, which allows forgery"
            }
        });
        Ok(Some(exported.first_number))
    }
}

/// Numbers are strings in JSON, as most readers would round one of 64 bits or more.
fn spell(key: &Key, output: &Output) -> Result {
    let positions: Vec<String> = key.positions().iter().map(Bits::to_decimal).collect();
    let mask = key.mask().map(|mask| format!("{mask:#x}"));
    let rank = key.rank().map(|rank| rank.to_decimal());
    let or_why_not = |spelling: &rmauth_golden::Result<String>| {
        spelling.as_ref().map_or_else(|why| format!("none ({why})"), String::clone)
    };
    let text = Facts::default()
        .row("Positions", positions.join(","))
        .row("Mask", or_why_not(&mask))
        .row("Rank", or_why_not(&rank));
    let object = json!({ "positions": positions, "mask": mask.ok(), "rank": rank.ok() });
    output.report(text, &object)
}

fn describe_words(mut file: KeyFile) -> Result<(Facts, Value)> {
    let (pads, left) = (file.pads(), file.pads_left()?);
    let supply =
        left.map_or("for verifying only".into(), |left| format!("{left} left to tag with"));
    let scheme = file.scheme().to_string();
    let text = Facts::default()
        .row("Scheme", &scheme)
        .row("Pads", format_args!("{pads} in all, {supply}"));
    let object =
        json!({ "scheme": scheme, "pads": pads, "pads_left": left, "verify_only": left.is_none() });
    Ok((text, object))
}

fn describe_frames(mut file: FrameKeyFile) -> Result<(Facts, Value)> {
    let (status, pads, scheme) = (file.status()?, file.pads(), file.scheme());
    let next = status.next_number.filter(|_| !status.verify_only);
    let left = pads.zip(next).map(|(pads, next)| pads - next);
    let tagging = match (next, left) {
        _ if status.verify_only => "none: for verifying only".into(),
        (None, _) | (_, Some(0)) => "none: every number is used".into(),
        (Some(next), _) => format!("the next frame gets number {next}"),
    };
    let verifying = match status.accepts_from {
        Some(0) => "nothing accepted yet".into(),
        Some(lowest) => format!("accepts number {lowest} and above"),
        None => "accepted the last number; accepts no more".into(),
    };
    let supply = left.map_or(String::new(), |left| format!(", {left} left to tag with"));
    let text = Facts::default()
        .row("Scheme", scheme)
        .rows("Pads", pads.map(|pads| format!("{pads} in all{supply}")))
        .row("Tagging", tagging)
        .row("Verifying", verifying);
    let object = json!({
        "scheme": scheme.to_string(),
        "pads": pads,
        "pads_left": left,
        "verify_only": status.verify_only,
        "next_number": next,
        "accepts_from": status.accepts_from,
    });
    Ok((text, object))
}
