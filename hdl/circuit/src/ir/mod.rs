//! The elaborated design: modules of plain expressions. The Verilog, the netlist and the machine
//! code all come from here.

mod expr;
mod storage;
mod tidy;

pub(crate) use expr::Expr;
pub use expr::Op;
pub use storage::Storage;

use crate::Word;

pub(crate) type SignalId = usize;

/// The kind of module that takes a design's name as it is, even inside a wrapper.
pub(crate) const CORE: &str = "core";

/// The wire that collects a module's unread bits.
pub(crate) const UNUSED: &str = "unused";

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

/// An elaborated design.
#[derive(Default)]
pub struct Circuit {
    /// Distinct modules, children before parents; the last is the top.
    pub(crate) modules: Vec<Module>,
}

impl Circuit {
    /// Adds the module unless an identical one is there, and returns its index.
    pub(crate) fn intern(&mut self, module: Module) -> usize {
        self.modules.iter().position(|known| *known == module).unwrap_or_else(|| {
            self.modules.push(module);
            self.modules.len() - 1
        })
    }

    /// Renames the signals that would hide the top module's name, which linters object to.
    pub fn keep_clear_of(&mut self, top: &str) {
        self.modules.iter_mut().for_each(|module| module.make_names_unique(Some(top)));
    }

    /// The top module's ports, in order.
    pub fn ports(&self) -> Vec<Port> {
        let ports = self.top().ports().map(|(_, port)| Port {
            name: port.name.clone(),
            width: port.width,
            is_input: port.class == Class::Input,
        });
        ports.collect()
    }

    pub(crate) fn top(&self) -> &Module {
        &self.modules[self.modules.len() - 1]
    }
}

#[derive(Default, PartialEq)]
pub(crate) struct Module {
    pub(crate) name: String,
    pub(crate) comment: String,
    /// Its signals stay out of waveforms.
    pub(crate) is_opaque: bool,
    pub(crate) signals: Vec<Signal>,
    pub(crate) instances: Vec<Instance>,
    /// The constants that its logic indexes, by name.
    pub(crate) tables: Vec<(String, Word)>,
    pub(crate) notes: Vec<Note>,
}

/// The comment on a field of a block.
#[derive(Clone, PartialEq)]
pub(crate) struct Note {
    /// Its path in the rust-hdl block.
    pub(crate) field: String,
    pub(crate) text: String,
}

impl Module {
    pub(crate) fn table_name(&self, table: &Word) -> Option<&str> {
        self.tables.iter().find(|(_, known)| known.is_same(table)).map(|(name, _)| name.as_str())
    }

    /// The tables that survived tidying.
    pub(crate) fn used_tables(&self) -> impl Iterator<Item = &(String, Word)> {
        fn indexes(expression: &Expr, table: &Word) -> bool {
            matches!(expression, Expr::Lookup(found, _) if found.is_same(table))
                || expression.operands().iter().any(|operand| indexes(operand, table))
        }
        self.tables.iter().filter(|(_, table)| self.expressions().any(|it| indexes(it, table)))
    }

    /// The signals that survived tidying.
    pub(crate) fn live(&self) -> impl Iterator<Item = (SignalId, &Signal)> {
        self.signals.iter().enumerate().filter(|(_, signal)| signal.driver != Driver::None)
    }

    pub(crate) fn ports(&self) -> impl Iterator<Item = (SignalId, &Signal)> {
        self.live().filter(|(_, signal)| signal.is_port())
    }

    /// Every expression in the module.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let connected = self.instances.iter().flat_map(|it| it.inputs.iter().map(|(_, it)| it));
        self.signals.iter().flat_map(|signal| signal.driver.expressions()).chain(connected)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Class {
    Input,
    Output,
    /// The author named it, so it stays in the Verilog.
    Named,
    /// A port of a sub-block, which may be folded into its reader.
    Anonymous,
}

#[derive(PartialEq)]
pub(crate) struct Signal {
    pub(crate) name: String,
    /// Its path in the rust-hdl block.
    pub(crate) origin: String,
    pub(crate) width: usize,
    pub(crate) class: Class,
    pub(crate) driver: Driver,
}

impl Signal {
    pub(crate) fn new(origin: String, width: usize, class: Class) -> Self {
        let driver = if class == Class::Input { Driver::Parent } else { Driver::None };
        Self { name: Self::name_for(&origin), origin, width, class, driver }
    }

    /// A block's main output goes by the block's name, and plumbing is left out of the path.
    pub(crate) fn name_for(origin: &str) -> String {
        let words =
            origin.split('$').filter(|word| !["q", "output", "stages", "held"].contains(word));
        match words.collect::<Vec<_>>().join("_") {
            name if name == "clock" => "clk".into(),
            name if name.is_empty() => origin.into(),
            name => name,
        }
    }

    pub(crate) fn is_port(&self) -> bool {
        matches!(self.class, Class::Input | Class::Output)
    }
}

#[derive(PartialEq)]
pub(crate) enum Driver {
    None,
    Parent,
    Wire(Expr),
    Register {
        clock: Expr,
        next: Expr,
        starts_at_zero: bool,
    },
    /// The registered read port of a memory.
    Ram(Box<Ram>),
    Instance {
        instance: usize,
        port: SignalId,
    },
}

impl Driver {
    fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Wire(value) => vec![value],
            Self::Register { clock, next, .. } => vec![clock, next],
            Self::Ram(ram) => {
                let Ram { clock, write, write_address, data, read, read_address, .. } = &**ram;
                vec![clock, write, write_address, data, read, read_address]
            }
            Self::None | Self::Parent | Self::Instance { .. } => Vec::new(),
        }
    }

    fn expressions_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Wire(value) => vec![value],
            Self::Register { clock, next, .. } => vec![clock, next],
            Self::Ram(ram) => {
                let Ram { clock, write, write_address, data, read, read_address, .. } = &mut **ram;
                vec![clock, write, write_address, data, read, read_address]
            }
            Self::None | Self::Parent | Self::Instance { .. } => Vec::new(),
        }
    }
}

#[derive(PartialEq)]
pub(crate) struct Ram {
    pub(crate) rows: usize,
    pub(crate) clock: Expr,
    pub(crate) write: Expr,
    pub(crate) write_address: Expr,
    pub(crate) data: Expr,
    pub(crate) read: Expr,
    pub(crate) read_address: Expr,
}

#[derive(PartialEq)]
pub(crate) struct Instance {
    pub(crate) name: String,
    /// The prefix of its signals' paths in the rust-hdl block.
    pub(crate) origin: String,
    pub(crate) module: usize,
    pub(crate) inputs: Vec<(SignalId, Expr)>,
}
