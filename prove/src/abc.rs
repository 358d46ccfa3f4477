//! ABC, for what the engine leaves open. Above all, it finds counterexamples.

use std::time::Instant;

use rmauth_fpga::{Tool, ToolError};

use crate::circuit::{Aiger, Bit, Circuit};
use crate::engine::Verdict;
use crate::error::Result;
use crate::folder::Folder;

/// One goal, written out for ABC.
pub(crate) struct Problem<'a> {
    abc: &'a Tool,
    folder: &'a Folder,
    circuit: &'a Circuit,
    goal: Bit,
    name: String,
    model: Aiger,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(
        abc: &'a Tool,
        folder: &'a Folder,
        circuit: &'a Circuit,
        goal: Bit,
        name: String,
    ) -> Result<Self> {
        let model = Aiger::of(circuit, goal);
        folder.write(&format!("{name}.aig"), &model.bytes)?;
        Ok(Self { abc, folder, circuit, goal, name, model })
    }

    /// Tries all runs of up to `depth` cycles, the shortest first. `StaysLow` holds only for those.
    pub(crate) fn search(&self, depth: usize, deadline: Instant) -> Result<Verdict> {
        // -g: Glucose is quicker at these than the default solver.
        self.solve("search", &format!("bmc3 -g -F {depth}"), Some(depth), deadline)
    }

    /// Looks for an inductive invariant (IC3), which covers runs of any length.
    pub(crate) fn induce(&self, deadline: Instant) -> Result<Verdict> {
        self.solve("induction", "scorr\ndc2\npdr", None, deadline)
    }

    fn solve(
        &self,
        way: &str,
        steps: &str,
        depth: Option<usize>,
        deadline: Instant,
    ) -> Result<Verdict> {
        let name = &self.name;
        let [script, log, trace] =
            ["abc", "log", "trace"].map(|kind| format!("{name}-{way}.{kind}"));
        // No step drops an input, so the trace fits the model as it was read.
        let text = format!("read {name}.aig\n{steps}\nprint_status\nwrite_cex -a {trace}\n");
        self.folder.write(&script, text)?;
        let limit = deadline.saturating_duration_since(Instant::now());
        // -s: a start-up file of the user's could give the commands other meanings.
        let text = match self.abc.run(["-s", "-f", &script], &self.folder.work, &log, Some(limit)) {
            Err(ToolError::TimedOut { .. }) => return Ok(Verdict::Unknown),
            text => text?,
        };
        let status = text.lines().rev().find_map(|line| line.strip_prefix("Status = "));
        let verdict = match status.unwrap_or_default().split_whitespace().collect::<Vec<_>>()[..] {
            // Only `pdr` takes a goal that depends on no register.
            _ if depth.is_some() && text.contains("for combinational networks") => {
                return self.induce(deadline);
            }
            ["1", ..] => Some(Verdict::StaysLow),
            ["0", ..] => {
                let run = self.model.run(&self.folder.read(&trace));
                run.until(self.circuit, self.goal).map(Verdict::Rises)
            }
            // `pdr` gives up after 10,000 frames.
            ["-1", ..] if depth.is_none() => Some(Verdict::Unknown),
            ["-1", "Frames", "=", last, ..] => {
                let searched = last
                    .parse()
                    .ok()
                    .zip(depth)
                    .filter(|(last, depth): &(usize, _)| last + 1 >= *depth);
                searched.map(|_| Verdict::StaysLow)
            }
            _ => None,
        };
        let (reason, log) = ("it gave no answer".into(), Some(self.folder.work.join(log)));
        Ok(verdict.ok_or(ToolError::Failed { name: "yosys-abc".into(), reason, log })?)
    }
}
