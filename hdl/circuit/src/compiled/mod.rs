//! The circuit as straight-line code on 64-bit words, with memories as arrays.
//!
//! `lower` makes a `graph` of operations, `schedule` orders them, and Cranelift turns them into
//! `native` code. The `interpreter` runs the same schedule with the same results where Cranelift
//! does not serve the processor, and for a circuit so large that compiling would take seconds.

mod gather;
mod graph;
mod interpreter;
mod layout;
mod limbs;
mod lower;
mod machine;
mod native;
mod schedule;
#[cfg(test)]
mod tests;
mod translate;

use std::ops::Range;

use self::interpreter::Interpreter;
use self::layout::{Layout, State};
use self::lower::Lowering;
pub use self::machine::Machine;
use self::native::Native;
use self::schedule::Schedule;
use crate::Result;
use crate::ir::Circuit;
pub use crate::probes::Probe;

/// About as many as Cranelift compiles in a third of a second.
const MAX_NATIVE_STEPS: usize = 100_000;

enum Code {
    Native(Box<Native>),
    Interpreted(Interpreter),
}

/// A circuit that is ready to run, in any number of [`Machine`]s on any threads.
pub struct Compiled {
    code: Code,
    ports: Vec<Probe>,
    port_words: usize,
    snapshot: Range<usize>,
    layout: Layout,
    steps: usize,
}

/// One bit of a register.
#[derive(Clone, Debug)]
pub struct FlipFlop {
    /// Its path in the Verilog, such as `intake.in_flight[3]`.
    pub name: String,
    place: usize,
}

impl Compiled {
    /// The inputs, the outputs whose names are `wanted`, and the logic that those need.
    pub fn new(circuit: &Circuit, wanted: impl Fn(&str) -> bool) -> Result<Self> {
        let mut ports = circuit.probes();
        ports.retain(|it| it.block.is_none() && (it.is_input || wanted(&it.name)));
        Self::build(circuit, ports, &[], MAX_NATIVE_STEPS)
    }

    /// All the ports, and in each cycle a [`Machine::snapshot`] of the circuit's probes.
    pub fn traced(circuit: &Circuit) -> Result<Self> {
        let probes = circuit.probes();
        let ports = probes.iter().filter(|it| it.block.is_none()).cloned().collect();
        Self::build(circuit, ports, &probes, MAX_NATIVE_STEPS)
    }

    fn build(
        circuit: &Circuit,
        ports: Vec<Probe>,
        traced: &[Probe],
        max_native: usize,
    ) -> Result<Self> {
        let mut lowering = Lowering::new(circuit);
        let port_words = lowering.ports(&ports)?;
        let (outputs, settled) = (std::mem::take(&mut lowering.stores), lowering.graph.nodes.len());
        let snapshot = lowering.snapshot(traced)?.words();
        lowering.wire_state()?;
        let Lowering { graph, stores, layout, .. } = lowering;
        let schedule = Schedule::new(graph, [outputs, stores], settled, layout.words);
        let steps = schedule.len();
        let code = match Some(&schedule).filter(|_| steps <= max_native).and_then(Native::new) {
            Some(native) => Code::Native(native.into()),
            None => Code::Interpreted(Interpreter::new(schedule)),
        };
        Ok(Self { code, ports, port_words, snapshot, layout, steps })
    }

    /// The ports that it was compiled with.
    pub fn ports(&self) -> &[Probe] {
        &self.ports
    }

    /// The operations in a cycle.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Whether it is too large for machine code, and is interpreted on every processor.
    pub fn is_huge(&self) -> bool {
        self.steps > MAX_NATIVE_STEPS
    }

    /// Every bit of every register that it needs.
    pub fn flip_flops(&self) -> impl Iterator<Item = FlipFlop> {
        let registers = self.layout.state.iter().filter(|state| state.place.rows == 1);
        registers.flat_map(|State { name, place, .. }| {
            let flip_flop = move |bit| FlipFlop {
                name: format!("{name}[{bit}]"),
                place: 64 * place.first + bit,
            };
            (0..place.width).map(flip_flop)
        })
    }
}
