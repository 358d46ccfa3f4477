//! The cost of a message against the number of pads: `cargo bench -p rmauth-keys`.

use std::time::Instant;

use rmauth_golden::{Bits, Code, Scheme, Selection};
use rmauth_keys::{KeyFile, NewKey, Verdict};

const RUNS: usize = 200;
const BATCH: usize = 500;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scheme = Scheme::new(Code::reed_muller(64, 1, None)?, 32, Selection::Independent)?;
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    println!("Microseconds for each message, on a file's last pads, opening the file each time.");
    println!("Single messages: median of {RUNS}. Batches: one of {BATCH}.");
    println!(
        "{:>9}{:>11}{:>8}{:>8}{:>13}{:>16}",
        "pads", "keygen ms", "tag", "verify", "tag, batch", "verify, batch"
    );
    for pads in [1_000, 1_000_000] {
        let path = folder.path().join(format!("{pads}.key"));
        let start = Instant::now();
        NewKey::new(&scheme, pads as u64, &path).write(&mut |_, _| ())?;
        let keygen = start.elapsed().as_secs_f64() * 1e3;
        KeyFile::open(&path)?.reserve(pads - RUNS - BATCH)?;

        let round = |count: usize| -> rmauth_keys::Result<[f64; 2]> {
            let sources = vec![Bits::from_u64(0x0123_4567_89ab_cdef, 64)?; count];
            let start = Instant::now();
            let messages = KeyFile::open(&path)?.tag(&sources)?;
            let tagged = start.elapsed();
            let verdicts = KeyFile::open(&path)?.verify(&messages)?;
            let verified = start.elapsed() - tagged;
            assert_eq!(verdicts, vec![Verdict::Authentic; count]);
            Ok([tagged, verified].map(|time| time.as_secs_f64() * 1e6 / count as f64))
        };
        let mut singles = (0..RUNS).map(|_| round(1)).collect::<Result<Vec<_>, _>>()?;
        let [tag, verify] = [0, 1].map(|step| {
            singles.sort_by(|a, b| a[step].total_cmp(&b[step]));
            singles[RUNS / 2][step]
        });
        let [tag_batch, verify_batch] = round(BATCH)?;
        println!(
            "{pads:>9}{keygen:>11.0}{tag:>8.0}{verify:>8.0}{tag_batch:>13.1}{verify_batch:>16.1}"
        );
    }
    Ok(())
}
