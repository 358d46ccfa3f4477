//! A simulated core, driven through its ports one frame at a time: a byte a clock, keyed by Ascon.

use rmauth_golden::{FrameKey, FrameSpec, FrameVerdict, KeySource};
use rmauth_hdl::{FrameDesignSpec, Role};
use rmauth_sim::Stepper;

/// A result with any error.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const REFUSALS: [&str; 5] =
    ["frame_forged", "frame_replayed", "frame_malformed", "frame_unsealed", "frame_dropped"];
const PATIENCE_CYCLES: usize = 10_000;

/// A fresh secret, for one direction of one link. Its first number is 0.
pub fn new_key() -> Result<FrameKey> {
    new_key_for(&KeySource::Ascon.into())
}

/// The same, for any scheme.
pub fn new_key_for(spec: &FrameSpec) -> Result<FrameKey> {
    let scheme = spec.build()?;
    let mut bytes = vec![0; scheme.key_bytes()];
    getrandom::fill(&mut bytes)?;
    Ok(FrameKey::from_bytes(&scheme, &bytes)?.starting_at(0))
}

/// The frame that left a core, or the port that pulsed in its place.
pub type Outcome = std::result::Result<Vec<u8>, &'static str>;

/// A tagger or an Ethernet verifier, whose output is always ready.
pub struct Core {
    ports: Stepper,
    refusals: &'static [&'static str],
    leaving: Vec<u8>,
    outcome: Option<Outcome>,
}

impl Core {
    /// A core that has just been reset and given this key.
    pub fn new(role: Role, key: &FrameKey) -> Result<Self> {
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

    /// Sends one frame, and waits for what comes of it.
    pub fn pass(&mut self, frame: &[u8]) -> Result<Outcome> {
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

/// An authentic frame's number and payload, or the reason for its refusal.
pub type Opened = std::result::Result<(u64, Vec<u8>), FrameVerdict>;

/// For example `accepted: number 3, "stop"`, or `refused as forged`.
pub fn describe(opened: &Opened) -> String {
    match opened {
        Ok((number, payload)) => {
            format!("accepted: number {number}, \"{}\"", payload.escape_ascii())
        }
        Err(verdict) => format!("refused as {verdict}"),
    }
}
