//! The kit's text templates. Each kind of core fills in the blocks of those named `common`.

use minijinja::value::merge_maps;
use minijinja::{Environment, UndefinedBehavior, Value, context};

/// Templates, each as its name and its text.
pub(crate) type Sources = &'static [(&'static str, &'static str)];

/// The [`Sources`] of these names, from the folder `templates` beside the calling file.
macro_rules! sources {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("templates/", $name, ".j2")))),*]
    };
}

pub(crate) use sources;

const SHARED: Sources =
    sources!["common.h", "common.md", "common.v", "fusesoc.core", "instance.vh"];
const VALID: &str = "the built-in templates are valid";

pub(crate) struct Templates {
    environment: Environment<'static>,
    facts: Value,
}

impl Templates {
    pub(crate) fn new(own: Sources, name: &str, facts: Value) -> Self {
        let mut environment = Environment::new();
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.set_trim_blocks(true);
        environment.set_keep_trailing_newline(true);
        environment.add_filter("left", |text: String, width: usize| format!("{text:<width$}"));
        environment.add_filter("right", |text: String, width: usize| format!("{text:>width$}"));
        for (name, text) in SHARED.iter().chain(own) {
            environment.add_template(name, text).expect(VALID);
        }
        let version = env!("CARGO_PKG_VERSION");
        let names = context! { name, NAME => name.to_ascii_uppercase(), version };
        Self { environment, facts: merge_maps([names, facts]) }
    }

    pub(crate) fn fill(&self, name: &str) -> String {
        self.environment.get_template(name).and_then(|it| it.render(&self.facts)).expect(VALID)
    }
}
