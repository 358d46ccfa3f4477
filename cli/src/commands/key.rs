use rmauth_golden::{Bits, Key};
use rmauth_keys::KeyFile;
use serde_json::json;

use crate::args::{GivenKey, KeyArgs, SchemeArgs};
use crate::failure::Result;
use crate::output::Output;
use crate::table::Facts;

const EXAMPLES: &str = "\
A key file's secrets are never printed.

Examples:
  rmauth key -m 3 -r 2 -l 3 --rank 27
  rmauth key --key tx.key";

/// Convert a key's spelling, or count a key file's pads
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    key: KeyArgs,
    #[command(flatten)]
    scheme: SchemeArgs,
}

impl Args {
    pub(crate) fn run(self, output: &Output) -> Result {
        match self.key.build(&self.scheme)? {
            GivenKey::Typed(key) => spell(&key, output),
            GivenKey::File(file) => describe(file, output),
        }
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

fn describe(mut file: KeyFile, output: &Output) -> Result {
    let (pads, left) = (file.pads(), file.pads_left()?);
    let supply =
        left.map_or("for verifying only".into(), |left| format!("{left} left to tag with"));
    let scheme = file.scheme().to_string();
    let text = Facts::default()
        .row("Scheme", &scheme)
        .row("Pads", format_args!("{pads} in all, {supply}"));
    let object =
        json!({ "scheme": scheme, "pads": pads, "pads_left": left, "verify_only": left.is_none() });
    output.report(text, &object)
}
