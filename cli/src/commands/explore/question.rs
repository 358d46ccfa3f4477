//! What differs between a search for word cores and one for frame cores.

use std::collections::BTreeSet;
use std::path::Path;

use rmauth_constraints::Part;
use rmauth_fpga::{BuildError, Effort, Exploration, FrameGoal, Goal, Point};
use rmauth_hdl::{Design, FrameDesign};
use serde_json::{Value, json};

use crate::security;

type Found<D> = Result<Exploration<D>, BuildError>;
type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

pub(super) trait Question {
    type Design;
    /// The unit of [`Self::rate`], for the table and for the plot.
    const RATE: &str;
    const RATE_IN_FULL: &str;
    const RATE_DECIMALS: usize;
    /// Words for when nothing fits.
    const WANTED: &str;
    const QUALITY: &str;
    const NONE_FITS: &str;

    fn search(&self, effort: Effort, folder: &Path, progress: Progress) -> Found<Self::Design>;
    fn part(&self) -> Part;
    /// The device, and its speed grade if it has one.
    fn place(&self) -> String {
        let grade = self.part().speed_grade().map(|grade| format!(" at speed grade {grade}"));
        format!("{}{}", self.part().device().name, grade.unwrap_or_default())
    }
    fn title(&self) -> String;
    /// What follows "no design".
    fn aim(&self) -> String;
    fn json(&self) -> Value;

    fn rate(point: &Point<Self::Design>) -> f64;
    fn point_json(point: &Point<Self::Design>) -> Value;
    fn strongest(point: &Point<Self::Design>) -> String;
    fn flags(design: &Self::Design) -> String;
    fn chance(design: &Self::Design) -> String;
    fn warn_if_weak(design: &Self::Design);
    /// Lines to stand under the table.
    fn notes(_front: &[Point<Self::Design>]) -> BTreeSet<String> {
        BTreeSet::new()
    }
}

impl Question for Goal {
    type Design = Design;
    const RATE: &str = "Mtags/s";
    const RATE_IN_FULL: &str = "Million tags a second";
    const RATE_DECIMALS: usize = 2;
    const WANTED: &str = "";
    const QUALITY: &str = "secure";
    const NONE_FITS: &str = "no core for a source this long fits, however weak";

    fn search(&self, effort: Effort, folder: &Path, progress: Progress) -> Found<Design> {
        rmauth_fpga::explore(self, effort, folder, progress)
    }

    fn part(&self) -> Part {
        self.part
    }

    fn title(&self) -> String {
        let (Self { source_bits, max_forgery, role, .. }, device) = (self, self.place());
        format!("Best {role}s for {source_bits}-bit sources at P_S ≤ {max_forgery} on the {device}")
    }

    fn aim(&self) -> String {
        format!("reaches {}", self.max_forgery)
    }

    fn json(&self) -> Value {
        json!({ "source_bits": self.source_bits, "max_forgery_log2": self.max_forgery.log2() })
    }

    fn rate(point: &Point) -> f64 {
        point.tags_per_second() / 1e6
    }

    fn point_json(Point { design, .. }: &Point) -> Value {
        json!({
            "cycles_per_tag": design.cycles_per_tag(),
            "pad_bits": design.scheme().tag_bits(),
            "p_substitution": design.scheme().security().substitution,
        })
    }

    fn strongest(point: &Point) -> String {
        format!("The most secure that fits has P_S = {}", Self::chance(&point.design))
    }

    fn flags(design: &Design) -> String {
        design.flags()
    }

    fn chance(design: &Design) -> String {
        design.scheme().security().substitution.to_string()
    }

    fn warn_if_weak(design: &Design) {
        security::state(design.scheme());
    }
}

/// Without `--mbps` any rate will do.
fn rate_of(goal: &FrameGoal) -> String {
    if goal.mbps > 0.0 { format!("{} Mb/s of ", goal.mbps) } else { String::new() }
}

impl Question for FrameGoal {
    type Design = FrameDesign;
    const RATE: &str = "Mb/s";
    const RATE_IN_FULL: &str = "Mb/s of payload";
    const RATE_DECIMALS: usize = 0;
    const WANTED: &str = "fast enough ";
    const QUALITY: &str = "fast";
    const NONE_FITS: &str = "no such core fits, however slow";

    fn search(&self, effort: Effort, folder: &Path, progress: Progress) -> Found<FrameDesign> {
        rmauth_fpga::explore_frames(self, effort, folder, progress)
    }

    fn part(&self) -> Part {
        self.part
    }

    fn title(&self) -> String {
        let (role, bytes, device) = (self.role, self.payload_bytes(), self.place());
        let rate = rate_of(self);
        let kind = if self.ethernet { "Ethernet" } else { "frame" };
        format!("Best {kind} {role}s for {rate}{bytes}-byte payloads on the {device}")
    }

    fn aim(&self) -> String {
        let rate = rate_of(self);
        let chance = self.max_forgery.map(|it| format!(" at {it}")).unwrap_or_default();
        format!("carries {rate}frames{chance}")
    }

    fn json(&self) -> Value {
        json!({
            "mbps": self.mbps,
            "ethernet": self.ethernet,
            "payload_bytes": self.payload_bytes(),
            "max_forgery_log2": self.max_forgery.map(|it| it.log2()),
        })
    }

    fn rate(point: &Point<FrameDesign>) -> f64 {
        point.mbps()
    }

    fn point_json(point: &Point<FrameDesign>) -> Value {
        let scheme = point.design.scheme();
        json!({
            "mbps": point.mbps(),
            "pad_bits": if scheme.needs_pads() { scheme.tag_bits() } else { 0 },
            "forgery": scheme.guarantee(),
        })
    }

    fn strongest(point: &Point<FrameDesign>) -> String {
        format!("The fastest that fits carries about {:.0} Mb/s", point.mbps())
    }

    fn flags(design: &FrameDesign) -> String {
        design.flags()
    }

    fn chance(design: &FrameDesign) -> String {
        format!("2^-{}", design.scheme().tag_bits())
    }

    fn warn_if_weak(design: &FrameDesign) {
        security::state_frames(design.scheme());
    }

    fn notes(front: &[Point<FrameDesign>]) -> BTreeSet<String> {
        let note = |point: &Point<FrameDesign>| {
            let source = point.design.scheme().key_source();
            match source.cipher() {
                Some(cipher) => format!("With {source}, P_S assumes that {cipher} is secure."),
                None => format!(
                    "With {source}, each frame needs a secret pad, whose store is not counted."
                ),
            }
        };
        front.iter().map(note).collect()
    }
}
