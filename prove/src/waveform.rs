//! A counterexample as a VCD, with every named wire of the checks and the core.

use std::fmt::Write;

use crate::circuit::{Bit, Circuit, Run, Simulation};
use crate::folder::{Folder, OPENINGS};
use crate::yosys::CORE;
use crate::{Outcome, Property};

pub(crate) fn file_name(property: Property) -> String {
    format!("{property}-counterexample.vcd")
}

/// Publishes `run`. A waveform that cannot be written does not hide the failure.
pub(crate) fn failure(
    folder: &Folder,
    circuit: &Circuit,
    property: Property,
    run: &Run,
) -> Outcome {
    let path = folder.publish(&file_name(property), &vcd(circuit, run));
    Outcome::Failed { cycle: run.0.len() - 1, counterexample: path.unwrap_or_default() }
}

fn vcd(circuit: &Circuit, run: &Run) -> String {
    let mut wires: Vec<(Vec<&str>, &str, &[Bit])> = Vec::new();
    for (path, bits) in circuit.wires.iter().filter(|(_, bits)| !bits.is_empty()) {
        let mut scopes: Vec<&str> = path.split('.').collect();
        let name = scopes.pop().unwrap_or_default();
        wires.push((scopes, name, bits));
    }
    wires.sort();
    let is_clock = |bits: &[Bit]| bits == circuit.wire("clk");

    let top = if circuit.wire(&format!("{CORE}clk")).is_empty() { "core" } else { "checks" };
    let mut text = format!("{}$timescale 1ns $end\n$scope module {top} $end\n", OPENINGS[0]);
    let mut open: &[&str] = &[];
    for (code, (scopes, name, bits)) in wires.iter().enumerate() {
        let shared = open.iter().zip(scopes).take_while(|(old, new)| old == new).count();
        text += &"$upscope $end\n".repeat(open.len() - shared);
        text.extend(scopes[shared..].iter().map(|scope| format!("$scope module {scope} $end\n")));
        let code = if is_clock(bits) { "c".into() } else { format!("w{code}") };
        text += &format!("$var wire {} {code} {name} $end\n", bits.len());
        open = scopes;
    }
    text += &"$upscope $end\n".repeat(open.len() + 1);
    text += "$enddefinitions $end\n";

    let mut simulation = Simulation::new(circuit);
    let mut shown = vec![String::new(); wires.len()];
    for (cycle, ones) in run.0.iter().enumerate() {
        simulation.play(ones);
        text += &format!("#{}\n1c\n", 10 * cycle);
        for (code, (.., bits)) in wires.iter().enumerate().filter(|(_, it)| !is_clock(it.2)) {
            let digit = |&bit: &Bit| if simulation.value(bit) == 0 { '0' } else { '1' };
            let value: String = bits.iter().rev().map(digit).collect();
            if value != shown[code] {
                let _ = writeln!(text, "b{value} w{code}");
                shown[code] = value;
            }
        }
        text += &format!("#{}\n0c\n", 10 * cycle + 5);
    }
    text + &format!("#{}\n", 10 * run.0.len())
}
