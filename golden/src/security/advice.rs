use super::{Security, Substitution};
use crate::code::{Code, Structure};
use crate::scheme::{MAX_TAG_BITS, Scheme, Selection};

const WEAK_ABOVE_LOG2: f64 = -16.0;
const ADVISED_BITS: f64 = 32.0;

impl Security {
    /// A warning that names better parameters for `scheme`, if P_S is above 2^-16 or unknown.
    pub fn weakness(&self, scheme: &Scheme) -> Option<String> {
        let finding = match &self.substitution {
            Substitution::Unknown => "P_S is unknown, so nothing is guaranteed: this code is too \
                large to count quickly. State --min-weight and --max-weight for a bound"
                .to_owned(),
            known if known.log2()? <= WEAK_ABOVE_LOG2 => return None,
            Substitution::UpperBound(p) => format!("forgery may be easy: P_S could be up to {p}"),
            exact => format!("forgery is easy: P_S is {exact}"),
        };
        let code = scheme.code();
        let mut options = Vec::new();
        if self.substitution != Substitution::Unknown {
            options.extend(advised_flags(code));
        }
        if !matches!(code.structure(), Structure::ReedMuller { degree: 1, .. }) {
            options.extend(lowest_degree_flags(code));
        }
        Some(format!("{finding}. For 2^-{ADVISED_BITS} or less, use {}", options.join(" or ")))
    }
}

fn advised_flags(code: &Code) -> Option<String> {
    let one_bit = Scheme::new(code.clone(), 1, Selection::Independent).ok()?;
    let l = (ADVISED_BITS / -one_bit.security().substitution.log2()?).ceil() as usize;
    (l <= MAX_TAG_BITS).then(|| format!("--selection independent -l {l}"))
}

/// The Reed-Muller code of least degree for as many source bits, if that is another code.
fn lowest_degree_flags(code: &Code) -> Option<String> {
    let source_bits = code.source_bits();
    let better = Code::for_source_bits(source_bits).ok()?;
    let Structure::ReedMuller { m, r, .. } = better.structure() else { return None };
    if matches!(code.structure(), Structure::ReedMuller { degree, .. } if degree == r) {
        return None;
    }
    Some(format!("-m {m} -r {r} -M {source_bits} {}", advised_flags(&better)?))
}
