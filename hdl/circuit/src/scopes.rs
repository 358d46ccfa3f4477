//! A circuit's instances, with what is known so far of each of their signals.

use crate::ir::{Circuit, Driver, Expr, Module, Signal, SignalId};
use crate::{Error, Result};

pub(crate) const CLOCK: &str = "clk";
pub(crate) const TOP: usize = 0;

/// Where a signal gets its value.
pub(crate) enum Source<'a, T> {
    Known(T),
    Expression(usize, &'a Expr),
    Signal(usize, SignalId),
    /// One of the top module's.
    Input(&'a Signal),
    State(&'a Signal),
}

#[derive(Clone)]
enum Progress<T> {
    NotYet,
    UnderWay,
    Done(T),
}

/// One instance of a module.
struct Scope<'a, T> {
    module: &'a Module,
    /// What the paths of its signals start with.
    prefix: String,
    /// The parent's scope, and what it connects to each input.
    parent: Option<(usize, &'a [(SignalId, Expr)])>,
    children: Vec<usize>,
    signals: Vec<Progress<T>>,
}

pub(crate) struct Scopes<'a, T>(Vec<Scope<'a, T>>);

impl<'a, T: Clone> Scopes<'a, T> {
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        let scope = |module: &'a Module, prefix, parent| {
            let signals = vec![Progress::NotYet; module.signals.len()];
            Scope { module, prefix, parent, children: Vec::new(), signals }
        };
        let (mut scopes, mut next) = (vec![scope(circuit.top(), String::new(), None)], TOP);
        while let Some(&Scope { module, .. }) = scopes.get(next) {
            for instance in &module.instances {
                let (child, prefix) =
                    (scopes.len(), format!("{}{}.", scopes[next].prefix, instance.name));
                let parent = Some((next, &instance.inputs[..]));
                scopes.push(scope(&circuit.modules[instance.module], prefix, parent));
                scopes[next].children.push(child);
            }
            next += 1;
        }
        Self(scopes)
    }

    pub(crate) fn child(&self, scope: usize, instance: usize) -> usize {
        self.0[scope].children[instance]
    }

    pub(crate) fn signal(&self, scope: usize, id: SignalId) -> &'a Signal {
        &self.0[scope].module.signals[id]
    }

    pub(crate) fn path(&self, scope: usize, id: SignalId) -> String {
        format!("{}{}", self.0[scope].prefix, self.signal(scope, id).name)
    }

    pub(crate) fn misclocked(&self, scope: usize, id: SignalId) -> Error {
        Error(format!("`{}` is not clocked by `{CLOCK}`", self.path(scope, id)))
    }

    /// Unless it is known, the caller must go on to [`Scopes::define`] it.
    pub(crate) fn source(&mut self, scope: usize, id: SignalId) -> Result<Source<'a, T>> {
        let signal = self.signal(scope, id);
        let error = |fault| Error(format!("`{}` {fault}", signal.name));
        match &mut self.0[scope].signals[id] {
            Progress::Done(value) => return Ok(Source::Known(value.clone())),
            Progress::UnderWay => return Err(error("depends on itself")),
            progress => *progress = Progress::UnderWay,
        }
        let source = match &signal.driver {
            Driver::None => None,
            Driver::Wire(value) => Some(Source::Expression(scope, value)),
            Driver::Parent if scope == TOP => Some(Source::Input(signal)),
            Driver::Parent => self.0[scope].parent.and_then(|(parent, inputs)| {
                Some(Source::Expression(parent, &inputs.iter().find(|(port, _)| *port == id)?.1))
            }),
            &Driver::Instance { instance, port } => {
                Some(Source::Signal(self.child(scope, instance), port))
            }
            Driver::Register { .. } | Driver::Ram(_) => Some(Source::State(signal)),
        };
        source.ok_or_else(|| error("has no driver"))
    }

    pub(crate) fn define(&mut self, scope: usize, id: SignalId, value: T) {
        self.0[scope].signals[id] = Progress::Done(value);
    }
}
