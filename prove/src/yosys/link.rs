//! Joins the checks and the core. Each was read apart, so neither can change the other.

use super::draft::{Draft, OFF_THE_CLOCK};
use super::operators::Operand;
use super::rtlil::{Cell, Module, Modules, Signal, Source, plain};
use super::{CORE, Core, Part};
use crate::circuit::{Bit, Circuit, Node};

/// The modules that the checks leave undefined: the part to be proved, and the ports of its core.
const STAND_IN: &str = "\\core";
const CUT: &str = "\\cut";
/// The instance that a stage wraps.
const INNER: &str = "\\core";
/// Messages and a file's own assertions and assumptions, none of which is hardware.
const IGNORED: [&str; 8] =
    ["$assert", "$assume", "$check", "$cover", "$fair", "$live", "$print", "$scopeinfo"];
const MAX_NODES: usize = 30_000_000;
const MAX_NESTING: usize = 100;

type Ports<'a> = [(&'a str, Vec<Bit>)];

struct Linker<'a> {
    draft: Draft,
    checks: &'a Modules<'a>,
    core: &'a Modules<'a>,
    core_top: &'a Module<'a>,
    /// The path of the instance of which only the ports are kept.
    cut: Option<String>,
    cut_inputs: Vec<String>,
    /// What the checks connect to each of its ports.
    stand_in: Vec<(String, Vec<Bit>)>,
}

/// An instance of a module.
struct Scope<'a> {
    path: &'a str,
    in_core: bool,
    /// Each net's initial value. The core's are dropped, as they are in an ASIC.
    first: Vec<Option<bool>>,
    nets: Vec<Bit>,
}

/// The core within its checks, or bare without any. Fails with what is wrong with the core.
pub(super) fn link(
    checks: Option<&Modules>,
    core: &Modules,
    &Core { top: name, former_names, .. }: &Core,
    part: Part,
    probes: &[(&str, &str)],
) -> Result<Circuit, String> {
    let top = core.get(&*format!("\\{name}")).ok_or(format!("it has no module {name}"))?;
    let core_top = (0..part.depth).try_fold(top, |stage, _| wrapped(core, stage))?;
    let root = checks.map_or("", |_| CORE);
    let cut = part.is_stage.then(|| wrapped(core, core_top).map(|_| format!("{root}core.")));
    let cut = cut.transpose()?;
    let top =
        checks.map_or(Some(core_top), |it| it.get("\\checks")).ok_or("the checks are missing")?;
    let is_probed = |name: &str| probes.iter().any(|probe| probe.1 == name);
    let probed = probes.iter().chain(former_names.iter().filter(|it| is_probed(it.0)));
    let mut linker = Linker {
        draft: Draft::new(probed.map(|it| format!("{CORE}{}", it.1)).collect()),
        checks: checks.unwrap_or(core),
        core,
        core_top,
        cut: cut.clone(),
        cut_inputs: Vec::new(),
        stand_in: Vec::new(),
    };
    linker.instantiate(top, "", checks.is_none(), &[])?;
    cut.map_or(Ok(()), |path| linker.join_cut(&path))?;
    let wires = &mut linker.draft.circuit.wires;
    for (name, former) in former_names {
        if let Some(bits) = wires.get(&format!("{root}{former}")).cloned() {
            wires.entry(format!("{root}{name}")).or_insert(bits);
        }
    }
    for (probe, path) in probes {
        let [mask, probe, wire] =
            [format!("{probe}_mask"), probe.to_string(), format!("{CORE}{path}")]
                .map(|it| linker.draft.circuit.wire(&it).to_vec());
        // A probe with a mask fits any narrower wire too.
        let narrowest = if mask.is_empty() { probe.len() } else { 1 };
        if !(narrowest..=probe.len()).contains(&wire.len()) {
            return Err(format!(
                "it lacks the wire {path}: leave the property that reads it out of --property"
            ));
        }
        let zeros = vec![Bit::ZERO; probe.len() - wire.len()];
        linker.draft.drive(&mask, &[&vec![Bit::ONE; wire.len()][..], &zeros].concat())?;
        linker.draft.drive(&probe, &[wire, zeros].concat())?;
    }
    linker.draft.finish()
}

fn wrapped<'a>(modules: &'a Modules, stage: &Module) -> Result<&'a Module<'a>, String> {
    let inner = stage.cells.iter().find(|cell| cell.name == INNER);
    let inner = inner.and_then(|cell| modules.get(cell.kind));
    inner.ok_or_else(|| mismatch("it lacks a stage, or the instance `core` in one".into()))
}

