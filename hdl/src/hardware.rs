//! An elaborated design.

use crate::blocks::{Core, Harness};
use crate::ir::{Circuit, Class};
use crate::rtl::{Block, elaborate};
use crate::{Design, Netlist, Result, netlist, verilog};

/// A core, alone or inside a wrapper. Its Verilog and its netlist are two views of one circuit.
pub struct Hardware {
    circuit: Circuit,
    top: String,
    design: Design,
}

/// A port of the top module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    /// Its name in the Verilog.
    pub name: String,
    /// Its width in bits.
    pub width: usize,
    /// Otherwise it is an output.
    pub is_input: bool,
}

impl Design {
    /// The core itself.
    pub fn core(&self) -> Result<Hardware> {
        self.elaborate(&Core::new(self), self.name().into())
    }

    /// The core behind registers and three pins, for measuring its area and clock rate.
    pub fn harness(&self) -> Result<Hardware> {
        self.elaborate(&Harness::new(self), format!("{}__harness", self.name()))
    }

    /// Elaborates a block that is or holds this design's core, as the module `top`.
    pub(crate) fn elaborate(&self, block: &dyn Block, top: String) -> Result<Hardware> {
        let mut circuit = elaborate(block)?;
        circuit.keep_clear_of(&top);
        Ok(Hardware { circuit, top, design: self.clone() })
    }
}

impl Hardware {
    /// The top module's name.
    pub fn top(&self) -> &str {
        &self.top
    }

    /// The top module's ports, in order.
    pub fn ports(&self) -> Vec<Port> {
        let ports = self.circuit.top().ports().map(|(_, port)| Port {
            name: port.name.clone(),
            width: port.width,
            is_input: port.class == Class::Input,
        });
        ports.collect()
    }

    /// Self-contained Verilog-2005. The same design always gives the same text.
    pub fn verilog(&self) -> String {
        let header = verilog::header(&self.design, self.design.latency());
        verilog::print(&self.circuit, &self.top, self.design.name(), &header)
    }

    /// The circuit as single-bit gates and flip-flops.
    pub fn netlist(&self) -> Result<Netlist> {
        netlist::flatten(&self.circuit)
    }
}
