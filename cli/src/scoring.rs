//! How `sim` and `check` report an outcome: as text, JSON and JUnit XML.

use std::fmt;
use std::path::Path;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use rmauth_sim::Outcome;
use serde::Serialize;

use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::table::Facts;
use crate::{files, junit};

#[derive(Serialize)]
pub(crate) struct Score {
    pub(crate) passed: bool,
    #[serde(skip)]
    core: String,
    #[serde(skip)]
    scheme: String,
    /// Where the traffic came from.
    stimulus: String,
    #[serde(flatten)]
    pub(crate) outcome: Outcome,
    /// The command that shows the violation again.
    pub(crate) repeat: Option<String>,
    pub(crate) files: Vec<String>,
}

impl Score {
    pub(crate) fn new(
        core: String,
        scheme: impl fmt::Display,
        stimulus: String,
        outcome: Outcome,
    ) -> Self {
        let passed = outcome.violation.is_none();
        Self {
            passed,
            core,
            scheme: scheme.to_string(),
            stimulus,
            outcome,
            repeat: None,
            files: Vec::new(),
        }
    }

    /// Prints the score and writes the JUnit file. A violation becomes the command's failure.
    pub(crate) fn conclude(
        mut self,
        command: &str,
        junit: Option<&Path>,
        output: &Output,
    ) -> Result {
        if let Some(path) = junit
            && files::aside(junit::write(path, self.suite(command))).is_some()
        {
            self.files.push(path.display().to_string());
        }
        output.report(&self, &self)?;
        self.verdict()
    }

    pub(crate) fn verdict(&self) -> Result {
        self.complaint().map_or(Ok(()), |complaint| Err(Failure::check(complaint)))
    }

    fn complaint(&self) -> Option<String> {
        let repeat = self.repeat.as_ref().map(|command| format!("\nTo repeat it: {command}"));
        Some(format!("{}{}", self.outcome.violation.as_ref()?, repeat.unwrap_or_default()))
    }

    fn suite(&self, command: &str) -> TestSuite {
        let mut status = TestCaseStatus::success();
        if let Some((violation, complaint)) = self.outcome.violation.as_ref().zip(self.complaint())
        {
            status = TestCaseStatus::non_success(NonSuccessKind::Failure);
            status.set_message(&violation.problem).set_description(complaint);
        }
        let mut case = TestCase::new(&self.stimulus, status);
        case.set_classname(format!("{}; {}", self.core, self.scheme))
            .set_system_out(self.to_string());
        let mut suite = TestSuite::new(format!("rmauth {command}"));
        for (name, count) in self.outcome.counts.named() {
            suite.add_property((name.to_owned(), count.to_string()));
        }
        suite.add_test_case(case);
        suite
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.outcome.counts.cycles.to_string().len();
        let count =
            |(name, count): (&str, u64)| format!("{count:>digits$} {}", name.replace('_', " "));
        let result = match &self.outcome.violation {
            None => "PASS: every message matches the golden model".into(),
            Some(violation) => format!("FAIL: {}", violation.problem),
        };
        Facts::default()
            .row("Core", &self.core)
            .row("Scheme", &self.scheme)
            .row("Stimulus", &self.stimulus)
            .rows("Counts", self.outcome.counts.named().map(count))
            .rows("Wrote", &self.files)
            .row("Result", result)
            .fmt(f)
    }
}
