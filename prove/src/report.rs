use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use crate::Property;

/// What a run established.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// One for each property that was asked for or that those rest on, unless it is in `partial`.
    pub properties: Vec<Finding>,
    /// The properties of a frame core that hold as far as they are checked, which is not a proof.
    pub partial: Vec<Partial>,
    /// The kinds of traffic that the proofs must not have ruled out.
    pub covers: Vec<Cover>,
    /// The version of yosys.
    pub yosys: String,
}

impl Report {
    /// Whether all of `properties` are proved and every cover is reached.
    pub fn passed(&self) -> bool {
        self.properties.iter().all(|finding| finding.outcome.is_proved())
            && self.covers.iter().all(|cover| cover.reached == Some(true))
    }

    /// Whether it passed with nothing in `partial`, so that every property is proved without bound.
    pub fn passed_strictly(&self) -> bool {
        self.passed() && self.partial.is_empty()
    }

    pub(crate) fn proves(&self, property: Property) -> bool {
        self.properties.iter().any(|it| it.property == property && it.outcome.is_proved())
    }

    /// Those of `properties` that are proved no longer count as such.
    pub(crate) fn demote(&mut self, properties: &[Property], extent: Extent) {
        let is_one = |it: &mut Finding| properties.contains(&it.property) && it.outcome.is_proved();
        let demoted = self.properties.extract_if(.., is_one);
        self.partial
            .extend(demoted.map(|it| Partial { property: it.property, extent: extent.clone() }));
    }
}

/// How one property fared.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Which one.
    #[serde(rename = "name")]
    pub property: Property,
    /// What is now known of it.
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// What is known of a property. Only the first is a proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
pub enum Outcome {
    /// It holds in every run, however long.
    Proved {
        /// The way to the proof.
        method: Method,
    },
    /// It holds at the start of every run, and time ran out on the rest.
    Bounded {
        /// The clock cycles searched, from power-up.
        depth: usize,
    },
    /// Nothing is known.
    TimedOut,
    /// Legal traffic breaks it.
    Failed {
        /// The clock cycle in which it breaks; the first reset is cycle 0.
        cycle: usize,
        /// A VCD of that traffic; empty if it could not be written.
        counterexample: PathBuf,
    },
}

impl Outcome {
    pub(crate) fn is_proved(&self) -> bool {
        matches!(self, Self::Proved { .. })
    }
}

/// A property that is shown only in part.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Partial {
    /// Which one.
    #[serde(rename = "name")]
    pub property: Property,
    /// How far it is shown.
    #[serde(flatten)]
    pub extent: Extent,
}

/// How far a property is shown. Its `Display` says so in a few words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Extent {
    /// It holds for all values of the data, in some runs whose lengths and timing are fixed.
    Bounded {
        /// How many.
        runs: usize,
        /// Their clock cycles in all.
        cycles: usize,
    },
    /// Nothing breaks it, but the traffic that it speaks of was not reached: see the covers.
    Vacuous,
    /// It is proved of each part, from rules between the parts that are not all proved.
    Conditional,
}

impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bounded { runs, .. } => write!(f, "bounded to {runs} runs"),
            Self::Vacuous => f.write_str("VACUOUS"),
            Self::Conditional => f.write_str("conditional"),
        }
    }
}

/// The way to a proof. Both prove the same statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// Through invariants of the core's registers, each of which is proved.
    Lemmas,
    /// In one piece, by ABC.
    Ports,
}

/// A kind of traffic that must be possible.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cover {
    /// A short name.
    pub name: &'static str,
    /// The traffic, in words.
    pub summary: &'static str,
    /// Whether a run shows it; `None` if the search timed out.
    pub reached: Option<bool>,
}
