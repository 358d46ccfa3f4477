//! The cost of a message against the number of pads: `cargo bench -p rmauth-keys`.

use std::path::Path;
use std::time::Instant;

use rmauth_golden::{Bits, Code, Scheme, Selection};
use rmauth_keys::{KeyFile, NewKey, Result, Verdict};

const SIZES: [usize; 2] = [10_000, 1_000_000];
/// Messages in a call, and calls.
const ROUNDS: [(usize, usize); 2] = [(1, 500), (1000, 9)];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scheme = Scheme::new(Code::reed_muller(64, 1, None)?, 32, Selection::Independent)?;
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let path = |pads: usize| folder.path().join(format!("{pads}.key"));
    let needed: usize = ROUNDS.iter().map(|(batch, calls)| batch * calls).sum();
    for pads in SIZES {
        let start = Instant::now();
        NewKey::new(&scheme, pads as u64, path(pads)).write(&mut |_, _| ())?;
        println!("keygen, {pads} pads: {:.0?}", start.elapsed());
        KeyFile::open(path(pads))?.reserve(pads - needed)?;
    }

    println!("Median microseconds a message, on a file's last pads, opening it for each call.");
    println!("{:>9}{:>7}{:>9}{:>9}", "pads", "batch", "tag", "verify");
    for (batch, calls) in ROUNDS {
        // The sizes take turns, so that the disk's moods fall on both alike.
        let mut times = SIZES.map(|_| Vec::new());
        for _ in 0..calls {
            for (pads, times) in SIZES.into_iter().zip(&mut times) {
                times.push(tag_and_verify(&path(pads), batch)?);
            }
        }
        for (pads, mut times) in SIZES.into_iter().zip(times) {
            let [tag, verify] = [0, 1].map(|step| {
                times.sort_by(|a, b| a[step].total_cmp(&b[step]));
                times[calls / 2][step]
            });
            println!("{pads:>9}{batch:>7}{tag:>9.1}{verify:>9.1}");
        }
    }
    Ok(())
}

fn tag_and_verify(path: &Path, count: usize) -> Result<[f64; 2]> {
    let sources = vec![Bits::from_u64(0x0123_4567_89ab_cdef, 64)?; count];
    let start = Instant::now();
    let messages = KeyFile::open(path)?.tag(&sources)?;
    let tagged = start.elapsed();
    let verdicts = KeyFile::open(path)?.verify(&messages)?;
    let verified = start.elapsed() - tagged;
    assert_eq!(verdicts, vec![Verdict::Authentic; count]);
    Ok([tagged, verified].map(|time| time.as_secs_f64() * 1e6 / count as f64))
}
