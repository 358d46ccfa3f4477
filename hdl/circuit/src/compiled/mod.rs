//! The circuit as straight-line code on 64-bit words, with memories as arrays.
//!
//! `lower` makes a `graph` of operations, which `rewrite` keeps few. `schedule` orders them, and
//! Cranelift turns them into `native` code. The `interpreter` runs the same schedule with the same
//! results where Cranelift does not serve the processor, and for a circuit so large that compiling
//! would take seconds.

mod gather;
mod graph;
mod interpreter;
mod layout;
mod limbs;
mod lower;
mod machine;
mod native;
mod pair;
mod rewrite;
mod schedule;
#[cfg(test)]
mod tests;
mod translate;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use self::interpreter::Interpreter;
use self::layout::{Layout, State};
use self::lower::Lowering;
pub use self::machine::Machine;
use self::native::Native;
pub use self::pair::Pair;
use self::schedule::Schedule;
use self::translate::Copies;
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
    /// Kept if it has machine code, since a [`Pair`] needs code of its own.
    schedule: Option<Schedule>,
    code_for_pairs: OnceLock<Option<Arc<Native>>>,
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
        let native = (steps <= max_native).then(|| Native::new(&schedule, Copies::One));
        let (code, schedule) = match native.flatten() {
            Some(native) => (Code::Native(native.into()), Some(schedule)),
            None => (Code::Interpreted(Interpreter::new(schedule)), None),
        };
        let code_for_pairs = OnceLock::new();
        Ok(Self { code, schedule, code_for_pairs, ports, port_words, snapshot, layout, steps })
    }

    fn code_for_pairs(&self) -> Option<&Arc<Native>> {
        // Other processors may lack the vector instructions, and none of them has been tried.
        let schedule = self.schedule.as_ref().filter(|_| cfg!(target_arch = "x86_64"))?;
        self.code_for_pairs
            .get_or_init(|| Native::new(schedule, Copies::Two).map(Arc::new))
            .as_ref()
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
