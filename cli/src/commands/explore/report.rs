use std::fmt;
use std::path::Path;

use rmauth_fpga::{Closest, Exploration, Point};
use serde_json::{Value, json};

use super::question::Question;
use crate::table::table;

pub(super) struct Report<'a, Q: Question> {
    pub(super) goal: &'a Q,
    pub(super) found: &'a Exploration<Q::Design>,
    pub(super) plot: Option<&'a Path>,
}

impl<Q: Question> Report<'_, Q> {
    pub(super) fn json(&self) -> Value {
        let Self { goal, found, plot } = self;
        let list = |points: &[Point<_>]| points.iter().map(object::<Q>).collect::<Value>();
        let failed = |(point, reason): &(Point<_>, String)| json!({ "flags": Q::flags(&point.design), "reason": reason });
        let closest = |closest: &Closest<_>| {
            json!({
                "smallest": closest.smallest.as_ref().map(object::<Q>),
                "larger_device": closest.larger_device.map(|device| device.name),
                "faster_grade": closest.faster_grade,
                "strongest": closest.strongest.as_ref().map(object::<Q>),
            })
        };
        let shared = json!({
            "device": goal.part().device().name,
            "speed_grade": goal.part().speed_grade(),
            "considered": found.considered,
            "reused": found.reused,
            "front": list(&found.front),
            "beaten": list(&found.beaten),
            "unplaced": list(&found.unplaced),
            "failed": found.failed.iter().map(failed).collect::<Value>(),
            "closest": found.closest.as_ref().map(closest),
            "plot": plot.map(|path| path.display().to_string()),
        });
        merged(goal.json(), shared)
    }

    fn write_front(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Exploration { considered, front, beaten, failed, reused, .. } = self.found;
        let heading = ["#", "Cells", "RAMs", "MHz", Q::RATE, "Key bits", "P_S", "Flags"];
        let mut rows = vec![heading.map(String::from)];
        rows.extend((1..).zip(front).map(|(number, point)| row::<Q>(number, point)));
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
            writeln!(f, "Not placed, as {reason}:\n  {}", Q::flags(&point.design))?;
        }
        self.write_unplaced(f)?;
        Q::notes(front).iter().try_for_each(|note| writeln!(f, "{note}"))?;
        self.plot.map_or(Ok(()), |path| writeln!(f, "Plot: {}", path.display()))
    }

    fn write_unplaced(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Exploration { front, beaten, failed, unplaced, .. } = self.found;
        let more = unplaced.len();
        if more > 0 {
            let all = front.len() + beaten.len() + failed.len() + more;
            writeln!(f, "Estimates favour {more} more: --max-placements {all} places them too.")?;
        }
        Ok(())
    }

    fn write_closest(
        &self,
        closest: &Closest<Q::Design>,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let device = self.goal.part().device();
        let (cells, rams) = (device.cells, device.rams);
        writeln!(
            f,
            "Nothing {}was found to fit its {cells} logic cells and {rams} block RAMs.",
            Q::WANTED
        )?;
        let failed = &self.found.failed;
        // Only a design that was too slow has real figures.
        let placed = failed.iter().filter(|(point, _)| !point.is_estimate);
        let fastest = placed.max_by(|a, b| a.0.mbps().total_cmp(&b.0.mbps()));
        let tried = fastest.map(|it| ("fastest", it)).or(failed.first().map(|it| ("smallest", it)));
        if let Some((which, (point, reason))) = tried {
            let flags = Q::flags(&point.design);
            writeln!(f, "The {which} design tried failed, as {reason}:\n  {flags}")?;
        } else if let Some(point) = &closest.smallest {
            writeln!(
                f,
                "The smallest design that is {} enough takes {}",
                Q::QUALITY,
                estimate::<Q>(point)
            )?;
        } else if self.found.considered == 0 {
            writeln!(f, "No tag within the limit on l is secure enough, on any device.")?;
            if closest.strongest.is_none() {
                return Ok(());
            }
        } else {
            writeln!(f, "By estimate no core is fast enough on this device, however large.")?;
        }
        self.write_unplaced(f)?;
        if let Some(grade) = closest.faster_grade {
            writeln!(f, "By estimate it is fast enough with --speed {grade}.")?;
        } else if let Some(larger) = closest.larger_device {
            writeln!(f, "By estimate it fits --device {}.", larger.name)?;
        }
        match &closest.strongest {
            Some(_) if fastest.is_some() => Ok(()),
            Some(point) => writeln!(f, "{}, in {}", Q::strongest(point), estimate::<Q>(point)),
            None => writeln!(f, "By estimate {}.", Q::NONE_FITS),
        }
    }
}

impl<Q: Question> fmt::Display for Report<'_, Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", self.goal.title())?;
        match &self.found.closest {
            None => self.write_front(f),
            Some(closest) => self.write_closest(closest, f),
        }
    }
}

fn row<Q: Question>(number: usize, point: &Point<Q::Design>) -> [String; 8] {
    let mark = if point.is_estimate { "~" } else { "" };
    [
        number.to_string(),
        format!("{mark}{}", point.cells),
        format!("{mark}{}", point.rams),
        format!("{mark}{:.0}", point.mhz),
        format!("{mark}{:.*}", Q::RATE_DECIMALS, Q::rate(point)),
        point.key_bits().to_string(),
        Q::chance(&point.design),
        Q::flags(&point.design),
    ]
}

fn estimate<Q: Question>(Point { cells, rams, design, .. }: &Point<Q::Design>) -> String {
    format!("an estimated {cells} cells and {rams} RAMs:\n  {}", Q::flags(design))
}

fn object<Q: Question>(point: &Point<Q::Design>) -> Value {
    let shared = json!({
        "flags": Q::flags(&point.design),
        "estimate": point.is_estimate,
        "cells": point.cells,
        "rams": point.rams,
        "mhz": point.mhz,
        "tags_per_second": point.tags_per_second().round(),
        "key_bits": point.key_bits(),
    });
    merged(shared, Q::point_json(point))
}

fn merged(mut ours: Value, theirs: Value) -> Value {
    if let (Value::Object(ours), Value::Object(theirs)) = (&mut ours, theirs) {
        ours.extend(theirs);
    }
    ours
}
