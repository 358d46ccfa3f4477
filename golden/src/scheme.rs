use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::code::Code;
use crate::error::{Error, Result, check_range, excerpt};
use crate::substitution::Substitution;

pub(crate) const MAX_TAG_BITS: usize = 512;

/// How a key's positions are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", try_from = "String")]
pub enum Selection {
    /// The paper's rule: distinct positions in ascending order. P_S falls only like 1/√l.
    #[default]
    Subset,
    /// Independent draws; order counts and repeats are allowed. P_S falls exponentially in l.
    Independent,
}

impl FromStr for Selection {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "subset" => Ok(Self::Subset),
            "independent" => Ok(Self::Independent),
            _ => Err(Error::Selection(excerpt(text))),
        }
    }
}

impl TryFrom<String> for Selection {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Subset => "subset",
            Self::Independent => "independent",
        })
    }
}

/// A code, a tag length and a selection rule that go together. Cloning is cheap.
#[derive(Clone)]
pub struct Scheme {
    code: Code,
    tag_bits: usize,
    selection: Selection,
    substitution: Arc<OnceLock<Substitution>>,
}

impl Scheme {
    /// Checks that l is at most 512, and at most M under the `subset` rule.
    pub fn new(code: Code, tag_bits: usize, selection: Selection) -> Result<Self> {
        if selection == Selection::Subset && code.source_bits() < MAX_TAG_BITS {
            let why = ", as the subset rule needs l <= M (--selection independent does not)";
            check_range("l", tag_bits, code.source_bits(), why)?;
        }
        check_range("l", tag_bits, MAX_TAG_BITS, "")?;
        Ok(Self { code, tag_bits, selection, substitution: Arc::default() })
    }

    /// The code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// l, the width of a tag and of a pad.
    pub fn tag_bits(&self) -> usize {
        self.tag_bits
    }

    /// The selection rule.
    pub fn selection(&self) -> Selection {
        self.selection
    }

    /// Where the quick figure for P_S is kept, since it can take seconds.
    pub(crate) fn known_substitution(&self) -> &OnceLock<Substitution> {
        &self.substitution
    }
}

impl PartialEq for Scheme {
    fn eq(&self, other: &Self) -> bool {
        (self.tag_bits, self.selection) == (other.tag_bits, other.selection)
            && self.code == other.code
    }
}

impl Eq for Scheme {}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { code, tag_bits, selection, .. } = self;
        write!(f, "{code}, M = {}, l = {tag_bits}, {selection} selection", code.source_bits())
    }
}

impl fmt::Debug for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
