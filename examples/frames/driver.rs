//! A simulated tagger, driven through its ports one frame at a time: a byte a clock, keyed by Ascon.

use rmauth_golden::{FrameKey, FrameSpec, FrameVerdict, KeySource};
use rmauth_hdl::FrameDesignSpec;
use rmauth_sim::Stepper;

/// A result with any error.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const PATIENCE_CYCLES: usize = 10_000;

/// A fresh secret, for one direction of one link. Its first number is 0.
pub fn new_key() -> Result<FrameKey> {
    let scheme = FrameSpec::from(KeySource::Ascon).build()?;
    let mut bytes = vec![0; scheme.key_bytes()];
    getrandom::fill(&mut bytes)?;
    Ok(FrameKey::from_bytes(&scheme, &bytes)?.starting_at(0))
}

/// A tagger whose output is always ready.
pub struct Tagger {
    ports: Stepper,
    /// What has left since the last frame was collected, and whether that frame has ended.
    output: Vec<u8>,
    has_ended: bool,
}

impl Tagger {
    /// A core that has just been reset and given this key.
    pub fn new(key: &FrameKey) -> Result<Self> {
        let mut spec = FrameDesignSpec::default();
        spec.scheme = key.scheme().spec();
        let mut ports = Stepper::compiled(&spec.build()?.core()?)?;
        ports.set_bit("m_axis_frame_tready", true);
        ports.set_bit("rst", true);
        ports.clock();
        ports.set_bit("rst", false);
        let mut tagger = Self { ports, output: Vec::new(), has_ended: false };
        tagger.send("s_axis_key", &key.to_bytes())?;
        Ok(tagger)
    }

    /// The sealed frame.
    pub fn seal(&mut self, payload: &[u8]) -> Result<Vec<u8>> {
        self.send("s_axis_frame", payload)?;
        self.wait_until(|tagger| std::mem::take(&mut tagger.has_ended))?;
        Ok(self.output.split_off(0))
    }

    fn send(&mut self, stream: &str, bytes: &[u8]) -> Result<()> {
        self.ports.set_bit(&format!("{stream}_tvalid"), true);
        for (index, &byte) in bytes.iter().enumerate() {
            self.ports.set_u64(&format!("{stream}_tdata"), byte.into());
            self.ports.set_bit(&format!("{stream}_tlast"), index + 1 == bytes.len());
            self.wait_until(|tagger| tagger.ports.bit(&format!("{stream}_tready")))?;
            self.clock();
        }
        self.ports.set_bit(&format!("{stream}_tvalid"), false);
        Ok(())
    }

    fn wait_until(&mut self, mut holds: impl FnMut(&mut Self) -> bool) -> Result<()> {
        for _ in 0..PATIENCE_CYCLES {
            if holds(self) {
                return Ok(());
            }
            self.clock();
        }
        Err("the core does not answer".into())
    }

    fn clock(&mut self) {
        if self.ports.bit("m_axis_frame_tvalid") {
            self.output.push(self.ports.get_u64("m_axis_frame_tdata") as u8);
            self.has_ended = self.ports.bit("m_axis_frame_tlast");
        }
        self.ports.clock();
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
