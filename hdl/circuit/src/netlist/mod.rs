//! The circuit as single-bit gates and flip-flops, for fast simulation.

mod flatten;
mod gates;

/// One bit: the index of the [`Node`] that drives it.
pub type Net = u32;

/// What drives a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A constant.
    Constant(bool),
    /// An input port or a flip-flop.
    Source,
    /// An inverter.
    Not(Net),
    /// An AND gate.
    And(Net, Net),
    /// An OR gate.
    Or(Net, Net),
    /// An XOR gate.
    Xor(Net, Net),
    /// A test, the value if it holds, and the value if not.
    Mux(Net, Net, Net),
}

impl Node {
    /// The nets that it reads.
    pub fn operands(self) -> impl Iterator<Item = Net> {
        let (nets, count) = match self {
            Self::Constant(_) | Self::Source => ([0; 3], 0),
            Self::Not(a) => ([a, 0, 0], 1),
            Self::And(a, b) | Self::Or(a, b) | Self::Xor(a, b) => ([a, b, 0], 2),
            Self::Mux(a, b, c) => ([a, b, c], 3),
        };
        nets.into_iter().take(count)
    }
}

/// A flip-flop on the one clock.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Flop {
    /// Its value.
    pub q: Net,
    /// Its value after the next clock edge.
    pub d: Net,
    /// Its value at power-on, where the description gives one.
    pub initial: Option<bool>,
}

/// A named signal: a port, or a register or output of one of a core's blocks.
#[derive(Clone, Debug)]
pub struct Tap {
    /// The instance that holds it, unless it is a port.
    pub block: Option<String>,
    /// Its name in the Verilog.
    pub name: String,
    /// Whether it is an input port.
    pub is_input: bool,
    /// Its bits, least significant first.
    pub nets: Vec<Net>,
    /// Its path in the rust-hdl description.
    pub(crate) origin: String,
}

/// A levelled netlist: every node comes after those that it reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Netlist {
    /// The driver of each net.
    pub nodes: Vec<Node>,
    /// All state, memories included.
    pub flops: Vec<Flop>,
    /// The ports except the clock, and then the signals worth a place in a waveform.
    pub taps: Vec<Tap>,
}
