//! Key files through the library. Kills and rival processes are tested through the command line.

mod damage;
mod frame_keys;
mod frames;
mod lines;
mod link;
mod swaps;

use std::path::PathBuf;

use rmauth_golden::{Bits, Code, Scheme, Selection};
use rmauth_keys::{Error, KeyFile, Message, NewKey, Verdict};
use tempfile::TempDir;

fn scheme() -> Scheme {
    Scheme::new(Code::reed_muller(70, 1, None).unwrap(), 67, Selection::Independent).unwrap()
}

fn sources(count: u64) -> Vec<Bits> {
    (0..count).map(|value| Bits::from_u64(value, 70).unwrap()).collect()
}

fn scratch() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("clé de lien.key");
    (folder, path)
}

fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases: 1000,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
