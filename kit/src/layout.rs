//! Which files a kit has, and where they go.

use minijinja::value::merge_maps;
use minijinja::{Value, context};
use rmauth_hdl::{AnyDesign, Hardware, Port, Role};

use crate::template::{Sources, Templates};
use crate::timing::{self, Trace};

/// What each kind of core brings to its kit.
pub(crate) struct Parts {
    pub(crate) templates: Sources,
    pub(crate) facts: Value,
    pub(crate) trace: Trace,
    /// The text of `vectors.csv`.
    pub(crate) vectors: String,
    /// The files that only some cores have, each as its name and its template.
    pub(crate) extras: Vec<(String, &'static str)>,
}

pub(crate) fn files(design: &AnyDesign, core: &Hardware, parts: Parts) -> Vec<(String, String)> {
    let name = design.name();
    let folder = format!("{name}_kit");
    let facts = context! {
        folder,
        core => design.to_string(),
        flags => design.flags(),
        is_verifier => design.role() == Role::Verifier,
        ports => Value::from_iter(core.ports().iter().map(port_facts)),
    };
    let templates = Templates::new(parts.templates, name, merge_maps([facts, parts.facts]));
    let mut files = vec![
        (format!("{name}.v"), core.verilog()),
        (format!("{name}.toml"), design.to_toml()),
        (format!("{name}.core"), templates.fill("fusesoc.core")),
        (format!("{folder}/datasheet.md"), templates.fill("datasheet.md")),
        (format!("{folder}/timing.svg"), timing::draw(&parts.trace)),
        (format!("{folder}/{name}_instance.vh"), templates.fill("instance.vh")),
        (format!("{folder}/{name}_tb.v"), templates.fill("bench.v")),
        (format!("{folder}/vectors.csv"), parts.vectors),
        (format!("{folder}/{name}.h"), templates.fill("header.h")),
        (format!("{folder}/{name}.c"), templates.fill("source.c")),
    ];
    let extra = |(file, template)| (format!("{folder}/{file}"), templates.fill(template));
    files.extend(parts.extras.into_iter().map(extra));
    files
}

fn port_facts(Port { name, width, is_input, .. }: &Port) -> Value {
    let range = if *width > 1 { format!("[{}:0]", width - 1) } else { String::new() };
    context! { name, is_input, width, range }
}
