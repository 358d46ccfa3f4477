//! The file that `--junit` names. It tells of the latest run, however that ended.

use std::fs::{self, File};
use std::path::Path;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use crate::failure::{Failure, Result};
use crate::files;

const NAME: &str = "rmauth";

pub(crate) fn write(path: &Path, suite: TestSuite) -> Result {
    let xml = Report::new(NAME).add_test_suite(suite).to_string().map_err(Failure::input)?;
    Ok(files::write_all([(path, xml)])?)
}

/// Removes an earlier run's report before this run starts, so that not even a kill leaves it.
pub(crate) fn withdraw(path: &Path) {
    let opening = format!("<testsuites name=\"{NAME}\"");
    if String::from_utf8_lossy(&files::head(path)).contains(&opening) && !files::is_input(path) {
        // A read-only folder may hold a file that can still be emptied.
        let _ = fs::remove_file(files::resolve(path)).or_else(|_| File::create(path).map(drop));
    }
}

/// Records a run that could not be done, unless some other file is there.
pub(crate) fn write_error(path: &Path, failure: &Failure) {
    if files::head(path).is_empty() && !files::is_input(path) {
        let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
        status.set_message(failure.to_string());
        let mut suite = TestSuite::new(NAME);
        suite.add_test_case(TestCase::new("the run", status));
        // The failure has been told already, and matters more than this one.
        let _ = write(path, suite);
    }
}
