//! Machine code from Cranelift. This is the project's only `unsafe`: calling it, and freeing it.

#![allow(unsafe_code)]

use std::sync::Mutex;

use cranelift_codegen::ir::AbiParam;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use rustc_hash::FxHashMap;

use super::graph::Value;
use super::schedule::{Schedule, Step};
use super::translate::{Copies, Storage, translate};

/// Allocating registers takes more than linear time, so long phases are cut up.
const STEPS_IN_A_FUNCTION: usize = 2048;

type Function = unsafe extern "C" fn(memory: *mut u64, tables: *const u64);

pub(super) struct Native {
    phases: [Vec<Function>; 2],
    storage: Storage,
    /// Owns the code. The lock is never taken: it only lets threads share the rest.
    module: Mutex<Option<JITModule>>,
}

impl Native {
    /// `None` if Cranelift does not serve this processor, or the system gives no executable memory.
    pub(super) fn new(schedule: &Schedule, copies: Copies) -> Option<Self> {
        let mut flags = settings::builder();
        flags.set("enable_verifier", "false").ok()?;
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        let isa = Some(isa).filter(|isa| isa.pointer_type() == I64)?;
        let mut module = JITModule::new(JITBuilder::with_isa(isa, default_libcall_names()));

        let pieces = schedule.phases.each_ref().map(|steps| steps.chunks(STEPS_IN_A_FUNCTION));
        let carried = carried(schedule, pieces.iter().cloned().flatten());
        let storage = Storage::new(schedule, copies, carried);
        let (mut context, mut ids) = (module.make_context(), [Vec::new(), Vec::new()]);
        for (ids, pieces) in ids.iter_mut().zip(pieces) {
            for steps in pieces {
                module.clear_context(&mut context);
                context.func.signature.params = vec![AbiParam::new(I64); 2];
                translate(&mut context.func, (schedule, steps), &storage);
                let id = module.declare_anonymous_function(&context.func.signature).ok()?;
                module.define_function(id, &mut context).ok()?;
                ids.push(id);
            }
        }
        module.finalize_definitions().ok()?;
        // SAFETY: each takes two pointers and returns nothing, in the host's C convention.
        let function = |id| unsafe {
            std::mem::transmute::<*const u8, Function>(module.get_finalized_function(id))
        };
        let phases = ids.map(|ids| ids.into_iter().map(function).collect());
        Some(Self { phases, storage, module: Some(module).into() })
    }

    /// Of memory, for each copy.
    pub(super) fn words(&self) -> usize {
        self.storage.words
    }

    #[inline]
    pub(super) fn run(&self, phase: usize, memory: &mut [u64]) {
        assert_eq!(memory.len(), self.storage.words * self.storage.copies as usize);
        for function in &self.phases[phase] {
            // SAFETY: the code lives as long as `self`. `translate` keeps it within these two
            // slices, whatever they hold, and it writes only to the first.
            unsafe { function(memory.as_mut_ptr(), self.storage.tables.as_ptr()) }
        }
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        if let Some(module) = self.module.get_mut().ok().and_then(Option::take) {
            // SAFETY: only `run` calls the code, and nothing borrows `self` any more.
            unsafe { module.free_memory() }
        }
    }
}

/// Gives a word to each value that one function computes and another uses.
fn carried<'a>(
    schedule: &Schedule,
    pieces: impl Iterator<Item = &'a [Step]>,
) -> FxHashMap<Value, usize> {
    let (mut carried, mut home) = (FxHashMap::default(), vec![None; schedule.nodes.len()]);
    for (piece, steps) in pieces.enumerate() {
        for &step in steps {
            for value in
                schedule.operands(step).filter(|&it| home[it].is_some_and(|it| it != piece))
            {
                let word = schedule.words + carried.len();
                carried.entry(value).or_insert(word);
            }
            if let Step::Compute(value) = step {
                home[value] = Some(piece);
            }
        }
    }
    carried
}
