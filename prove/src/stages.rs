//! A core as its stages and what they wrap, each within its own checks.

use rayon::prelude::*;
use rmauth_fpga::Tool;

use crate::Property;
use crate::circuit::{Circuit, Twin};
use crate::error::Result;
use crate::folder::Folder;
use crate::plan::Plan;
use crate::yosys::{Checks, Core, Netlist, Part};

/// The core's netlist, and a circuit for each plan.
pub(crate) fn read<'a>(
    yosys: &Tool,
    folder: &Folder,
    core: Core<'a>,
    plans: &[Plan],
) -> Result<(Netlist<'a>, Vec<Circuit>)> {
    for (name, text) in plans.iter().flat_map(|plan| &plan.sources) {
        folder.write(name, text)?;
    }
    let read_checks = |plan: &Plan| {
        let header = format!("{}-design.v", plan.name);
        folder.write(&header, &plan.header)?;
        let sources = plan.sources.iter().map(|it| it.0).filter(|name| !name.ends_with(".vh"));
        let files: Vec<&str> = [header.as_str()].into_iter().chain(sources).collect();
        Checks::read(yosys, folder, plan.name, &files)
    };
    let (netlist, checks) = rayon::join(
        || Netlist::read(yosys, folder, core),
        || plans.par_iter().map(read_checks).collect::<Result<Vec<_>>>(),
    );
    let (checks, netlist) = (checks?, netlist?);
    if plans.iter().any(|plan| plan.part.is_stage) {
        // A loop through two parts shows in neither, and would let each excuse the other.
        netlist.bare(Part::default())?;
    }
    let join = |(plan, checks): (&Plan, _)| {
        let mut circuit = netlist.joined(plan.part, checks, &plan.probes())?;
        plan.properties.iter().for_each(|&property| add_twin(&mut circuit, property));
        Ok(circuit)
    };
    let circuits = plans.iter().zip(&checks).map(join).collect::<Result<_>>()?;
    Ok((netlist, circuits))
}

/// Where the checks have the wires `NAME_hidden` and `NAME_shown`, the property also says that
/// the first have no say in the second. `lemma_NAME` makes that inductive: they have
/// none in any flip-flop behind the second either, but for those of `NAME_holders`.
fn add_twin(circuit: &mut Circuit, property: Property) {
    let [hidden, shown, holders] =
        ["hidden", "shown", "holders"].map(|it| circuit.wire(&format!("{property}_{it}")).to_vec());
    if hidden.is_empty() {
        return;
    }
    let mut state = circuit.flops_behind(&shown);
    state.retain(|it| !holders.contains(it));
    let mut goal = circuit.wire(&format!("broken_{property}"))[0];
    let started = circuit.wire("started")[0];
    let twin = Twin::new(circuit, &hidden, started);
    for (name, bits) in [("broken", shown), ("lemma", state)] {
        let differs = twin.differs(circuit, &bits);
        goal = circuit.or(goal, differs);
        circuit.wires.insert(format!("{name}_{property}"), vec![goal]);
    }
}
