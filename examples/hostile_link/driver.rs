//! A simulated core, driven through its streams one transaction at a time.

use rmauth_golden::{Bits, Key, Scheme};
use rmauth_hdl::{CoreSpec, Design, DesignSpec, Role};
use rmauth_sim::Stepper;

use crate::Result;

const PATIENCE_CYCLES: usize = 1000;

pub(crate) struct Core {
    design: Design,
    ports: Stepper,
}

impl Core {
    pub(crate) fn new(scheme: &Scheme, role: Role) -> Result<Self> {
        let mut core = CoreSpec::default();
        core.role = Some(role);
        let design = DesignSpec { scheme: scheme.spec(), core }.build()?;
        let mut ports = Stepper::compiled(&design.core()?)?;
        ports.set_bit("rst", true);
        ports.clock();
        ports.set_bit("rst", false);
        Ok(Self { design, ports })
    }

    pub(crate) fn load(&mut self, key: &Key) -> Result<()> {
        let beats = self.design.key_beats(key);
        for (index, beat) in beats.iter().enumerate() {
            self.ports.set_bit("s_axis_key_tlast", index + 1 == beats.len());
            self.send(&[("s_axis_key", beat)])?;
        }
        Ok(())
    }

    pub(crate) fn tag(&mut self, source: &Bits, pad: &Bits) -> Result<Bits> {
        self.send(&[("s_axis_source", source), ("s_axis_pad", pad)])?;
        self.receive("m_axis_tag")
    }

    pub(crate) fn verify(&mut self, source: &Bits, pad: &Bits, tag: &Bits) -> Result<bool> {
        self.send(&[("s_axis_source", source), ("s_axis_pad", pad), ("s_axis_tag", tag)])?;
        Ok(self.receive("m_axis_verdict")?.bit(0))
    }

    /// Offers a beat on each stream. The core takes them all in the same cycle.
    fn send(&mut self, beats: &[(&str, &Bits)]) -> Result<()> {
        for (stream, data) in beats {
            self.ports.set(&format!("{stream}_tdata"), data);
            self.ports.set_bit(&format!("{stream}_tvalid"), true);
        }
        self.wait_for(&format!("{}_tready", beats[0].0))?;
        self.ports.clock();
        for (stream, _) in beats {
            self.ports.set_bit(&format!("{stream}_tvalid"), false);
        }
        Ok(())
    }

    fn receive(&mut self, stream: &str) -> Result<Bits> {
        self.ports.set_bit(&format!("{stream}_tready"), true);
        self.wait_for(&format!("{stream}_tvalid"))?;
        let data = self.ports.get(&format!("{stream}_tdata"));
        self.ports.clock();
        Ok(data)
    }

    fn wait_for(&mut self, port: &str) -> Result<()> {
        for _ in 0..PATIENCE_CYCLES {
            if self.ports.bit(port) {
                return Ok(());
            }
            self.ports.clock();
        }
        Err(format!("{port} never rose").into())
    }
}
