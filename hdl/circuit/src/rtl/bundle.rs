//! Any block behind one input word and one output word.

use ast::{Verilog, VerilogStatement};

use super::wiring::{assign_to_output, named, slice_of_input};
use super::*;

const CLOCK: &str = "clock";

/// Lets a wrapper drive and observe a block without knowing its ports.
pub struct Bundle {
    /// The block's clock.
    pub clock: Signal<In>,
    /// Its other inputs, the first at the bottom.
    pub input: Signal<In, Word>,
    /// Its outputs, the first at the bottom.
    pub output: Signal<Out, Word>,
    core: Box<dyn Top>,
    code: Vec<VerilogStatement>,
}

impl Bundle {
    /// Bundles the ports of `core`.
    pub fn new(mut core: Box<dyn Top>) -> Self {
        let (mut inputs, mut outputs, mut code) = (0, 0, Vec::new());
        core.each_pin(&mut String::new(), &mut |path, pin| {
            let (port, width) = (named(format!("core${path}")), pin.width());
            code.push(if path == CLOCK {
                VerilogStatement::Assignment(port, named(CLOCK))
            } else if pin.is_input() {
                inputs += width;
                VerilogStatement::Assignment(port, slice_of_input(inputs - width, width))
            } else {
                outputs += width;
                assign_to_output(outputs - width, width, port)
            });
        });
        let (input, output) = (Signal::word(inputs), Signal::word(outputs));
        Self { clock: Signal::bit(), input, output, core, code }
    }
}

impl Logic for Bundle {
    fn update(&mut self) {
        let (clock, mut input, mut outputs) = (self.clock.val(), self.input.val(), Vec::new());
        self.core.each_pin(&mut String::new(), &mut |path, pin| {
            if path == CLOCK {
                pin.drive(clock.into());
            } else if pin.is_input() {
                pin.drive(input.slice(0, pin.width()));
                input = input.clone() >> pin.width();
            } else {
                outputs.push(pin.read());
            }
        });
        self.output.next = Word::concat(outputs);
    }

    fn hdl(&self) -> Verilog {
        Verilog::Combinatorial(self.code.clone())
    }
}

impl Block for Bundle {
    fn connect_all(&mut self) {
        self.output.connect();
        self.core.connect_all();
    }

    fn update_all(&mut self) {
        self.update();
        self.clock.update_all();
        self.input.update_all();
        self.output.update_all();
        self.core.update_all();
    }

    fn has_changed(&self) -> bool {
        let own = self.clock.has_changed() || self.input.has_changed() || self.output.has_changed();
        own || self.core.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn probe::Probe) {
        probe.visit_start_scope(name, self);
        self.clock.accept(CLOCK, probe);
        self.input.accept("input", probe);
        self.output.accept("output", probe);
        self.core.accept("core", probe);
        probe.visit_end_scope(name, self);
    }
}
