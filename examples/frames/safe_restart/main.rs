//! The kit's C driver, compiled and joined to a simulated tagger and verifier with `--registers`,
//! through power cuts and restarts of the processors. Then the same with its steps out of order.
//!
//! Run it with `cargo run --example safe_restart`. It needs a C compiler, `cc`.

mod end;
mod link;
mod processor;
#[cfg(test)]
mod tests;

use rmauth_examples::{Opened, Result, describe, new_key};
use rmauth_golden::FrameVerifier;

use crate::processor::Edit;

/// The core gets each limit before the storage does.
const CORE_BEFORE_STORAGE: Edit = (
    "if (!store_limit(driver, limit))",
    "write_limit(driver, limit);\n if (!store_limit(driver, limit))",
);
/// A start stores and writes a higher limit before it loads the key, and writes it again after.
const LIMIT_BEFORE_KEY: Edit = (
    "result = load_key(driver, key.bytes);",
    "raise_limit(driver, driver->first_number);\n driver->limit = 0;\n \
     result = load_key(driver, key.bytes);",
);
/// As with a key in ROM and no driver: every start is from the key's own first number.
const NO_STORED_LIMIT: Edit = ("greater(limit, number)", "number");

const CUTS: usize = 500;

fn main() -> Result<()> {
    println!("{CUTS} power cuts and processor restarts for each driver\n");
    println!("{:<32}  Keys  Sealed  Sealed twice  Delivered  Delivered twice", "Driver");
    for (driver, edit) in [
        ("as generated", None),
        ("limit in the core, then stored", Some(CORE_BEFORE_STORAGE)),
        ("limit raised, then key loaded", Some(LIMIT_BEFORE_KEY)),
        ("stored limit ignored", Some(NO_STORED_LIMIT)),
    ] {
        let it = link::run(edit, CUTS, 1)?;
        println!(
            "{driver:<32}{:>6}{:>8}{:>14}{:>11}{:>17}",
            it.keys, it.sealed, it.sealed_twice, it.delivered, it.delivered_twice
        );
    }
    println!("\nThree frames under one number, XORed, are {}", describe(&forgery()?));
    Ok(())
}

/// What a reused number costs. Under one number the tag is affine in the payload, so three frames
/// add up to a fourth that nobody sent.
fn forgery() -> Result<Opened> {
    let key = new_key()?;
    let mut sum = vec![0; key.scheme().sealed_bytes("valve 1 to 10".len())];
    for command in ["valve 1 to 10", "valve 2 to 10", "valve 1 to 99"] {
        let frame = key.seal(0, 0, command.as_bytes())?;
        sum.iter_mut().zip(frame).for_each(|(sum, byte)| *sum ^= byte);
    }
    let opened = FrameVerifier::new(key).open(&sum, |_| None);
    Ok(opened.map(|frame| (frame.number, frame.payload.to_vec())))
}
