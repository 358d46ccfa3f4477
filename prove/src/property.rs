//! What is proved, and from which lemmas. Each goal is a wire of `verilog/checks.v`.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::model::Model;
use crate::shape::Shape;

/// A statement about a core, for all legal traffic and any state before the first reset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "`summary` describes each")]
pub enum Property {
    Handshake,
    Progress,
    Pads,
    Key,
    Idle,
    Tag,
}

impl Property {
    /// Every property, in the order of a report.
    pub(crate) const ALL: &[Self] =
        &[Self::Handshake, Self::Progress, Self::Pads, Self::Key, Self::Idle, Self::Tag];

    /// Its name in reports, in flags and in the names of files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Handshake => "handshake",
            Self::Progress => "progress",
            Self::Pads => "pads",
            Self::Key => "key",
            Self::Idle => "idle",
            Self::Tag => "tag",
        }
    }

    /// The statement, in one line.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Handshake => "an output that is not taken stays valid and unchanged",
            Self::Progress => "offers are taken and results come, without waiting for tready",
            Self::Pads => "one pad for each source, and no result without both",
            Self::Key => "nothing is taken without a good key; a bad one raises key_error",
            Self::Idle => "an output that is not valid shows zero or the last value sent",
            Self::Tag => "every result equals the definition, under its own key",
        }
    }

    /// The whole property, as the ports show it.
    pub(crate) fn goal(self) -> Goal {
        Goal::new(Model::Ports, self.name())
    }

    /// Goals that together imply the property.
    pub(crate) fn lemmas(self, shape: &Shape) -> Vec<Goal> {
        let control = |name| Goal::new(Model::Control, name);
        let order = Goal::new(Model::Order, "key_order");
        match self {
            Self::Key if shape.mask_key() => vec![Goal::new(Model::Weight, "key_count"), order],
            Self::Key if shape.ascending_key() => vec![control("key_count"), order],
            Self::Tag => {
                let feed =
                    (0..shape.entry_bits()).map(|bit| Goal { bit: Some(bit), ..control("feed") });
                [Goal::new(Model::Bench, "datapath"), control("tag")]
                    .into_iter()
                    .chain(feed)
                    .collect()
            }
            _ => vec![control(self.name())],
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Property {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = Self::ALL.iter().find(|it| it.name().eq_ignore_ascii_case(text));
        known.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|it| it.name()).collect();
            format!("use one of {}", names.join(", "))
        })
    }
}

/// The name and the summary of each cover.
pub(crate) const COVERS: [(&str, &str); 5] = [
    ("stall", "a result waits for tready and is then taken"),
    ("full_rate", "three results come at the core's full rate"),
    ("key_change", "a key is offered with a message in flight, and then used"),
    ("recovery", "a result follows a malformed key and a good one"),
    ("both_results", "one result is zero and another is not"),
];

/// One output of a model, for the solver to raise or to prove low.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub(crate) model: Model,
    name: &'static str,
    /// Set for a part of the one goal that is a vector, which is its model's last.
    bit: Option<usize>,
}

impl Goal {
    pub(crate) fn new(model: Model, name: &'static str) -> Self {
        Self { model, name, bit: None }
    }

    /// The start of the names of its files.
    pub(crate) fn stem(self) -> String {
        let bit = self.bit.map(|bit| bit.to_string()).unwrap_or_default();
        format!("{}{bit}-{}", self.name, self.model.name())
    }

    pub(crate) fn output(self) -> usize {
        let place = self.model.goals().iter().position(|name| *name == self.name);
        place.expect("a model has an output for each of its goals") + self.bit.unwrap_or(0)
    }
}
