//! Turns nextpnr's cell names back into the Verilog's register names.
//!
//! yosys names a cell after any neighbouring wire, and nextpnr names a logic cell after its LUT,
//! so the name as it stands often points at the wrong register.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
struct File {
    modules: BTreeMap<String, Netlist>,
}

/// One module of yosys's JSON.
#[derive(Deserialize)]
pub(super) struct Netlist {
    cells: BTreeMap<String, Cell>,
    netnames: BTreeMap<String, Wire>,
    /// The names that the Verilog declares as `reg`.
    #[serde(skip)]
    registers: BTreeSet<String>,
}

#[derive(Deserialize)]
struct Cell {
    connections: BTreeMap<String, Vec<Value>>,
}

#[derive(Deserialize)]
struct Wire {
    bits: Vec<Value>,
}

impl Cell {
    fn net(&self, port: &str) -> Option<&Value> {
        self.connections.get(port)?.first()
    }
}

impl Netlist {
    pub(super) fn parse(json: &[u8], top: &str, verilog: &str) -> Option<Self> {
        let netlist = serde_json::from_slice::<File>(json).ok()?.modules.remove(top)?;
        let declared = |line: &str| {
            let mut words = line.trim_start().strip_prefix("reg ")?.split([' ', ';']);
            words.find(|word| word.starts_with(char::is_alphabetic)).map(String::from)
        };
        Some(Self { registers: verilog.lines().filter_map(declared).collect(), ..netlist })
    }

    /// The register in a placed cell. A RAM keeps the cell's name.
    pub(super) fn register(&self, placed: &str) -> String {
        let suffixes = ["_DFFLC", "_LC", "_RAM"];
        let name = suffixes.iter().find_map(|it| placed.strip_suffix(it)).unwrap_or(placed);
        self.flip_flop_output(name).and_then(|net| self.name_of(net)).unwrap_or(name.to_owned())
    }

    fn flip_flop_output(&self, name: &str) -> Option<&Value> {
        let cell = self.cells.get(name)?;
        cell.net("Q").or_else(|| {
            let output = cell.net("O")?;
            self.cells.values().find(|other| other.net("D") == Some(output))?.net("Q")
        })
    }

    /// A net has many names after flattening. The register's own is the best.
    fn name_of(&self, net: &Value) -> Option<String> {
        let aliases = self.netnames.iter().filter_map(|(name, wire)| {
            let bit = wire.bits.iter().position(|it| it == net)?;
            Some((name, (wire.bits.len() > 1).then_some(bit)))
        });
        let is_register =
            |name: &str| name.rsplit('.').next().is_some_and(|own| self.registers.contains(own));
        let (name, bit) = aliases.min_by_key(|(name, _)| (!is_register(name), name.len()))?;
        Some(bit.map_or_else(|| name.clone(), |bit| format!("{name}[{bit}]")))
    }
}
