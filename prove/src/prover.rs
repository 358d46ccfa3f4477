//! One run of `prove`: reads the core, and has each property and cover decided.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::iter::Either::{self, Left, Right};
use rayon::prelude::*;
use rmauth_fpga::Tool;
use rmauth_hdl::{AnyDesign, Design, FrameDesign};

use crate::agenda::{Agenda, Status};
use crate::circuit::Circuit;
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::frame::{self, Trial};
use crate::solver::Solver;
use crate::yosys::{Core, Netlists};
use crate::{Cover, Extent, Finding, Options, Outcome, Partial, Property, Report, waveform, word};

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
    let (plan, frames) = match design {
        AnyDesign::Word(design) => (word::plan(design), None),
        AnyDesign::Frame(design) => (frame::plan(design), Some(design)),
    };
    let scripted = frames.map_or(&[][..], |_| &frame::SCRIPTED);
    let properties = chosen(options, [&plan.properties[..], scripted].concat())?;
    let covers = if options.covers { plan.covers } else { &[] };
    let verilog = match &options.verilog {
        Some(path) => rmauth_golden::read_text(path, MAX_VERILOG_BYTES)?,
        None => design.core()?.verilog(),
    };
    let (yosys, abc) = (Tool::find("yosys")?, Tool::find("yosys-abc")?);
    let folder = Folder::claim(folder, options.verilog.as_deref())?;
    Property::all().try_for_each(|it| folder.withdraw(&waveform::file_name(it)))?;

    let agenda = Agenda::new(properties.len() + covers.len(), progress);
    let core = Core { verilog: &verilog, top: design.name(), path: options.verilog.as_deref() };
    let checks = [&[("design.v", plan.header.as_str())], plan.sources].concat();
    let netlists = Netlists::read(&yosys, &folder, core, &checks)?;
    let circuit = netlists.joined(&plan.probes(&properties))?;
    let solver = Solver::new(&circuit, &plan, options, &folder, &abc);
    let decide = |property: Property| -> Result<Either<Outcome, Extent>> {
        if let Some(design) = frames.filter(|_| scripted.contains(&property)) {
            return Ok(play(design, &netlists.bare()?, property, options, &folder));
        }
        solver.decide(property).map(Left)
    };
    let find = |&property: &Property| {
        let found = agenda.attend(property.name(), || decide(property))?;
        Ok(found.map_either(
            |outcome| Finding { property, outcome },
            |extent| Partial { property, extent },
        ))
    };
    let cover = |&(name, summary): &(&'static str, &'static str)| {
        Ok(Cover { name, summary, reached: agenda.attend(name, || solver.reach(name))? })
    };
    let (found, covers) = rayon::join(
        || properties.par_iter().with_max_len(1).map(find).collect::<Result<Vec<_>>>(),
        || covers.par_iter().with_max_len(1).map(cover).collect::<Result<_>>(),
    );
    let (properties, partial) = found?.into_par_iter().partition_map(|it| it);
    Ok(Report { properties, partial, covers: covers?, yosys: yosys.version()? })
}

/// Those of a core's properties that are asked for. To name one that it lacks is an error.
fn chosen(options: &Options, mut properties: Vec<Property>) -> Result<Vec<Property>> {
    if options.properties == Property::OF_WORDS {
        return Ok(properties);
    }
    if let Some(lacking) = options.properties.iter().find(|it| !properties.contains(it)) {
        let valid = properties.iter().map(|it| it.name()).collect::<Vec<_>>().join(", ");
        return Err(Error::Property { name: lacking.name(), valid });
    }
    properties.retain(|it| options.properties.contains(it));
    Ok(properties)
}

fn play(
    design: &FrameDesign,
    core: &Circuit,
    property: Property,
    options: &Options,
    folder: &Folder,
) -> Either<Outcome, Extent> {
    match frame::try_scenes(design, core, property, options.clock()(1.0)) {
        Trial::Held { runs, cycles } => Right(Extent::Bounded { runs, cycles }),
        Trial::Failed(run) => Left(waveform::failure(folder, core, property, &run)),
        Trial::Undecided => Left(Outcome::TimedOut),
    }
}
