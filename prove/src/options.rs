use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::Property;

/// What to prove, and how hard to try.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// A file to prove in place of the Verilog that the design generates.
    pub verilog: Option<PathBuf>,
    /// The properties to prove. The default lists a word core's, and stands for all of a frame
    /// core's too.
    pub properties: Vec<Property>,
    /// Whether to look for all the covers. Those without which a proof would be vacuous are
    /// looked for anyway, and then listed only if they are not reached.
    pub covers: bool,
    /// The solver's time for each property in each stage, and for each cover.
    pub timeout: Duration,
    /// The cycles to search where no proof is found. By default, enough for two keys.
    pub depth: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            verilog: None,
            properties: Property::OF_WORDS.into(),
            covers: true,
            timeout: Duration::from_secs(600),
            depth: None,
        }
    }
}

impl Options {
    /// Starts one check's time, and says when each share of it is over.
    pub(crate) fn clock(&self) -> impl Fn(f64) -> Instant + use<> {
        // Any longer might overflow the clock.
        let (start, timeout) = (Instant::now(), self.timeout.min(Duration::from_secs(1 << 30)));
        move |share| start + timeout.mul_f64(share)
    }
}
