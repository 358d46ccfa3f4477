//! Simulated cores between two TAP devices.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use rmauth_examples::Result;
use rmauth_golden::FrameKey;
use rmauth_hdl::{FrameDesignSpec, Role};
use rmauth_sim::Stepper;
use tappers::Tap;

const REFUSALS: [&str; 5] =
    ["frame_forged", "frame_replayed", "frame_malformed", "frame_unsealed", "frame_dropped"];
const PATIENCE_CYCLES: usize = 10_000;

/// The frame that left a core, or the port that pulsed in its place.
pub(crate) type Outcome = std::result::Result<Vec<u8>, &'static str>;

/// Passes each frame of `from` through a core to `to`, and reports what came of it.
pub(crate) fn connect(
    from: &Arc<Tap>,
    role: Role,
    key: &FrameKey,
    to: &Arc<Tap>,
) -> Result<Receiver<Outcome>> {
    let mut core = Core::new(role, key)?;
    let (from, to, (report, outcomes)) = (from.clone(), to.clone(), channel());
    let mut forward = move || -> Result<()> {
        let mut buffer = [0; 2048];
        loop {
            let length = from.recv(&mut buffer)?;
            let outcome = core.pass(&buffer[..length])?;
            _ = report.send(outcome.clone());
            if let Ok(frame) = outcome {
                to.send(&frame)?;
            }
        }
    };
    thread::spawn(move || forward().inspect_err(|why| eprintln!("a {role} stopped: {why}")));
    Ok(outcomes)
}

struct Core {
    ports: Stepper,
    refusals: &'static [&'static str],
    leaving: Vec<u8>,
    outcome: Option<Outcome>,
}

impl Core {
    fn new(role: Role, key: &FrameKey) -> Result<Self> {
        let mut spec = FrameDesignSpec::default();
        (spec.scheme, spec.core.role) = (key.scheme().spec(), Some(role));
        let mut ports = Stepper::compiled(&spec.build()?.core()?)?;
        ports.set_bit("rst", true);
        ports.clock();
        ports.set_bit("rst", false);
        ports.set_bit("m_axis_frame_tready", true);
        let refusals = if role == Role::Verifier { &REFUSALS[..] } else { &[] };
        let mut core = Self { ports, refusals, leaving: Vec::new(), outcome: None };
        core.send("s_axis_key", &key.to_bytes())?;
        core.clock_until(|core| core.ports.bit("key_loaded").then_some(()))?;
        Ok(core)
    }

    fn pass(&mut self, frame: &[u8]) -> Result<Outcome> {
        self.send("s_axis_frame", frame)?;
        self.clock_until(|core| core.outcome.take())
    }

    fn send(&mut self, stream: &str, bytes: &[u8]) -> Result<()> {
        let [data, valid, ready, last] =
            ["tdata", "tvalid", "tready", "tlast"].map(|signal| format!("{stream}_{signal}"));
        self.ports.set_bit(&valid, true);
        for (&byte, count) in bytes.iter().zip(1..) {
            self.ports.set_u64(&data, byte.into());
            self.ports.set_bit(&last, count == bytes.len());
            self.clock_until(|core| core.ports.bit(&ready).then_some(()))?;
        }
        self.ports.set_bit(&valid, false);
        Ok(())
    }

    /// Runs up to and including the first cycle in which `poll` finds something.
    fn clock_until<T>(&mut self, poll: impl Fn(&mut Self) -> Option<T>) -> Result<T> {
        for _ in 0..PATIENCE_CYCLES {
            if let Some(&refusal) = self.refusals.iter().find(|port| self.ports.bit(port)) {
                self.outcome = Some(Err(refusal));
            }
            if self.ports.bit("m_axis_frame_tvalid") {
                self.leaving.push(self.ports.get_u64("m_axis_frame_tdata") as u8);
                if self.ports.bit("m_axis_frame_tlast") {
                    self.outcome = Some(Ok(std::mem::take(&mut self.leaving)));
                }
            }
            let found = poll(self);
            self.ports.clock();
            if let Some(found) = found {
                return Ok(found);
            }
        }
        Err("the core does not answer".into())
    }
}
