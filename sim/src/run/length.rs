//! How long a simulation is by default. It follows from the design alone, so a seed's result does too.

use super::Rig;
use crate::engine::Engine;

/// What a simulation may take on one thread. All times here are rough, and in picoseconds.
const BUDGET: u64 = 4_000_000_000_000;
const USUAL_LANES: u64 = 1000;
/// For a waveform, and for rust-hdl's engine.
const FEW_LANES: u64 = 2;

/// For a step of the compiled engine, as machine code and interpreted.
const STEP_TIMES: [u64; 2] = [300, 3000];
/// For a gate of the netlist, in up to 64 lanes.
const GATE_TIME: u64 = 1500;
/// rust-hdl's engine, for each step that the compiled engine would take.
const REFERENCE_TIME: u64 = 500_000;

impl Rig {
    /// `is_batched` says that 64 lanes share the work of the bench, and of the gates.
    pub(crate) fn default_cycles(&self, engine: Engine, is_traced: bool, is_batched: bool) -> u64 {
        let compiled = || self.models.compiled(false).ok();
        let (shared, own) = match engine {
            Engine::Netlist => {
                (self.models.netlist().map_or(0, |it| it.nodes.len() as u64 * GATE_TIME), 0)
            }
            Engine::RustHdl => (0, compiled().map_or(0, |it| it.steps() as u64 * REFERENCE_TIME)),
            Engine::Compiled => (
                0,
                compiled()
                    .map_or(0, |it| it.steps() as u64 * STEP_TIMES[usize::from(it.is_huge())]),
            ),
        };
        let (shared, lane) = (shared + self.kind.bench_time(), self.kind.lane_cycles());
        let batches =
            |lanes: u64| if is_batched && !is_traced { lanes.div_ceil(64) } else { lanes };
        let is_affordable =
            |&lanes: &u64| (batches(lanes) * shared + lanes * own).saturating_mul(lane) <= BUDGET;
        let most = if is_traced || engine == Engine::RustHdl { FEW_LANES } else { USUAL_LANES };
        match (1..=most).rev().find(is_affordable) {
            Some(lanes) => lanes * lane,
            None => (BUDGET / (shared + own)).max(self.kind.shortest_lane()),
        }
    }
}

/// Whether a batch of full lanes of so many gates is affordable.
pub(crate) fn affords_gates(gates: u64, lane_cycles: u64) -> bool {
    gates * GATE_TIME * lane_cycles <= BUDGET
}
