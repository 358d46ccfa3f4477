use std::path::{Path, PathBuf};

use rmauth_golden::{Code, Scheme, SchemeSpec, Selection, parse_matrix, read_text};
use rmauth_hdl::DesignSpec;

use crate::failure::Result;

const MAX_MATRIX_BYTES: u64 = 1 << 29;

#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Scheme")]
pub(crate) struct SchemeArgs {
    /// Start from a named design (see `rmauth presets`); other flags override it
    #[arg(long, value_name = "NAME", conflicts_with = "config")]
    preset: Option<String>,
    /// Start from a design file that `generate` wrote; other flags override it
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Reed-Muller variables: the code's length n is 2^m
    #[arg(short, value_name = "m")]
    m: Option<usize>,
    /// Reed-Muller order
    #[arg(short, value_name = "r")]
    r: Option<usize>,
    /// Bits in a source [default: as many as fit]
    #[arg(short = 'M', long, value_name = "M")]
    source_bits: Option<usize>,
    /// Bits in a tag, and in a pad
    #[arg(short = 'l', long, value_name = "l")]
    tag_bits: Option<usize>,
    /// How positions are drawn: subset (the paper's rule, weak) or independent [default: subset]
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

    /// The preset or saved design, if any, under the scheme's flags.
    pub(crate) fn spec(&self) -> Result<DesignSpec> {
        let base = match (&self.preset, &self.config) {
            (Some(name), _) => DesignSpec::preset(name)?,
            (_, Some(path)) => DesignSpec::read(path)?,
            _ => DesignSpec::default(),
        };
        Ok(base.overridden_by(DesignSpec { scheme: self.flags()?, ..DesignSpec::default() }))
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
        let code = parse_matrix(&read_text(path, MAX_MATRIX_BYTES)?).and_then(check);
        Ok(code.map_err(|error| error.at(path.display()))?.spec().generator.unwrap_or_default())
    }
}
