use std::time::Duration;

use rmauth_fpga::{Tool, ToolError};

fn shell(script: &str, timeout: Option<Duration>) -> (Result<String, ToolError>, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("input"), "here\n").unwrap();
    let result = Tool::find("sh").unwrap().run(["-c", script], folder.path(), "sh.log", timeout);
    (result, std::fs::read_to_string(folder.path().join("sh.log")).unwrap())
}

#[test]
fn a_tool_runs_in_the_folder_and_both_streams_are_logged() {
    let (output, log) = shell("cat input; echo there >&2", Some(Duration::from_secs(600)));
    assert_eq!(output.unwrap(), "here\nthere\n");
    assert_eq!(log, "here\nthere\n");
}

#[test]
fn a_failure_quotes_the_error_and_names_the_log() {
    let (result, _) = shell("echo 'top.v:3: ERROR: no such wire'; echo bye; exit 1", None);
    let message = result.unwrap_err().to_string();
    assert!(message.starts_with("sh failed: no such wire (see "), "{message}");
    assert!(message.ends_with("sh.log)"), "{message}");
}

#[test]
fn a_tool_that_hangs_is_stopped() {
    let (result, _) = shell("exec sleep 600", Some(Duration::from_millis(50)));
    assert!(matches!(result, Err(ToolError::TimedOut { .. })), "{result:?}");
}

#[test]
fn a_missing_tool_names_its_variable() {
    let message = Tool::find("nextpnr-none").unwrap_err().to_string();
    assert_eq!(message, "nextpnr-none is not on PATH: install it, or set NEXTPNR_NONE to its path");
}

#[test]
fn the_version_of_yosys_is_one_line() {
    let version = Tool::find("yosys").unwrap().version().unwrap();
    assert!(version.starts_with("Yosys ") && !version.contains('\n'), "{version}");
}
