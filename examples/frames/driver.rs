//! A simulated frame core, driven through its ports one frame at a time.
//!
//! It is the preset `frames-1g`: a byte a clock, keyed by Grain.

use rmauth_golden::{FrameKey, FrameScheme, FrameVerdict, Keying};
use rmauth_hdl::{FrameDesignSpec, Role};
use rmauth_sim::Stepper;

/// A result with any error.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const PATIENCE_CYCLES: usize = 10_000;

/// A fresh secret, for one direction of one link. Its first number is 0.
pub fn new_key() -> Result<FrameKey> {
    let scheme = FrameScheme::new(Keying::Grain, 1536, 64)?;
    let mut bytes = vec![0; scheme.key_bytes()];
    getrandom::fill(&mut bytes)?;
    Ok(FrameKey::from_bytes(&scheme, &bytes)?.starting_at(0))
}

/// A tagger or a verifier.
pub struct FrameCore {
    ports: Stepper,
    /// What has left since the last frame was collected, and whether that is a whole frame.
    output: Vec<u8>,
    is_whole: bool,
}

impl FrameCore {
    /// A core that has just been powered up and given this key.
    pub fn new(role: Role, key: &FrameKey) -> Result<Self> {
        let mut spec = FrameDesignSpec::default();
        (spec.scheme, spec.core.role) = (key.scheme().spec(), Some(role));
        let ports = Stepper::compiled(&spec.build()?.core()?)?;
        let mut core = Self { ports, output: Vec::new(), is_whole: false };
        core.ports.set_bit("m_axis_frame_tready", true);
        core.reset();
        core.load(key)?;
        Ok(core)
    }

    /// Like a loss of power, this makes the core forget its key and its count.
    pub fn reset(&mut self) {
        self.ports.set_bit("rst", true);
        self.ports.clock();
        self.ports.set_bit("rst", false);
    }

    /// Loads a key, and with it the first number.
    pub fn load(&mut self, key: &FrameKey) -> Result<()> {
        self.send("s_axis_key", &key.to_bytes())
    }

    /// What a tagger makes of a payload.
    pub fn seal(&mut self, payload: &[u8]) -> Result<Vec<u8>> {
        self.send("s_axis_frame", payload)?;
        self.collect()
    }

    /// What a verifier makes of a frame: its number and payload, or a refusal.
    pub fn open(&mut self, frame: &[u8]) -> Result<Opened> {
        use FrameVerdict::{Authentic, Forged, Malformed, Replayed};
        self.send("s_axis_frame", frame)?;
        let verdict = self.wait(|core| {
            let verdicts = [Authentic, Forged, Replayed, Malformed];
            verdicts.into_iter().find(|verdict| core.ports.bit(&format!("frame_{verdict}")))
        })?;
        let number = self.ports.get_u64("accepted_number");
        self.clock();
        Ok(if verdict == Authentic { Ok((number, self.collect()?)) } else { Err(verdict) })
    }

    fn send(&mut self, stream: &str, bytes: &[u8]) -> Result<()> {
        self.ports.set_bit(&format!("{stream}_tvalid"), true);
        for (index, &byte) in bytes.iter().enumerate() {
            self.ports.set_u64(&format!("{stream}_tdata"), byte.into());
            self.ports.set_bit(&format!("{stream}_tlast"), index + 1 == bytes.len());
            self.wait(|core| core.ports.bit(&format!("{stream}_tready")).then_some(()))?;
            self.clock();
        }
        self.ports.set_bit(&format!("{stream}_tvalid"), false);
        Ok(())
    }

    fn collect(&mut self) -> Result<Vec<u8>> {
        self.wait(|core| std::mem::take(&mut core.is_whole).then(|| core.output.split_off(0)))
    }

    fn wait<T>(&mut self, mut poll: impl FnMut(&mut Self) -> Option<T>) -> Result<T> {
        for _ in 0..PATIENCE_CYCLES {
            if let Some(found) = poll(self) {
                return Ok(found);
            }
            self.clock();
        }
        Err("the core does not answer".into())
    }

    fn clock(&mut self) {
        if self.ports.bit("m_axis_frame_tvalid") {
            self.output.push(self.ports.get_u64("m_axis_frame_tdata") as u8);
            self.is_whole = self.ports.bit("m_axis_frame_tlast");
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
