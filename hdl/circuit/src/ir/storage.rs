//! How much state a circuit has.

use super::{Circuit, Driver};

/// The state of a circuit as it is described. Synthesis may merge or remove some.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Storage {
    /// Bits in registers, without a memory's output.
    pub flip_flops: usize,
    /// The rows and the width of each memory.
    pub memories: Vec<(usize, usize)>,
}

impl Circuit {
    /// Counts the state of every instance.
    pub fn storage(&self) -> Storage {
        let mut storage = Storage::default();
        let mut pending = vec![self.top()];
        while let Some(module) = pending.pop() {
            for signal in &module.signals {
                match &signal.driver {
                    Driver::Register { .. } => storage.flip_flops += signal.width,
                    Driver::Ram(ram) => storage.memories.push((ram.rows, signal.width)),
                    _ => {}
                }
            }
            pending.extend(module.instances.iter().map(|it| &self.modules[it.module]));
        }
        storage
    }
}
