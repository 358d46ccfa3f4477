//! Measures the traffic's strength by breaking the netlist, one net at a time.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use rmauth_hdl::{Net, Netlist, Node};
use serde::Serialize;

use crate::machine::Program;
use crate::plane::{Plane, Wide};
use crate::run::power_on;
use crate::sliced::{Batch, Bench};
use crate::{Error, Progress, Result, Simulation};

/// A net stuck at a value, spelt `NET=0` or `NET=1`. Nets are numbered within one design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    net: Net,
    value: bool,
}

impl Fault {
    pub(crate) fn inject(self, netlist: &Netlist) -> Result<Netlist> {
        let (mut broken, last) = (netlist.clone(), netlist.nodes.len() - 1);
        match broken.nodes.get_mut(self.net as usize) {
            Some(Node::Constant(_)) | None => {
                return Err(Error::Usage(format!("there is no net {}: use 2 to {last}", self.net)));
            }
            Some(node) => *node = Node::Constant(self.value),
        }
        Ok(broken)
    }
}

impl FromStr for Fault {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('=').map(|(net, value)| (net.parse(), value)) {
            Some((Ok(net), value @ ("0" | "1"))) => Ok(Self { net, value: value == "1" }),
            _ => Err(Error::Usage("a fault is a net's number and its value, such as 120=1".into())),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.net, u8::from(self.value))
    }
}

/// How a campaign of stuck-at faults went.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// Both values of every net from which a path leads to an output port.
    pub faults: usize,
    /// Those that made a lane fail.
    pub caught: usize,
    /// Those that never changed any port.
    pub invisible: Vec<Escape>,
    /// Those that changed a port and broke no rule, such as by making the core wait longer.
    pub lawful: Vec<Escape>,
}

/// A fault that was not caught.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Escape {
    /// As [`Fault`] spells it.
    pub fault: String,
    /// The nearest named signal that the net is or feeds.
    pub near: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Caught,
    Invisible,
    Lawful,
}

impl Simulation {
    /// Tries every stuck-at fault against the first 512 lanes of this seed's traffic.
    pub fn fault_coverage(&self, seed: u64, progress: Progress) -> Result<Coverage> {
        let nets = reaching_a_port(&self.netlist);
        let faults: Vec<_> =
            nets.flat_map(|net| [false, true].map(|value| Fault { net, value })).collect();
        let (sound, done) = (self.compile(false), AtomicU64::new(0));
        let judge = |&fault: &Fault| {
            let broken = self.with_fault(fault)?.compile(false);
            // Most faults fall at once, and 64 lanes find that out sooner.
            let fate = match self.fate::<u64>(&broken, None, seed) {
                Fate::Caught => Fate::Caught,
                _ => self.fate::<Wide>(&broken, Some(&sound), seed),
            };
            progress(done.fetch_add(1, Relaxed) + 1, faults.len() as u64);
            Ok(fate)
        };
        let fates: Vec<Fate> = faults.par_iter().map(judge).collect::<Result<_>>()?;
        let names = nearest_names(&self.netlist);
        let with = |wanted: Fate| {
            let chosen = faults.iter().zip(&fates).filter(|(_, fate)| **fate == wanted);
            let escape = |(it, _): (&Fault, _)| Escape {
                fault: it.to_string(),
                near: names[it.net as usize].clone(),
            };
            chosen.map(escape).collect::<Vec<_>>()
        };
        let (invisible, lawful) = (with(Fate::Invisible), with(Fate::Lawful));
        let caught = faults.len() - invisible.len() - lawful.len();
        Ok(Coverage { faults: faults.len(), caught, invisible, lawful })
    }

    fn fate<P: Plane>(
        &self,
        broken: &Arc<Program>,
        sound: Option<&Arc<Program>>,
        seed: u64,
    ) -> Fate {
        let batch = Batch { seed, first_lane: 0, lanes: P::LANES, cycles: self.pace.episode() };
        let mut bench = Bench::<P>::new(&self.design, self.pace, batch);
        let (mut machine, mut twin) =
            (power_on(broken, batch), sound.map(|it| power_on(it, batch)));
        let mut fate = Fate::Invisible;
        for cycle in 0..batch.cycles {
            bench.exercise(&mut machine, &self.pins);
            if bench.failed().any() {
                return Fate::Caught;
            }
            if let Some(twin) = twin.as_mut().filter(|_| fate == Fate::Invisible) {
                bench.apply(twin, &self.pins);
                if cycle > 0
                    && (0..self.pins.len()).any(|tap| !twin.read(tap).eq(machine.read(tap)))
                {
                    fate = Fate::Lawful;
                }
                twin.clock();
            }
            machine.clock();
        }
        fate
    }
}

/// What each net reads, through a gate or a flip-flop.
fn fan_in(netlist: &Netlist) -> Vec<Vec<Net>> {
    let mut reads: Vec<Vec<Net>> = netlist.nodes.iter().map(|it| it.operands().collect()).collect();
    netlist.flops.iter().for_each(|flop| reads[flop.q as usize].push(flop.d));
    reads
}

/// Gives each net the label of the nearest root that it feeds.
fn label_cones<T: Clone>(
    netlist: &Netlist,
    roots: impl Iterator<Item = (Net, T)>,
) -> Vec<Option<T>> {
    let (reads, mut labels) = (fan_in(netlist), vec![None; netlist.nodes.len()]);
    let mut pending: std::collections::VecDeque<_> = roots.collect();
    while let Some((net, label)) = pending.pop_front() {
        if labels[net as usize].is_none() {
            pending.extend(reads[net as usize].iter().map(|&read| (read, label.clone())));
            labels[net as usize] = Some(label);
        }
    }
    labels
}

fn reaching_a_port(netlist: &Netlist) -> impl Iterator<Item = Net> {
    let outputs = netlist.taps.iter().filter(|tap| tap.block.is_none() && !tap.is_input);
    let labels = label_cones(netlist, outputs.flat_map(|tap| &tap.nets).map(|&net| (net, ())));
    let is_wanted = move |&net: &usize| {
        labels[net].is_some() && !matches!(netlist.nodes[net], Node::Constant(_))
    };
    (0..netlist.nodes.len()).filter(is_wanted).map(|net| net as Net)
}

fn nearest_names(netlist: &Netlist) -> Vec<String> {
    let roots = netlist.taps.iter().flat_map(|tap| tap.nets.iter().map(move |&net| (net, tap)));
    let name = |tap: &rmauth_hdl::Tap| match &tap.block {
        Some(block) => format!("{block}.{}", tap.name),
        None => tap.name.clone(),
    };
    label_cones(netlist, roots).into_iter().map(|tap| tap.map(name).unwrap_or_default()).collect()
}
