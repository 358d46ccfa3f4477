use std::fmt;
use std::path::Path;

use rmauth_fpga::{Closest, Exploration, Goal, Point};
use serde_json::{Value, json};

use crate::table::table;

pub(super) struct Report<'a> {
    pub(super) goal: &'a Goal,
    pub(super) found: &'a Exploration,
    pub(super) plot: Option<&'a Path>,
}

impl Report<'_> {
    pub(super) fn json(&self) -> Value {
        let Self { goal, found, plot } = self;
        let list = |points: &[Point]| points.iter().map(object).collect::<Value>();
        let failed = |(point, reason): &(Point, String)| json!({ "flags": point.design.flags(), "reason": reason });
        let closest = |closest: &Closest| {
            json!({
                "smallest": closest.smallest.as_ref().map(object),
                "larger_device": closest.larger_device.map(|device| device.name),
                "strongest": closest.strongest.as_ref().map(object),
            })
        };
        json!({
            "source_bits": goal.source_bits,
            "max_forgery_log2": goal.max_forgery.log2(),
            "device": goal.part.device().name,
            "considered": found.considered,
            "reused": found.reused,
            "front": list(&found.front),
            "beaten": list(&found.beaten),
            "unplaced": list(&found.unplaced),
            "failed": found.failed.iter().map(failed).collect::<Value>(),
            "closest": found.closest.as_ref().map(closest),
            "plot": plot.map(|path| path.display().to_string()),
        })
    }

    fn write_front(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Exploration { considered, front, beaten, failed, unplaced, reused, .. } = self.found;
        let heading = ["#", "Cells", "RAMs", "MHz", "Mtags/s", "Key bits", "P_S", "Flags"];
        let mut rows = vec![heading.map(String::from)];
        rows.extend((1..).zip(front).map(|(number, point)| row(number, point)));
        writeln!(f, "{}", table(&rows))?;
        let placed = front.len() + beaten.len();
        if front.iter().any(|point| point.is_estimate) {
            writeln!(f, "~ marks an estimate: none of the {considered} candidates was placed.")?;
        } else {
            let beaten = beaten.len();
            writeln!(
                f,
                "Placed {placed} of {considered} candidates, and left out {beaten} as beaten."
            )?;
        }
        if *reused > 0 {
            writeln!(f, "Results from the cache: {reused}.")?;
        }
        for (point, reason) in failed {
            writeln!(f, "Not placed, as {reason}:\n  {}", point.design.flags())?;
        }
        if !unplaced.is_empty() {
            let all = placed + failed.len() + unplaced.len();
            let more = unplaced.len();
            writeln!(f, "Estimates favour {more} more: --max-placements {all} places them too.")?;
        }
        self.plot.map_or(Ok(()), |path| writeln!(f, "Plot: {}", path.display()))
    }

    fn write_closest(&self, closest: &Closest, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let device = self.goal.part.device();
        writeln!(
            f,
            "Nothing was found to fit its {} logic cells and {} block RAMs.",
            device.cells, device.rams
        )?;
        if let Some((point, reason)) = self.found.failed.first() {
            writeln!(
                f,
                "The smallest design tried failed, as {reason}:\n  {}",
                point.design.flags()
            )?;
        } else if let Some(point) = &closest.smallest {
            writeln!(f, "The smallest design that is secure enough takes {}", estimate(point))?;
        } else {
            writeln!(f, "No tag within the limit on l is secure enough, on any device.")?;
        }
        if let Some(larger) = closest.larger_device {
            writeln!(f, "By estimate it fits --device {}.", larger.name)?;
        }
        match &closest.strongest {
            Some(point) => {
                let chance = point.design.scheme().security().substitution;
                writeln!(f, "The most secure that fits has P_S = {chance}, in {}", estimate(point))
            }
            None => writeln!(f, "By estimate no core for a source this long fits, however weak."),
        }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", title(self.goal))?;
        match &self.found.closest {
            None => self.write_front(f),
            Some(closest) => self.write_closest(closest, f),
        }
    }
}

pub(super) fn title(Goal { source_bits, max_forgery, part, role, .. }: &Goal) -> String {
    let device = part.device().name;
    format!("Best {role}s for {source_bits}-bit sources at P_S ≤ {max_forgery} on the {device}")
}

fn row(number: usize, point: &Point) -> [String; 8] {
    let mark = if point.is_estimate { "~" } else { "" };
    [
        number.to_string(),
        format!("{mark}{}", point.cells),
        format!("{mark}{}", point.rams),
        format!("{mark}{:.0}", point.mhz),
        format!("{mark}{:.2}", point.tags_per_second() / 1e6),
        point.key_bits().to_string(),
        point.design.scheme().security().substitution.to_string(),
        point.design.flags(),
    ]
}

fn estimate(Point { cells, rams, design, .. }: &Point) -> String {
    format!("an estimated {cells} cells and {rams} RAMs:\n  {}", design.flags())
}

fn object(point: &Point) -> Value {
    json!({
        "flags": point.design.flags(),
        "estimate": point.is_estimate,
        "cells": point.cells,
        "rams": point.rams,
        "mhz": point.mhz,
        "cycles_per_tag": point.design.cycles_per_tag(),
        "tags_per_second": point.tags_per_second().round(),
        "key_bits": point.key_bits(),
        "pad_bits": point.design.scheme().tag_bits(),
        "p_substitution": point.design.scheme().security().substitution,
    })
}
