//! The kit of a word core.

mod bench;
mod c_source;
mod ports;
mod timing;
mod vectors;

use minijinja::value::merge_maps;
use minijinja::{Value, context};
use rmauth_hdl::{Design, Hardware, KeyFormat, Port, Result};

use self::vectors::Vectors;
use crate::layout::Parts;
use crate::template::{Sources, sources};

const TEMPLATES: Sources =
    sources!["bench.v", "datasheet.md", "header.h", "source.c", "matrix.c", "reed_muller.c"];

pub(crate) fn parts(design: &Design, core: &Hardware) -> Result<Parts> {
    let vectors = Vectors::new(design)?;
    let facts = [
        c_source::facts(design.scheme()),
        core_facts(design, &core.ports()),
        bench::facts(design, &vectors),
    ];
    Ok(Parts {
        templates: TEMPLATES,
        facts: merge_maps(facts),
        trace: timing::record(design, core, &vectors.batches[0])?,
        vectors: vectors.csv(),
        extras: Vec::new(),
    })
}

fn core_facts(design: &Design, ports: &[Port]) -> Value {
    let stream = |name: &&str| {
        let data = ports.iter().find(|port| port.name == format!("{name}_tdata"));
        context! { name, content => ports::content(name), width => data.map(|port| port.width) }
    };
    context! {
        latency => design.latency(),
        cycles_per_tag => design.cycles_per_tag(),
        key_beats => design.key_beat_count(),
        is_mask => design.key_format() == KeyFormat::Mask,
        weakness => design.scheme().weakness(),
        key => stream(&ports::KEY),
        inputs => Value::from_iter(ports::inputs(design).iter().map(stream)),
        outputs => Value::from_iter(ports::outputs(design).iter().map(stream)),
    }
}
