use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rmauth_golden::{
    Code, KeySource, Scheme, SchemeSpec, Selection, parse_matrix_naming_titles, read_text,
};
use rmauth_hdl::{AnySpec, DesignSpec, FrameDesignSpec};

use crate::failure::{Failure, Result};
use crate::output;

const MAX_MATRIX_BYTES: u64 = 1 << 29;
pub(super) const FOR_FRAMES: &str =
    "is for frame cores: add --frames ascon, grain or pads, or drop it";

#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Scheme")]
pub(crate) struct SchemeArgs {
    /// Start from a named design (see `rmauth presets`); other flags override it
    #[arg(long, value_name = "NAME", conflicts_with = "config")]
    preset: Option<String>,
    /// Start from a design file that `generate` wrote; other flags override it
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    // It may be a pipe, which can be read only once.
    #[arg(skip)]
    saved: OnceLock<AnySpec>,
    /// Authenticate frames on a link, keyed by a cipher (ascon or grain) or by one-time pads
    #[arg(long, value_name = "ascon|grain|pads")]
    frames: Option<KeySource>,
    /// Take Ethernet frames, and seal them so that MACs and switches pass them on
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_name = "BOOL", hide_possible_values = true)]
    ethernet: Option<bool>,
    /// The longest payload of a frame [default: 1536]
    #[arg(long, value_name = "N")]
    max_bytes: Option<usize>,
    /// Reed-Muller variables: the code's length n is 2^m
    #[arg(short, value_name = "m")]
    m: Option<usize>,
    /// Reed-Muller order
    #[arg(short, value_name = "r")]
    r: Option<usize>,
    /// Bits in a message (the source); alone, it picks the code [default: as many as fit]
    #[arg(short = 'M', long, value_name = "M")]
    source_bits: Option<usize>,
    /// Bits in a tag, and in a pad [default for frames: 64]
    #[arg(short = 'l', long, value_name = "l")]
    tag_bits: Option<usize>,
    /// How positions are drawn: subset (the paper's rule, weak) or independent [default: subset,
    /// or independent with -M alone]
    #[arg(long, value_name = "RULE")]
    selection: Option<Selection>,
    /// Generator matrix of any binary linear code, in place of -m, -r and -M
    #[arg(long, value_name = "FILE")]
    generator: Option<PathBuf>,
    /// Take the generator's subcode without the all-ones word
    #[arg(long, requires = "generator")]
    drop_all_ones: bool,
    /// Least weight of a nonzero codeword, to bound P_S where it cannot be counted
    #[arg(long, value_name = "W")]
    min_weight: Option<usize>,
    /// Greatest weight of a codeword, for the same bound
    #[arg(long, value_name = "W")]
    max_weight: Option<usize>,
}

impl SchemeArgs {
    pub(crate) fn build(&self) -> Result<Scheme> {
        Ok(self.spec()?.scheme.build()?)
    }

    /// For what serves word cores alone.
    pub(crate) fn spec(&self) -> Result<DesignSpec> {
        match self.any_spec()? {
            AnySpec::Word(spec) => Ok(spec),
            AnySpec::Frame(_) => Err(Failure::input("this takes a word core, not a frame core")),
        }
    }

    /// The preset or saved design, if any, under the scheme's flags.
    pub(crate) fn any_spec(&self) -> Result<AnySpec> {
        self.over(self.base_or(AnySpec::Word(DesignSpec::default()))?)
    }

    /// The preset or saved design. With neither, and without --frames, it is `otherwise`.
    pub(crate) fn base_or(&self, otherwise: AnySpec) -> Result<AnySpec> {
        Ok(match (&self.preset, &self.config) {
            (Some(name), _) => AnySpec::preset(name)?,
            (_, Some(path)) => match self.saved.get() {
                Some(spec) => spec.clone(),
                None => AnySpec::read(path).map(|spec| self.saved.get_or_init(|| spec).clone())?,
            },
            _ if self.frames.is_some() => AnySpec::Frame(FrameDesignSpec::default()),
            _ => otherwise,
        })
    }

    pub(crate) fn over(&self, base: AnySpec) -> Result<AnySpec> {
        match base {
            AnySpec::Word(_) if self.frames.is_some() => Err(Failure::input(
                "--frames cannot change a word core's preset or design file: give --frames alone, \
                 or a frame preset from `rmauth presets`",
            )),
            AnySpec::Word(base) => {
                let given = [
                    ("--max-bytes", self.max_bytes.is_some()),
                    ("--ethernet", self.ethernet.is_some()),
                ];
                refuse(&given, FOR_FRAMES)?;
                let flags = DesignSpec { scheme: self.flags()?, ..DesignSpec::default() };
                Ok(AnySpec::Word(base.overridden_by(flags)))
            }
            AnySpec::Frame(base) => {
                let given = [
                    ("-m", self.m.is_some()),
                    ("-r", self.r.is_some()),
                    ("-M", self.source_bits.is_some()),
                    ("--selection", self.selection.is_some()),
                    ("--generator", self.generator.is_some()),
                    ("--min-weight", self.min_weight.is_some()),
                    ("--max-weight", self.max_weight.is_some()),
                ];
                refuse(
                    &given,
                    "is for word cores: drop it, and size frames with --max-bytes and -l",
                )?;
                let mut flags = FrameDesignSpec::default();
                flags.scheme = self.frames.map(Into::into).unwrap_or_default();
                (flags.scheme.max_bytes, flags.scheme.tag_bits) = (self.max_bytes, self.tag_bits);
                flags.scheme.ethernet = self.ethernet;
                Ok(AnySpec::Frame(base.overridden_by(flags)))
            }
        }
    }

    fn flags(&self) -> Result<SchemeSpec> {
        let mut spec = SchemeSpec::default();
        (spec.m, spec.r, spec.source_bits) = (self.m, self.r, self.source_bits);
        (spec.tag_bits, spec.selection) = (self.tag_bits, self.selection);
        (spec.min_weight, spec.max_weight) = (self.min_weight, self.max_weight);
        spec.generator = self.generator.as_deref().map(|path| self.rows(path)).transpose()?;
        Ok(spec)
    }

    fn rows(&self, path: &Path) -> Result<Vec<String>> {
        let check =
            if self.drop_all_ones { Code::from_rows_without_all_ones } else { Code::from_rows };
        let name_title = &mut |title| output::note(format_args!("{}: {title}", path.display()));
        let text = read_text(path, MAX_MATRIX_BYTES)?;
        let code = parse_matrix_naming_titles(&text, name_title).and_then(check);
        Ok(code.map_err(|error| error.at(path.display()))?.spec().generator.unwrap_or_default())
    }
}

/// Refuses the first of these flags that was given.
pub(super) fn refuse(flags: &[(&str, bool)], why: &str) -> Result {
    let given = flags.iter().find(|(_, is_given)| *is_given);
    given.map_or(Ok(()), |(flag, _)| Err(Failure::input(format_args!("{flag} {why}"))))
}
