//! One run of `prove`: reads the core, and has each property and cover decided.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::iter::Either::{self, Left, Right};
use rayon::prelude::*;
use rmauth_fpga::Tool;
use rmauth_hdl::{AnyDesign, Design};

use crate::agenda::{Agenda, Status};
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::frame;
use crate::plan::{CoverSpec, Plan};
use crate::solver::Solver;
use crate::symbolic::Trial;
use crate::yosys::{Core, Netlist};
use crate::{
    Cover, Extent, Finding, Method, Options, Outcome, Partial, Property, Report, stages, waveform,
    word,
};

const MAX_VERILOG_BYTES: u64 = 256 << 20;

/// Proves a word core in `folder`. `progress` hears how many checks are done, and of how many.
pub fn prove(
    design: &Design,
    options: &Options,
    folder: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Report> {
    let heard = AtomicUsize::new(0);
    prove_any(&design.clone().into(), options, folder, &|status| {
        if heard.fetch_max(status.done, Ordering::Relaxed) < status.done {
            progress(status.done, status.total);
        }
    })
}

/// Proves a core in `folder`. `progress` hears of each check as it begins and as it ends.
pub fn prove_any(
    design: &AnyDesign,
    options: &Options,
    folder: &Path,
    progress: &(dyn Fn(&Status) + Sync),
) -> Result<Report> {
    let (mut plans, former_names) = match design {
        AnyDesign::Word(design) => (vec![word::plan(design)], &[][..]),
        AnyDesign::Frame(design) => (frame::plans(design), frame::FORMER_NAMES),
    };
    let properties = chosen(options, &plans)?;
    for plan in &mut plans {
        plan.properties.retain(|it| properties.contains(it));
    }
    let verilog = match &options.verilog {
        Some(path) => rmauth_golden::read_text(path, MAX_VERILOG_BYTES)?,
        None => design.core()?.verilog(),
    };
    let (yosys, abc) = (Tool::find("yosys")?, Tool::find("yosys-abc")?);
    let folder = Folder::claim(folder, options.verilog.as_deref())?;
    Property::all().try_for_each(|it| folder.withdraw(&waveform::file_name(it)))?;

    let covers = if options.covers { plans.iter().flat_map(Plan::goals).count() } else { 0 };
    let agenda = Agenda::new(properties.len() + covers, progress);
    let core = Core {
        verilog: &verilog,
        top: design.name(),
        path: options.verilog.as_deref(),
        former_names,
    };
    let (netlist, circuits) = stages::read(&yosys, &folder, core, &plans)?;
    let solver = |(circuit, plan)| Solver::new(circuit, plan, options, &folder, &abc);
    let solvers: Vec<Solver> = circuits.iter().zip(&plans).map(solver).collect();
    let goals: Vec<_> =
        solvers.iter().flat_map(|it| it.plan.goals().map(move |goal| (it, goal))).collect();

    let find = |&property: &Property| {
        let is_bounded = plans.iter().any(|plan| plan.bounded.contains(&property));
        let found = agenda.attend(property.name(), || match is_bounded {
            true => play_in_each(&plans, &netlist, property, options, &folder),
            false => decide_in_each(&solvers, property).map(Left),
        })?;
        Ok(found.map_either(
            |outcome| Finding { property, outcome },
            |extent| Partial { property, extent },
        ))
    };
    let cover = |&(solver, &CoverSpec { name, summary, .. }): &(&Solver, &CoverSpec)| {
        Ok(Cover { name, summary, reached: solver.reach(name)? })
    };
    let attend = |goal: &(&Solver, &CoverSpec)| agenda.attend(goal.1.name, || cover(goal));
    let (found, covers) = rayon::join(
        || properties.par_iter().with_max_len(1).map(find).collect::<Result<Vec<_>>>(),
        || goals[..covers].par_iter().with_max_len(1).map(attend).collect::<Result<_>>(),
    );
    let (findings, partial) = found?.into_par_iter().partition_map(|it| it);
    let mut report =
        Report { properties: findings, partial, covers: covers?, yosys: yosys.version()? };

    if !plans.iter().flat_map(|plan| plan.premises).all(|&it| report.proves(it)) {
        report.demote(&properties, Extent::Conditional);
    }
    for &(property, assumed) in plans.iter().flat_map(|plan| plan.assumptions) {
        if !report.proves(assumed) {
            report.demote(&[property], Extent::Conditional);
        }
    }
    for goal @ (_, CoverSpec { name, guards, .. }) in &goals {
        if !options.covers && guards.iter().any(|&it| report.proves(it)) {
            report.covers.extend(Some(cover(goal)?).filter(|it| it.reached != Some(true)));
        }
        let is_missed = report.covers.iter().any(|it| it.name == *name && it.reached != Some(true));
        // Only a frame core's report has a `partial` list.
        if is_missed && matches!(design, AnyDesign::Frame(_)) {
            report.demote(guards, Extent::Vacuous);
        }
    }
    Ok(report)
}

/// The weakest outcome among the parts that have the property.
fn decide_in_each(solvers: &[Solver], property: Property) -> Result<Outcome> {
    let mut weakest = Outcome::Proved { method: Method::Lemmas };
    for solver in solvers.iter().filter(|it| it.plan.properties.contains(&property)) {
        weakest = match (weakest, solver.decide(property)?) {
            (_, failed @ Outcome::Failed { .. }) => return Ok(failed),
            (other, Outcome::Proved { method: Method::Lemmas }) => other,
            (Outcome::Proved { .. }, other) | (other, Outcome::Proved { .. }) => other,
            (Outcome::Bounded { depth }, Outcome::Bounded { depth: other }) => {
                Outcome::Bounded { depth: depth.min(other) }
            }
            _ => Outcome::TimedOut,
        };
    }
    Ok(weakest)
}

/// Those of a core's properties that are asked for, and what they rest on. To name one that it
/// lacks is an error.
fn chosen(options: &Options, plans: &[Plan]) -> Result<Vec<Property>> {
    let mut properties = Vec::new();
    let bounded = plans.iter().flat_map(|plan| &plan.bounded);
    for property in plans.iter().flat_map(|plan| &plan.properties).chain(bounded) {
        properties.extend(Some(*property).filter(|it| !properties.contains(it)));
    }
    if options.properties == Property::OF_WORDS {
        return Ok(properties);
    }
    if let Some(missing) = options.properties.iter().find(|it| !properties.contains(it)) {
        let valid = properties.iter().map(|it| it.name()).collect::<Vec<_>>().join(", ");
        return Err(Error::Property { name: missing.name(), valid });
    }
    let is_needed = |plan: &Plan, it: Property| {
        let assumes = |&asked: &Property| plan.assumptions.contains(&(asked, it));
        plan.premises.contains(&it) || options.properties.iter().any(assumes)
    };
    properties.retain(|&it| {
        options.properties.contains(&it) || plans.iter().any(|plan| is_needed(plan, it))
    });
    Ok(properties)
}

/// Adds up the bounded runs of the parts that have the property.
fn play_in_each(
    plans: &[Plan],
    netlist: &Netlist,
    property: Property,
    options: &Options,
    folder: &Folder,
) -> Result<Either<Outcome, Extent>> {
    let mut total = Some((0, 0));
    for plan in plans.iter().filter(|plan| plan.bounded.contains(&property)) {
        let (deadline, part) = (options.clock()(1.0), netlist.bare(plan.part)?);
        total = match plan.runs.as_ref().map(|runs| runs(&part, property, deadline)) {
            Some(Trial::Held { runs, cycles }) => total.map(|it| (it.0 + runs, it.1 + cycles)),
            Some(Trial::Failed(run)) => {
                return Ok(Left(waveform::failure(folder, &part, property, &run)));
            }
            Some(Trial::Undecided) | None => None,
        };
    }
    Ok(total
        .map_or(Left(Outcome::TimedOut), |(runs, cycles)| Right(Extent::Bounded { runs, cycles })))
}
