use serde::{Deserialize, Serialize};

use crate::bits::Bits;
use crate::code::{Code, Structure, check_source_bits};
use crate::error::{Error, Result, excerpt};
use crate::scheme::{Scheme, Selection};

/// A scheme as flags and files give it: unchecked, and perhaps incomplete.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SchemeSpec {
    /// The number of Reed-Muller variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub m: Option<usize>,
    /// The Reed-Muller order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub r: Option<usize>,
    /// M; by default the largest that fits. Alone, it names the shortest code of the least degree.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source_bits: Option<usize>,
    /// l.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tag_bits: Option<usize>,
    /// By default `subset`, or `independent` where M alone names the code.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub selection: Option<Selection>,
    /// A generator matrix in place of m, r and M: rows of `0` and `1`, as `{:b}` prints [`Bits`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generator: Option<Vec<String>>,
    /// The stated least weight of the generator's nonzero codewords.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_weight: Option<usize>,
    /// The stated greatest weight of the generator's codewords.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_weight: Option<usize>,
}

impl SchemeSpec {
    /// Checks the fields and makes the scheme.
    pub fn build(&self) -> Result<Scheme> {
        let code = match (self.min_weight, self.max_weight) {
            (None, None) => self.code()?,
            (Some(min), Some(max)) => self.code()?.with_weights(min, max)?,
            _ => return Err(Error::Conflict("give --min-weight and --max-weight together")),
        };
        let tag_bits = self.tag_bits.ok_or(Error::Missing("-l, the number of tag bits"))?;
        let usual =
            if self.leaves_code_open() { Selection::Independent } else { Selection::Subset };
        Scheme::new(code, tag_bits, self.selection.unwrap_or(usual))
    }

    /// Whether M is all that is said of the code, so that [`SchemeSpec::build`] picks one.
    pub fn leaves_code_open(&self) -> bool {
        self.source_bits.is_some() && self.m.or(self.r).is_none() && self.generator.is_none()
    }

    fn code(&self) -> Result<Code> {
        if let Some(source_bits) = self.source_bits.filter(|_| self.leaves_code_open()) {
            return Code::for_source_bits(source_bits);
        }
        let Some(rows) = &self.generator else {
            self.source_bits.map(check_source_bits).transpose()?;
            let m = self.m.ok_or(Error::Missing(
                "-M, the bits in a message, or -m, for a Reed-Muller code of length 2^m (or --frames, \
                 --generator, --preset or --config)",
            ))?;
            let r = self.r.ok_or(Error::Missing("-r, the order of the Reed-Muller code"))?;
            return Code::reed_muller(m, r, self.source_bits);
        };
        if self.names_reed_muller() {
            return Err(Error::Conflict("a generator matrix takes the place of -m, -r and -M"));
        }
        let numbered = |(index, row): (usize, &String)| {
            parse_row(row).map_err(|e| e.at(format_args!("generator row {}", index + 1)))
        };
        Code::from_rows(rows.iter().enumerate().map(numbered).collect::<Result<_>>()?)
    }

    fn names_reed_muller(&self) -> bool {
        self.m.or(self.r).or(self.source_bits).is_some()
    }

    /// Takes each field that `other` sets. A generator replaces m, r and M, and they replace it.
    #[must_use]
    pub fn overridden_by(mut self, other: Self) -> Self {
        if other.generator.is_some() {
            (self.m, self.r, self.source_bits) = (None, None, None);
        }
        if other.generator.is_some() || other.names_reed_muller() {
            (self.generator, self.min_weight, self.max_weight) = (None, None, None);
        }
        Self {
            m: other.m.or(self.m),
            r: other.r.or(self.r),
            source_bits: other.source_bits.or(self.source_bits),
            tag_bits: other.tag_bits.or(self.tag_bits),
            selection: other.selection.or(self.selection),
            generator: other.generator.or(self.generator),
            min_weight: other.min_weight.or(self.min_weight),
            max_weight: other.max_weight.or(self.max_weight),
        }
    }
}

fn parse_row(text: &str) -> Result<Bits> {
    let entry = |c: char| match c {
        '0' | '1' => Ok(c == '1'),
        _ => Err(Error::MatrixEntry(excerpt(&c.to_string()))),
    };
    let entries = text.chars().rev().filter(|c| !matches!(c, ' ' | '_')).map(entry);
    let entries: Vec<bool> = entries.collect::<Result<_>>()?;
    Ok(Bits::from_fn(entries.len(), |i| entries[i]))
}

impl Code {
    /// The fields of a [`SchemeSpec`] that describe this code.
    pub fn spec(&self) -> SchemeSpec {
        let (min_weight, max_weight) = self.stated_weights().unzip();
        let mut spec = SchemeSpec { min_weight, max_weight, ..SchemeSpec::default() };
        match self.structure() {
            Structure::ReedMuller { m, r, .. } => {
                (spec.m, spec.r, spec.source_bits) = (Some(m), Some(r), Some(self.source_bits()));
            }
            Structure::Matrix(rows) => {
                spec.generator = Some(rows.iter().map(|row| format!("{row:b}")).collect());
            }
        }
        spec
    }
}

impl Scheme {
    /// The complete description from which [`SchemeSpec::build`] makes this scheme again.
    pub fn spec(&self) -> SchemeSpec {
        let (tag_bits, selection) = (Some(self.tag_bits()), Some(self.selection()));
        SchemeSpec { tag_bits, selection, ..self.code().spec() }
    }
}
