//! What the top of a word core's Verilog says of it.

use crate::hardware::Heading;
use crate::{Design, KeyFormat, Role};

pub(crate) fn heading(design: &Design, latency: usize) -> Heading {
    let (name, design) = (design.name().into(), design.clone());
    Heading { name, facts: Box::new(move || facts(&design, latency)) }
}

fn facts(design: &Design, latency: usize) -> String {
    let (scheme, security) = (design.scheme(), design.scheme().security());
    let result = if design.role() == Role::Tagger { "tag" } else { "verdict" };
    let pace = match design.cycles_per_tag() {
        1 => "clock".into(),
        cycles => format!("{cycles} clocks"),
    };
    let beats = match design.key_format() {
        KeyFormat::Positions => "one position each, the first position first",
        KeyFormat::Mask => "one mask bit each, position 0 first",
    };
    let weak = scheme.weakness().map_or("", |_| "  WEAK: see `rmauth analyze`");
    format!(
        "Scheme      {scheme}\n\
         Core        {design}\n\
         Flags       {flags}\n\
         Key         {count} beats, {beats}\n\
         Throughput  one {result} every {pace}\n\
         Latency     {latency} clocks from a source's transfer to its {result}\n\
         P_I         {impersonation}\n\
         P_S         {substitution}{weak}",
        flags = design.flags(),
        count = design.key_beat_count(),
        impersonation = security.impersonation,
        substitution = security.substitution,
    )
}
