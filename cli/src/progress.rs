//! A progress bar on standard error, drawn only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A spinner until its total is known, then a bar. It is erased on drop.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub(crate) fn new(label: impl Into<String>) -> Self {
        let bar = ProgressBar::no_length()
            .with_style(style("{spinner} {msg} {elapsed}"))
            .with_message(label.into())
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(120));
        }
        Self(bar)
    }

    pub(crate) fn set(&self, done: u64, total: u64) {
        if self.0.length() != Some(total) {
            self.0.set_length(total);
            self.0.set_style(style("{msg} {wide_bar} {percent:>3}%, {eta} left"));
        }
        self.0.set_position(done);
    }

    pub(crate) fn relabel(&self, label: impl Into<String>) {
        self.0.set_message(label.into());
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
