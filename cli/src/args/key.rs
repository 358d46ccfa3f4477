use std::path::{Path, PathBuf};

use rmauth_golden::{Bits, Key, Scheme};
use rmauth_keys::KeyFile;

use super::SchemeArgs;
use crate::failure::{Failure, Result};
use crate::output;

/// A key file, or a key typed in one of its three spellings.
#[derive(clap::Args)]
#[command(next_help_heading = "Key")]
#[group(id = "the_key", required = true, multiple = false)]
pub(crate) struct KeyArgs {
    /// A key file from `rmauth keygen`; it holds the scheme too
    #[arg(long, alias = "key-file", value_name = "FILE")]
    key: Option<PathBuf>,
    /// The key's l positions in decimal, such as 1,4,6
    #[arg(long, value_name = "LIST")]
    positions: Option<String>,
    /// A subset key as n bits, position 0 first
    #[arg(long, value_name = "BITS")]
    mask: Option<String>,
    /// A subset key as its rank, in decimal
    #[arg(long, value_name = "NUMBER")]
    rank: Option<String>,
}

pub(crate) enum GivenKey {
    File(KeyFile),
    Typed(Key),
}

impl KeyArgs {
    pub(crate) fn build(&self, scheme: &SchemeArgs) -> Result<GivenKey> {
        type Parse = fn(&Scheme, &str) -> rmauth_golden::Result<Key>;
        let (flag, parse, text): (_, Parse, _) = match self {
            Self { key: Some(path), .. } => return open_key_file(path, scheme).map(GivenKey::File),
            Self { mask: Some(text), .. } => ("--mask", Key::parse_mask, text.as_str()),
            Self { rank: Some(text), .. } => ("--rank", Key::parse_rank, text.as_str()),
            Self { positions, .. } => {
                ("--positions", Key::parse_positions, positions.as_deref().unwrap_or_default())
            }
        };
        Ok(GivenKey::Typed(parse(&scheme.build()?, text).map_err(|error| error.at(flag))?))
    }
}

pub(crate) fn open_key_file(path: &Path, flags: &SchemeArgs) -> Result<KeyFile> {
    let file = KeyFile::open(path)?;
    let name = path.display();
    if *flags != SchemeArgs::default() && flags.build()? != *file.scheme() {
        return Err(Failure::input(format_args!(
            "{name} is a key for another scheme ({}): a key file needs no scheme flags",
            file.scheme()
        )));
    }
    if file.is_exposed() {
        output::warn(format_args!("other users have access to {name}: chmod 600 it"));
    }
    Ok(file)
}

/// The value of a flag that holds a bit vector.
pub(crate) fn bits(flag: &str, text: Option<&str>, width: usize) -> Result<Bits> {
    let text = text.ok_or_else(|| Failure::input(format_args!("{flag} is missing")))?;
    Ok(Bits::parse(text, width).map_err(|error| error.at(flag))?)
}
