//! Reads yosys's own text format. Unlike its JSON and AIGER, it still says what drives what.

use std::ops::Range;

use rustc_hash::FxHashMap;

pub(super) type Modules<'a> = FxHashMap<&'a str, Module<'a>>;

#[derive(Default)]
pub(super) struct Module<'a> {
    pub(super) wires: Vec<Wire<'a>>,
    pub(super) cells: Vec<Cell<'a>>,
    /// What is driven, and what drives it.
    pub(super) assignments: Vec<[Signal; 2]>,
    /// The wires' bits, numbered one wire after another.
    pub(super) nets: usize,
    places: FxHashMap<&'a str, usize>,
}

pub(super) struct Wire<'a> {
    pub(super) name: &'a str,
    pub(super) nets: Range<usize>,
    /// `input`, `output` or `inout`, for a port.
    pub(super) direction: Option<&'a str>,
    pub(super) first: Signal,
}

pub(super) struct Cell<'a> {
    pub(super) kind: &'a str,
    pub(super) name: &'a str,
    parameters: FxHashMap<&'a str, &'a str>,
    pub(super) ports: Vec<(&'a str, Signal)>,
    /// Synthesis is told that a row of this memory is never read while it is written.
    pub(super) no_rw_check: bool,
}

/// From the lowest bit up.
pub(super) type Signal = Vec<Source>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Net(usize),
    Constant(bool),
    Undefined,
}

impl Cell<'_> {
    /// The bits of a parameter; none if the cell lacks it.
    pub(super) fn flags(&self, name: &str) -> Vec<bool> {
        let bits = self.parameters.get(name).and_then(|text| constant(text)).unwrap_or_default();
        bits.into_iter().map(|bit| bit == Source::Constant(true)).collect()
    }

    pub(super) fn number(&self, name: &str) -> usize {
        self.flags(name).iter().take(32).rev().fold(0, |sum, &bit| 2 * sum + usize::from(bit))
    }
}

/// Fails with the line that it cannot read.
pub(super) fn parse(text: &str) -> Result<Modules<'_>, &str> {
    let mut modules = Modules::default();
    let (mut name, mut module, mut cell, mut first) = ("", Module::default(), None, Vec::new());
    let mut no_rw_check = false;
    for line in text.lines() {
        let is_marked = std::mem::take(&mut no_rw_check);
        match line.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            ["attribute", "\\init", value] => first = constant(value).ok_or(line)?,
            // yosys takes it as an attribute's name, and vendors' tools as the value of `ramstyle`.
            ["attribute", name, ..] => {
                no_rw_check = is_marked || (name != "\\src" && line.contains("no_rw_check"))
            }
            ["module", new] => name = new,
            ["wire", ref options @ .., name] => {
                module.add_wire(name, options, std::mem::take(&mut first)).ok_or(line)?
            }
            ["cell", kind, name] => {
                let (parameters, ports) = Default::default();
                cell = Some(Cell { kind, name, parameters, ports, no_rw_check: is_marked })
            }
            ["parameter", ref words @ ..] => {
                if let (Some(cell), [.., name, value]) = (&mut cell, words) {
                    cell.parameters.insert(plain(name), value);
                }
            }
            ["connect", ref words @ ..] => module.connect(cell.as_mut(), words).ok_or(line)?,
            ["end"] => match cell.take() {
                Some(cell) => module.cells.push(cell),
                None => drop(modules.insert(name, std::mem::take(&mut module))),
            },
            [] | ["autoidx" | "memory" | "#", ..] => {}
            _ => return Err(line),
        }
    }
    Ok(modules)
}

/// A name as the Verilog spells it.
pub(super) fn plain(name: &str) -> &str {
    name.strip_prefix('\\').unwrap_or(name)
}

impl<'a> Module<'a> {
    fn add_wire(&mut self, name: &'a str, options: &[&'a str], first: Signal) -> Option<()> {
        let width = options.windows(2).find(|pair| pair[0] == "width");
        let nets = self.nets..self.nets + width.map_or(Some(1), |pair| pair[1].parse().ok())?;
        let direction =
            options.iter().copied().find(|it| ["input", "output", "inout"].contains(it));
        self.nets = nets.end;
        self.places.insert(name, self.wires.len());
        self.wires.push(Wire { name, nets, direction, first });
        Some(())
    }

    fn connect(&mut self, cell: Option<&mut Cell<'a>>, mut words: &[&'a str]) -> Option<()> {
        match cell {
            Some(cell) => {
                cell.ports.push((plain(words.split_off_first()?), self.signal(&mut words)?))
            }
            None => {
                let pair = [self.signal(&mut words)?, self.signal(&mut words)?];
                self.assignments.push(pair);
            }
        }
        words.is_empty().then_some(())
    }

    fn signal(&self, words: &mut &[&str]) -> Option<Signal> {
        let word = *words.split_off_first()?;
        if word == "{" {
            let mut parts = Vec::new();
            while *words.first()? != "}" {
                parts.push(self.signal(words)?);
            }
            words.split_off_first();
            return Some(parts.into_iter().rev().flatten().collect());
        }
        let Some(&place) = self.places.get(word) else { return constant(word) };
        let mut nets = self.wires[place].nets.clone();
        if let Some(range) = words.first().and_then(|it| it.strip_prefix('[')?.strip_suffix(']')) {
            words.split_off_first();
            let (high, low) = range.split_once(':').unwrap_or((range, range));
            let high = high.parse().ok().filter(|high: &usize| *high < nets.len())?;
            nets = nets.start + low.parse::<usize>().ok()?..nets.start + high + 1;
        }
        Some(nets.map(Source::Net).collect())
    }
}

fn constant(text: &str) -> Option<Signal> {
    let Some((width, digits)) = text.split_once('\'') else {
        let value: i64 = text.parse().ok()?;
        return Some((0..32).map(|bit| Source::Constant(value >> bit & 1 == 1)).collect());
    };
    let source = |digit| match digit {
        '0' | '1' => Source::Constant(digit == '1'),
        _ => Source::Undefined,
    };
    let mut bits: Signal = digits.trim_start_matches('s').chars().rev().map(source).collect();
    // Only a value that is all x is written short.
    bits.resize(width.parse().ok()?, Source::Undefined);
    Some(bits)
}
