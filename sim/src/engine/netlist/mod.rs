//! Clocks a netlist, in every lane of a [`Plane`] at once.

mod fuse;
mod program;

use std::sync::Arc;

use multiversion::multiversion;
pub(crate) use program::Program;
use program::{Instruction, ONE};

use crate::plane::Plane;
use crate::random::Random;

pub(crate) struct Machine<P> {
    program: Arc<Program>,
    values: Vec<P>,
    bank: usize,
}

impl<P: Plane> Machine<P> {
    /// `power_on` fills the flip-flops that have no initial value.
    pub(crate) fn new(program: Arc<Program>, mut power_on: impl FnMut() -> P) -> Self {
        let mut values = vec![P::ZERO; program.slots];
        values[ONE as usize] = P::ONES;
        for (value, initial) in
            values[program::FIRST_FLOP as usize..].iter_mut().zip(&program.initial)
        {
            *value = initial.map_or_else(&mut power_on, P::splat);
        }
        Self { program, values, bank: 0 }
    }

    /// Its flip-flops hold noise, so that reset has to do its job.
    pub(crate) fn powered_on(program: &Arc<Program>, seed: u64, first_lane: u64) -> Self {
        let mut random = Random::for_power_on(seed, first_lane);
        Self::new(Arc::clone(program), || random.next())
    }

    pub(crate) fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// Sets an input, least significant bit first.
    #[inline(always)]
    pub(crate) fn drive(&mut self, tap: usize, bits: impl IntoIterator<Item = P>) {
        for (&slot, bit) in self.program.taps[self.bank][tap].iter().zip(bits) {
            self.values[slot as usize] = bit;
        }
    }

    /// Computes the outputs and the next state from the inputs.
    pub(crate) fn settle(&mut self) {
        execute(&self.program.instructions[self.bank], &mut self.values);
    }

    #[inline(always)]
    pub(crate) fn read(&self, tap: usize) -> impl ExactSizeIterator<Item = P> {
        self.program.taps[self.bank][tap].iter().map(|&slot| self.values[slot as usize])
    }

    /// Every tap, end to end.
    pub(crate) fn read_all(&self) -> impl Iterator<Item = P> {
        (0..self.program.taps[self.bank].len()).flat_map(|tap| self.read(tap))
    }

    /// The clock edge. The machine must have settled.
    pub(crate) fn clock(&mut self) {
        self.bank ^= 1;
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn execute<P: Plane>(instructions: &[Instruction], values: &mut [P]) {
    for &Instruction { target, operands: [a, b, c, d] } in instructions {
        let sum = values[c as usize] ^ values[d as usize];
        values[target as usize] = values[a as usize] ^ (values[b as usize] & sum);
    }
}
