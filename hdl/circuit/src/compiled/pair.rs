//! Two running copies of a compiled circuit, which share each instruction.

use std::sync::Arc;

use super::Compiled;
use super::native::Native;

/// Does what two [`Machine`](super::Machine)s do, in less time.
pub struct Pair {
    compiled: Arc<Compiled>,
    code: Arc<Native>,
    memory: Vec<[u64; 2]>,
}

impl Pair {
    /// Its inputs and all its state are zero. `None` if there is no machine code for it.
    pub fn new(compiled: &Arc<Compiled>) -> Option<Self> {
        let code = Arc::clone(compiled.code_for_pairs()?);
        Some(Self { compiled: Arc::clone(compiled), memory: vec![[0; 2]; code.words()], code })
    }

    /// As [`Machine::scramble`](super::Machine::scramble), with a seed for each copy.
    pub fn scramble(&mut self, seeds: [u64; 2]) {
        for (copy, seed) in seeds.into_iter().enumerate() {
            let mut words: Vec<u64> = self.memory.iter().map(|both| both[copy]).collect();
            self.compiled.layout.fill_with_noise(&mut words, seed);
            self.memory.iter_mut().zip(words).for_each(|(both, word)| both[copy] = word);
        }
    }

    /// As [`Machine::ports`](super::Machine::ports), with each word for both copies.
    #[inline]
    pub fn ports(&mut self) -> &mut [[u64; 2]] {
        &mut self.memory[..self.compiled.port_words]
    }

    /// Settles and clocks. The outputs are then those from just before the edge.
    #[inline]
    pub fn cycle(&mut self) {
        (0..2).for_each(|phase| self.code.run(phase, self.memory.as_flattened_mut()));
    }
}
