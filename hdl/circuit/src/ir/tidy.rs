//! Removes what inlining leaves behind: aliases, single-use wires and dead logic.

use std::collections::HashSet;

use super::{Class, Driver, Expr, Module, SignalId, UNUSED};
use crate::is_keyword;

impl Module {
    pub(crate) fn tidy(&mut self) -> Result<(), String> {
        self.connect_instances_directly();
        // Folding one wire can make the next an alias, or leave it with a single reader.
        loop {
            self.remove_dead_logic()?;
            let foldable = self.foldable();
            if !foldable.contains(&true) {
                break;
            }
            self.fold(&foldable)?;
        }
        self.make_names_unique(None);
        Ok(())
    }

    /// A port or named wire that only repeats an instance's output takes that output's place.
    fn connect_instances_directly(&mut self) {
        for id in 0..self.signals.len() {
            let Driver::Wire(Expr::Ref { signal, width, .. }) = self.signals[id].driver else {
                continue;
            };
            let source = &mut self.signals[signal];
            let is_spare_output = source.class == Class::Anonymous
                && source.width == width
                && matches!(source.driver, Driver::Instance { .. });
            if is_spare_output && self.signals[id].class != Class::Anonymous {
                let alias = Driver::Wire(Expr::Ref { signal: id, offset: 0, width });
                self.signals[id].driver =
                    std::mem::replace(&mut self.signals[signal].driver, alias);
            }
        }
    }

    fn remove_dead_logic(&mut self) -> Result<(), String> {
        let mut pending: Vec<SignalId> = (0..self.signals.len())
            .filter(|&id| {
                let signal = &self.signals[id];
                signal.class == Class::Output || matches!(signal.driver, Driver::Instance { .. })
            })
            .collect();
        for (_, input) in self.instances.iter().flat_map(|instance| &instance.inputs) {
            input.for_each_ref(&mut |id, _, _| pending.push(id));
        }
        let mut live = vec![false; self.signals.len()];
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut live[id], true) {
                continue;
            }
            let signal = &self.signals[id];
            if signal.driver == Driver::None {
                return Err(format!("nothing drives `{}`", signal.origin));
            }
            for expression in signal.driver.expressions() {
                expression.for_each_ref(&mut |id, _, _| pending.push(id));
            }
        }
        for (signal, _) in self.signals.iter_mut().zip(live).filter(|(_, live)| !live) {
            signal.driver = Driver::None;
        }
        Ok(())
    }

    /// Aliases and constants first; once they are gone, readers can be counted.
    fn foldable(&self) -> Vec<bool> {
        let mut readers = vec![0; self.signals.len()];
        for expression in self.expressions() {
            // Verilog cannot slice an expression, so a partial reader keeps the wire.
            expression.for_each_ref(&mut |id, _, width| {
                readers[id] += if width == self.signals[id].width { 1 } else { 2 };
            });
        }
        let select = |aliases: bool| -> Vec<bool> {
            let signals = self.signals.iter().zip(&readers);
            signals
                .map(|(signal, &readers)| match &signal.driver {
                    _ if signal.is_port() => false,
                    Driver::Wire(Expr::Const(_) | Expr::Ref { .. }) => true,
                    Driver::Wire(_) => !aliases && readers == 1 && signal.class == Class::Anonymous,
                    _ => false,
                })
                .collect()
        };
        Some(select(true)).filter(|it| it.contains(&true)).unwrap_or_else(|| select(false))
    }

    fn fold(&mut self, foldable: &[bool]) -> Result<(), String> {
        let take = |(signal, &fold): (&mut super::Signal, &bool)| match &signal.driver {
            Driver::Wire(value) if fold => {
                let value = value.clone();
                signal.driver = Driver::None;
                Some(value)
            }
            _ => None,
        };
        let values: Vec<_> = self.signals.iter_mut().zip(foldable).map(take).collect();
        let drivers = self.signals.iter_mut().flat_map(|signal| signal.driver.expressions_mut());
        let inputs =
            self.instances.iter_mut().flat_map(|it| it.inputs.iter_mut().map(|(_, it)| it));
        for expression in drivers.chain(inputs) {
            *expression = substitute(expression, &values, 0)?;
        }
        Ok(())
    }

    pub(super) fn make_names_unique(&mut self, reserved: Option<&str>) {
        let mut taken: HashSet<String> = self.instances.iter().map(|it| it.name.clone()).collect();
        taken.extend([UNUSED].into_iter().chain(reserved).map(String::from));
        let live = self.signals.iter_mut().filter(|signal| signal.driver != Driver::None);
        let (ports, others): (Vec<_>, Vec<_>) = live.partition(|signal| signal.is_port());
        for signal in ports.into_iter().chain(others) {
            while is_keyword(&signal.name) || !taken.insert(signal.name.clone()) {
                signal.name += match signal.driver {
                    Driver::Parent => "_in",
                    Driver::Register { .. } | Driver::Ram(_) => "_q",
                    _ => "_out",
                };
            }
        }
    }
}

fn substitute(expression: &Expr, values: &[Option<Expr>], depth: usize) -> Result<Expr, String> {
    if depth > values.len() {
        return Err("there is a combinational loop".into());
    }
    let mut failure = None;
    let result = expression.map_refs(&mut |reference| match reference {
        Expr::Ref { signal, offset, width } => match &values[*signal] {
            Some(value) => substitute(value, values, depth + 1)
                .and_then(|value| value.window(*offset, *width))
                .unwrap_or_else(|why| {
                    failure = Some(why);
                    reference.clone()
                }),
            None => reference.clone(),
        },
        _ => reference.clone(),
    });
    failure.map_or(Ok(result), Err)
}
