//! One running copy of a compiled circuit.

use std::sync::Arc;

use super::{Code, Compiled, FlipFlop};

/// The ports and state of one copy. A cycle is: set the inputs, settle, read the outputs, clock.
pub struct Machine {
    compiled: Arc<Compiled>,
    memory: Vec<u64>,
}

impl Machine {
    /// Its inputs and all its state are zero.
    pub fn new(compiled: &Arc<Compiled>) -> Self {
        let memory = match &compiled.code {
            Code::Native(native) => vec![0; native.words()],
            Code::Interpreted(interpreter) => interpreter.memory.clone(),
        };
        Self { compiled: Arc::clone(compiled), memory }
    }

    /// Puts noise in every memory, and in every register that has no initial value.
    pub fn scramble(&mut self, seed: u64) {
        self.compiled.layout.fill_with_noise(&mut self.memory, seed);
    }

    /// [`Compiled::ports`] in order, each in whole words from the least significant up. An input
    /// must have no bit set past its width.
    #[inline]
    pub fn ports(&mut self) -> &mut [u64] {
        &mut self.memory[..self.compiled.port_words]
    }

    /// Computes the outputs from the inputs and the state.
    #[inline]
    pub fn settle(&mut self) {
        self.run(0);
    }

    /// The clock edge. The machine must have settled, and its outputs stay as they were.
    #[inline]
    pub fn clock(&mut self) {
        self.run(1);
    }

    /// Every probe just before the last edge, end to end. Empty unless it is traced.
    pub fn snapshot(&self) -> &[u64] {
        &self.memory[self.compiled.snapshot.clone()]
    }

    /// Sets one of this circuit's flip-flops.
    pub fn force(&mut self, flip_flop: &FlipFlop, value: bool) {
        let (word, bit) = (&mut self.memory[flip_flop.place / 64], flip_flop.place % 64);
        *word = *word & !(1 << bit) | u64::from(value) << bit;
    }

    #[inline]
    fn run(&mut self, phase: usize) {
        match &self.compiled.code {
            Code::Native(native) => native.run(phase, &mut self.memory),
            Code::Interpreted(interpreter) => interpreter.run(phase, &mut self.memory),
        }
    }
}
