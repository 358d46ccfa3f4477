//! The time that P_S takes on one core: `cargo bench -p rmauth-golden --bench analysis`.

use std::hash::{DefaultHasher, Hasher};
use std::time::Instant;

use rmauth_golden::{Bits, Code, Result, Scheme, Selection};

const RUNS: usize = 3;

fn main() -> Result<()> {
    println!("Seconds, best of {RUNS} runs.");
    for (m, r) in [(256, 2), (12, 12)] {
        measure(&Code::reed_muller(m, r, None)?, 512, Selection::Subset)?;
    }
    let mut hasher = DefaultHasher::new();
    let mut word = || {
        hasher.write_u8(0);
        hasher.finish()
    };
    for (rows, n) in [(28, 128), (28, 1024), (28, 65_536), (32, 1024)] {
        let code = Code::from_rows((0..rows).map(|_| Bits::from_words(n, &mut word)).collect())?;
        measure(&code, 32, Selection::Independent)?;
    }
    Ok(())
}

fn measure(code: &Code, l: usize, rule: Selection) -> Result<()> {
    let scheme = Scheme::new(code.clone(), l, rule)?;
    let (mut best, mut method) = (f64::INFINITY, "");
    for _ in 0..RUNS {
        let start = Instant::now();
        method = scheme.thorough_security(&mut |_, _| ()).substitution.method();
        best = best.min(start.elapsed().as_secs_f64());
    }
    println!("{best:>7.3}  {method:<8} {scheme}");
    Ok(())
}
