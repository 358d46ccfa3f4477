//! What a core's ports did, with the uneventful stretches cut out.

use rmauth_hdl::{Hardware, Port};

/// One port in one cycle.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Sample {
    Level(bool),
    /// Data that is not valid.
    Idle,
    /// Valid data. On an abridged port, the label's first letter names its field.
    Beat {
        label: String,
        transfers: bool,
    },
}

pub(super) struct Column {
    /// `None` for a cut, under which the cycle before it goes on.
    pub(super) cycle: Option<usize>,
    /// One for each port.
    pub(super) samples: Vec<Sample>,
}

pub(crate) struct Trace {
    pub(crate) ports: Vec<Port>,
    /// The ports on which a run of beats with one letter is no event.
    abridged: &'static [&'static str],
    pub(super) columns: Vec<Column>,
    /// The cycles in which the first message starts, and in which its first output transfers.
    pub(crate) latency: Option<(usize, usize)>,
}

impl Trace {
    pub(crate) fn new(core: &Hardware, abridged: &'static [&'static str]) -> Self {
        let ports = core.ports().into_iter().filter(|port| port.name != "clk").collect();
        Self { ports, abridged, columns: Vec::new(), latency: None }
    }

    /// Adds a cycle. Of four or more that are alike, only the first and the last stay.
    pub(crate) fn record(&mut self, cycle: usize, sample: impl FnMut(&Port) -> Sample) {
        let new = Column { cycle: Some(cycle), samples: self.ports.iter().map(sample).collect() };
        let alike = self.columns.iter().rev().take(3).filter(|old| self.are_alike(old, &new));
        if alike.count() == 3
            && let [.., first, middle, last] = &mut self.columns[..]
        {
            *middle = Column { cycle: None, samples: first.samples.clone() };
            *last = new;
        } else {
            self.columns.push(new);
        }
    }

    /// Leaves a cycle out.
    pub(crate) fn skip(&mut self) {
        if let Some(Column { cycle: Some(_), samples }) = self.columns.last() {
            self.columns.push(Column { cycle: None, samples: samples.clone() });
        }
    }

    /// Ends the trace at the first cycle of a closing stretch in which nothing happens.
    pub(crate) fn drop_last_cut(&mut self) {
        if let [.., Column { cycle: None, .. }, _] = self.columns[..] {
            self.columns.truncate(self.columns.len() - 2);
        }
    }

    fn are_alike(&self, old: &Column, new: &Column) -> bool {
        let mut pairs = self.ports.iter().zip(old.samples.iter().zip(&new.samples));
        pairs.all(|(port, pair)| match pair {
            (Sample::Beat { label: a, transfers }, Sample::Beat { label: b, transfers: too })
                if self.abridged.contains(&port.name.as_str()) =>
            {
                a[..1] == b[..1] && transfers == too
            }
            (old, new) => old == new,
        })
    }
}
