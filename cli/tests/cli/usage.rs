//! What holds for every command.

use crate::runner::{Run, Sandbox, run};

#[test]
fn every_command_has_an_example_in_its_help() {
    let help = run("--help");
    let listing = help.ok().lines().skip_while(|line| *line != "Commands:").skip(1);
    let entries = listing.take_while(|line| !line.is_empty()).filter(|l| !l.starts_with("   "));
    let commands: Vec<&str> = entries.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"completions"), "{commands:?}");
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = run(&format!("{command} --help"));
        let examples = help.ok().split_once("\nExample").unwrap_or_default().1;
        assert!(examples.contains(&format!("rmauth {command}")), "{command} has no example");
    }
}

#[test]
fn each_summary_fits_one_line_of_a_narrow_terminal() {
    for command in ["--help", "device --help"] {
        let help = run(command);
        let listing = help.ok().lines().skip_while(|line| *line != "Commands:").skip(1);
        let entries: Vec<&str> = listing.take_while(|line| !line.is_empty()).collect();
        assert!(entries.len() > 5, "{entries:?}");
        for entry in entries {
            assert!(entry.chars().count() <= 80 && !entry.starts_with("   "), "{entry}");
        }
    }
}

#[test]
fn completions_cover_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = run(&format!("completions {shell}"));
        assert!(script.ok().contains("completions") && script.ok().contains("json"), "{shell}");
    }
    run("completions tcsh").fails(2, "bash");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(Sandbox::new().command("completions bash").stdout(writer));
    assert_eq!((run.ok(), run.stderr.as_str()), ("", ""));
}
