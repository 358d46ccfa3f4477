//! The kit's text templates, and what they all know about the design.

use minijinja::value::merge_maps;
use minijinja::{Environment, UndefinedBehavior, Value, context};
use rmauth_golden::Selection;
use rmauth_hdl::{Design, KeyFormat, Port, Role};

use crate::ports;

pub(crate) const BENCH: &str = include_str!("templates/bench.v.j2");
pub(crate) const DATASHEET: &str = include_str!("templates/datasheet.md.j2");
pub(crate) const FUSESOC: &str = include_str!("templates/fusesoc.core.j2");
pub(crate) const INSTANCE: &str = include_str!("templates/instance.vh.j2");

pub(crate) struct Templates {
    environment: Environment<'static>,
    facts: Value,
}

impl Templates {
    pub(crate) fn new(design: &Design, ports: &[Port], folder: &str) -> Self {
        let mut environment = Environment::new();
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.set_trim_blocks(true);
        environment.set_keep_trailing_newline(true);
        environment.add_filter("left", |text: String, width: usize| format!("{text:<width$}"));
        environment.add_filter("right", |text: String, width: usize| format!("{text:>width$}"));
        let facts =
            merge_maps([context! { folder }, design_facts(design), port_facts(design, ports)]);
        Self { environment, facts }
    }

    pub(crate) fn fill(&self, template: &str) -> String {
        self.fill_with(template, context! {})
    }

    pub(crate) fn fill_with(&self, template: &str, own_facts: Value) -> String {
        let facts = merge_maps([own_facts, self.facts.clone()]);
        self.environment.render_str(template, facts).expect("the built-in templates are valid")
    }
}

fn design_facts(design: &Design) -> Value {
    let (scheme, security) = (design.scheme(), design.scheme().security());
    context! {
        name => design.name(),
        version => env!("CARGO_PKG_VERSION"),
        core => design.to_string(),
        scheme => scheme.to_string(),
        flags => design.flags(),
        latency => design.latency(),
        cycles_per_tag => design.cycles_per_tag(),
        key_beats => design.key_beat_count(),
        source_bits => scheme.code().source_bits(),
        tag_bits => scheme.tag_bits(),
        length => scheme.code().length(),
        is_verifier => design.role() == Role::Verifier,
        is_mask => design.key_format() == KeyFormat::Mask,
        is_subset => scheme.selection() == Selection::Subset,
        impersonation => security.impersonation.to_string(),
        substitution => security.substitution.to_string(),
        method => security.substitution.method(),
        weakness => scheme.weakness(),
    }
}

fn port_facts(design: &Design, ports: &[Port]) -> Value {
    let port = |Port { name, width, is_input, .. }: &Port| {
        let range = if *width > 1 { format!("[{}:0]", width - 1) } else { String::new() };
        context! { name, is_input, range }
    };
    let stream = |name: &&str| {
        let data = ports.iter().find(|port| port.name == format!("{name}_tdata"));
        context! { name, cargo => ports::cargo(name), width => data.map(|port| port.width) }
    };
    context! {
        ports => Value::from_iter(ports.iter().map(port)),
        key => stream(&ports::KEY),
        inputs => Value::from_iter(ports::inputs(design).iter().map(stream)),
        outputs => Value::from_iter(ports::outputs(design).iter().map(stream)),
    }
}
