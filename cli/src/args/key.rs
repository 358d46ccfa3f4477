use std::path::{Path, PathBuf};

use rmauth_golden::{Bits, Key, Scheme};
use rmauth_hdl::{AnySpec, DesignSpec, FrameDesignSpec};
use rmauth_keys::{AnyKeyFile, FrameKeyFile, KeyFile};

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
    Frames(FrameKeyFile),
    Typed(Key),
}

impl KeyArgs {
    pub(crate) fn build(&self, scheme: &SchemeArgs) -> Result<GivenKey> {
        type Parse = fn(&Scheme, &str) -> rmauth_golden::Result<Key>;
        let (flag, parse, text): (_, Parse, _) = match self {
            Self { key: Some(path), .. } => {
                return Ok(match open_any_key_file(path, scheme)? {
                    AnyKeyFile::Word(file) => GivenKey::File(file),
                    AnyKeyFile::Frame(file) => GivenKey::Frames(file),
                });
            }
            Self { mask: Some(text), .. } => ("--mask", Key::parse_mask, text.as_str()),
            Self { rank: Some(text), .. } => ("--rank", Key::parse_rank, text.as_str()),
            Self { positions, .. } => {
                ("--positions", Key::parse_positions, positions.as_deref().unwrap_or_default())
            }
        };
        let AnySpec::Word(design) = scheme.any_spec()? else {
            return Err(Failure::input(format_args!(
                "{flag} spells a word key. For frames, make a file with `rmauth keygen` and give --key"
            )));
        };
        Ok(GivenKey::Typed(parse(&design.scheme.build()?, text).map_err(|error| error.at(flag))?))
    }
}

/// Any flags must describe the file's own scheme.
pub(crate) fn open_any_key_file(path: &Path, flags: &SchemeArgs) -> Result<AnyKeyFile> {
    let (file, name) = (AnyKeyFile::open(path)?, path.display());
    if *flags != SchemeArgs::default() && !describe(flags, &file)? {
        let scheme = match &file {
            AnyKeyFile::Word(file) => file.scheme().to_string(),
            AnyKeyFile::Frame(file) => file.scheme().to_string(),
        };
        return Err(Failure::input(format_args!(
            "the flags give another scheme than that of {name} ({scheme}), or only part of one. \
             A key's scheme is fixed: drop the flags, or make a new key with `rmauth keygen`"
        )));
    }
    if file.is_exposed() {
        output::warn(format_args!("other users have access to {name}: chmod 600 it"));
    }
    Ok(file)
}

/// Flags for a frame key may leave out what the key says.
fn describe(flags: &SchemeArgs, file: &AnyKeyFile) -> Result<bool> {
    let own = match file {
        AnyKeyFile::Word(_) => AnySpec::Word(DesignSpec::default()),
        AnyKeyFile::Frame(_) => AnySpec::Frame(FrameDesignSpec::default()),
    };
    // Advice on how to combine the flags would not help, since the key decides.
    Ok(match (file, flags.over(flags.base_or(own)?)) {
        (AnyKeyFile::Word(file), Ok(AnySpec::Word(it))) => {
            it.scheme.build().is_ok_and(|it| it == *file.scheme())
        }
        (AnyKeyFile::Frame(file), Ok(AnySpec::Frame(it))) => {
            let stated = file.scheme().spec().overridden_by(it.scheme);
            stated.build().is_ok_and(|it| it == *file.scheme())
        }
        _ => false,
    })
}

/// Refuses a flag that belongs to the other kind of key.
pub(crate) fn check_kind<T>(flag: &Option<T>, why: &str) -> Result {
    flag.as_ref().map_or(Ok(()), |_| Err(Failure::input(why)))
}

pub(crate) const SOURCE_IS_FOR_WORDS: &str =
    "--source is for word keys: give frames with --input, or as lines of hex on standard input";
pub(crate) const KEY_FORMAT_IS_FOR_WORDS: &str =
    "a frame core takes its key as bytes: drop --key-format";
pub(crate) const OUT_IS_FOR_FRAMES: &str =
    "--out writes a capture of frames, but this is a word key: redirect standard output";

/// The value of a flag that holds a bit vector.
pub(crate) fn bits(flag: &str, text: Option<&str>, width: usize) -> Result<Bits> {
    let text = text.ok_or_else(|| Failure::input(format_args!("{flag} is missing")))?;
    Ok(Bits::parse(text, width).map_err(|error| error.at(flag))?)
}