impl<'a> Linker<'a> {
    fn instantiate(
        &mut self,
        module: &Module,
        path: &str,
        in_core: bool,
        ports: &Ports,
    ) -> Result<(), String> {
        if path.matches('.').count() > MAX_NESTING {
            return Err("a module contains itself".into());
        }
        // Such an array's index is cut to fit, so one out of range would find a row.
        if let Some(array) = module.wires.iter().find_map(|it| it.name.strip_prefix("$mem2reg_")) {
            let name = plain(array.split('$').nth(1).unwrap_or(array));
            return Err(format!(
                "it indexes the array {name}, which yosys does not keep as a memory"
            ));
        }
        let nets = (0..module.nets).map(|_| self.draft.circuit.add(Node::Free)).collect();
        let mut scope = Scope { path, in_core, first: vec![None; module.nets], nets };
        let is_cut = self.cut.as_deref() == Some(path);
        let named = module.wires.iter().filter(|wire| wire.name.starts_with('\\'));
        for wire in named.filter(|wire| !is_cut || wire.direction.is_some()) {
            let bits = scope.nets[wire.nets.clone()].into();
            self.draft.declare(format!("{path}{}", plain(wire.name)), bits)?;
            for (net, &first) in wire.nets.clone().zip(&wire.first).filter(|_| !in_core) {
                scope.first[net] = Some(first == Source::Constant(true));
            }
        }
        for (name, outside) in ports.iter().filter(|(_, outside)| !outside.is_empty()) {
            let wire =
                module.wires.iter().find(|it| it.direction.is_some() && plain(it.name) == *name);
            let wire = wire.ok_or_else(|| mismatch(format!("it has no port {name}")))?;
            let (inside, wanted) = (&scope.nets[wire.nets.clone()], outside.len());
            match wire.direction {
                _ if inside.len() != wanted => {
                    Err(mismatch(format!("{name} has a width of {}, not {wanted}", inside.len())))
                }
                Some("input") => self.draft.drive(inside, outside),
                Some("output") => self.draft.drive(outside, inside),
                _ => Err(format!("{name} is an inout port")),
            }?;
        }
        if is_cut {
            let inputs = module.wires.iter().filter(|wire| wire.direction == Some("input"));
            self.cut_inputs = inputs.map(|wire| plain(wire.name).into()).collect();
            return Ok(());
        }
        for [wires, drivers] in &module.assignments {
            let (wires, drivers) = (self.bits(&scope, wires), self.bits(&scope, drivers));
            self.draft.drive(&wires, &drivers)?;
        }
        module.cells.iter().try_for_each(|cell| self.place(&scope, cell))
    }

    /// Joins the ports of the core that is cut away to those of the checks' instance `cut`.
    fn join_cut(&mut self, path: &str) -> Result<(), String> {
        for (name, checks) in std::mem::take(&mut self.stand_in) {
            let port = self.draft.circuit.wire(&format!("{path}{name}")).to_vec();
            if port.len() != checks.len() {
                return Err(mismatch(format!("the core in a stage lacks the port {name}")));
            }
            match self.cut_inputs.contains(&name) {
                true => self.draft.drive(&checks, &port),
                false => self.draft.drive(&port, &checks),
            }?;
        }
        self.draft.clocks.extend(self.draft.circuit.wire(&format!("{path}clk")));
        Ok(())
    }

    fn bits(&mut self, scope: &Scope, signal: &Signal) -> Vec<Bit> {
        let bit = |source: &Source| match *source {
            Source::Net(net) => scope.nets[net],
            Source::Constant(value) => Bit::constant(value),
            Source::Undefined => self.draft.circuit.add(Node::Free),
        };
        signal.iter().map(bit).collect()
    }

    fn place(&mut self, scope: &Scope, cell: &Cell) -> Result<(), String> {
        let memory_bits = cell.number("SIZE") * cell.number("WIDTH");
        if self.draft.circuit.nodes.len() + memory_bits > MAX_NODES {
            return Err(format!("it has more than {MAX_NODES} gates and wires"));
        }
        let ports: Vec<_> =
            cell.ports.iter().map(|(name, it)| (*name, self.bits(scope, it))).collect();
        let port = |name: &str| ports.iter().find(|it| it.0 == name).map_or(&[][..], |it| &it.1);
        let path = || format!("{}{}.", scope.path, plain(cell.name));
        let modules = if scope.in_core { self.core } else { self.checks };
        match cell.kind {
            STAND_IN if !scope.in_core => self.instantiate(self.core_top, &path(), true, &ports),
            CUT if !scope.in_core => {
                self.stand_in = ports.iter().map(|it| (it.0.into(), it.1.clone())).collect();
                Ok(())
            }
            kind if modules.contains_key(kind) => {
                self.instantiate(&modules[kind], &path(), scope.in_core, &ports)
            }
            kind if IGNORED.contains(&kind) => Ok(()),
            "$mem_v2" => self.draft.memory(scope.path, cell, port),
            "$dff" if cell.number("CLK_POLARITY") == 1 => {
                self.draft.clocks.extend(port("CLK"));
                let (outputs, alone) = (port("Q"), port("Q").len() == 1);
                let flop = |(&next, output): (&Bit, &Bit)| {
                    let first =
                        scope.nets.binary_search(output).ok().and_then(|net| scope.first[net]);
                    self.draft.circuit.add(Node::Flop { next, first, alone })
                };
                let flops: Vec<Bit> = port("D").iter().zip(outputs).map(flop).collect();
                self.draft.drive(outputs, &flops)
            }
            kind if kind.contains("ff") || kind.contains("latch") => Err(OFF_THE_CLOCK.into()),
            kind => {
                let operands =
                    [("A", "A_SIGNED"), ("B", "B_SIGNED"), ("S", "")].map(|(name, sign)| Operand {
                        bits: port(name),
                        signed: cell.number(sign) == 1,
                    });
                let result = self.draft.circuit.operate(kind, operands, port("Y").len());
                let result = result.ok_or_else(|| format!("prove cannot model its {kind} cell"))?;
                self.draft.drive(port("Y"), &result)
            }
        }
    }
}

fn mismatch(reason: String) -> String {
    format!("{reason} (do the flags, or --config, match those that generated it?)")
}
