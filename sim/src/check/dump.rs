//! What a waveform holds, whatever its format.

use std::collections::BTreeMap;

pub(super) type Time = u64;

/// A file's number for one net. Variables that are joined share it.
pub(super) type Signal = usize;

pub(super) enum Event<'a> {
    /// The digits, most significant first. A short value is extended as in a VCD.
    Change(Signal, &'a [u8]),
    Paused,
    Resumed,
    /// The simulator says that the file has reached its size limit.
    Full,
}

/// A port or wire, or some bits of one.
pub(super) struct Variable {
    /// In lower case, and without its range.
    pub(super) name: String,
    pub(super) signal: Signal,
    pub(super) width: usize,
    pub(super) lowest_bit: i64,
}

#[derive(Default)]
pub(super) struct Header {
    /// Each scope's variables, by its path. Those outside any scope have the empty one.
    pub(super) scopes: BTreeMap<String, Vec<Variable>>,
    /// A factor and a unit.
    pub(super) timescale: Option<(u64, String)>,
    /// The program that made the file.
    pub(super) writer: String,
}

impl Header {
    /// `reference` is a name, perhaps escaped, with a range or a flattened path: `\dut.data [7:0]`.
    pub(super) fn declare(
        &mut self,
        within: &[String],
        reference: &str,
        signal: Signal,
        width: usize,
    ) {
        let reference: String = reference.split_whitespace().collect();
        let reference = reference.replace('\\', "");
        let (path, own) = reference.rsplit_once(['.', '/']).unwrap_or(("", &reference));
        let mut parts = own.split(['[', '(']);
        let name = parts.next().unwrap_or_default().to_lowercase();
        // A single bit may have a range of its own too, as in `data[3] [0:0]`.
        let range = parts.next().unwrap_or_default().trim_end_matches([']', ')']);
        let lowest_bit = range.split(':').filter_map(|it| it.parse().ok()).min().unwrap_or(0);
        let steps = within.iter().map(String::as_str).chain(path.split('/'));
        let scope = steps.filter(|it| !it.is_empty()).collect::<Vec<_>>().join(".");
        self.scopes.entry(scope).or_default().push(Variable { name, signal, width, lowest_bit });
    }

    pub(super) fn spell(&self, time: Time) -> String {
        match &self.timescale {
            Some((factor, unit)) => format!("{} {unit}", u128::from(time) * u128::from(*factor)),
            None => format!("time {time}"),
        }
    }
}

/// The variables that make up a port: one, or several if it was dumped in pieces.
pub(super) fn pieces<'a>(scope: &'a [Variable], port: &str) -> Vec<&'a Variable> {
    let mut all: Vec<_> = scope.iter().filter(|it| it.name == port).collect();
    all.sort_by_key(|it| (it.lowest_bit, std::cmp::Reverse(it.width)));
    // Bits may be declared twice: as a port and as its register, or whole and one by one.
    all.dedup_by(|later, kept| later.lowest_bit.abs_diff(kept.lowest_bit) < kept.width as u64);
    all
}

/// Zero if there is no such port.
pub(super) fn width(scope: &[Variable], port: &str) -> usize {
    pieces(scope, port).iter().fold(0, |sum, it| sum.saturating_add(it.width))
}

pub(super) fn damaged(why: impl std::fmt::Display) -> String {
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let why: String = why.to_string().chars().map(printable).take(200).collect();
    format!("the file is truncated or damaged ({why})")
}
