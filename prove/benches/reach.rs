//! Prints the figures of docs/proofs.md: `cargo bench -p rmauth-prove [-- WORD...]`.
//!
//! Words keep the cases whose name holds all of them. Each case runs in a process of its own, whose
//! CPU time and peak memory come from Linux's /proc. It fails if a proof does, or misses its budget.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use rmauth_hdl::{AnyDesign, AnySpec, DesignSpec, KeyFormat, Role, frame_presets, presets};
use rmauth_prove::{Options, prove_any};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Three minutes on one core is within three minutes on two.
const MAX_SECONDS: f64 = 180.0;
const MAX_MEGABYTES: f64 = 2000.0;
const CHILD: &str = "--one";

fn cases() -> Result<Vec<(String, AnyDesign)>> {
    let mut cases = Vec::new();
    for (role_name, role) in [("tagger", Role::Tagger), ("verifier", Role::Verifier)] {
        let mut mask = DesignSpec::preset("demo")?;
        mask.core.key_format = Some(KeyFormat::Mask);
        let named = presets().map(|it| Ok((it.name, DesignSpec::preset(it.name)?)));
        for case in named.chain([Result::Ok(("demo-mask", mask))]) {
            let (name, mut spec) = case?;
            for (lanes_name, lanes) in [("all-lanes", None), ("one-lane", Some(1))] {
                (spec.core.role, spec.core.lanes) = (Some(role), lanes);
                cases.push((format!("{name} {role_name} {lanes_name}"), spec.build()?.into()));
            }
        }
        for (name, _) in frame_presets() {
            let AnySpec::Frame(mut spec) = AnySpec::preset(name)? else { continue };
            spec.core.role = Some(role);
            cases.push((format!("{name} {role_name}"), spec.build()?.into()));
            // Only a verifier without Ethernet can be cut through.
            spec.core.cut_through = Some(true);
            cases.extend(spec.build().map(|it| (format!("{name} cut-through"), it.into())));
        }
    }
    Ok(cases)
}

fn measure(name: &str, design: &AnyDesign) -> Result<()> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("reach").join(name.replace(' ', "-"));
    let mut options = Options::default();
    // The limit is in wall time, which a busy machine stretches.
    options.timeout *= 5;
    let report = prove_any(design, &options, &folder, &|_| ())?;

    let stat = fs::read_to_string("/proc/self/stat")?;
    // In user and kernel mode, for this process and the tools that it ran, in hundredths.
    let times = stat.rsplit(')').next().unwrap_or_default().split_whitespace().skip(11).take(4);
    let seconds = times.map(str::parse::<f64>).sum::<std::result::Result<f64, _>>()? / 100.0;
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    let megabytes = peak.trim_end_matches("kB").trim().parse::<f64>()? / 1000.0;

    let partial = report.partial.iter().map(|it| format!(", {} {}", it.property, it.extent));
    println!("{name:40} {seconds:6.1} s {megabytes:5.0} MB{}", partial.collect::<String>());
    match report.passed() {
        false => Err(format!("{report:?}").into()),
        true if seconds > MAX_SECONDS || megabytes > MAX_MEGABYTES => Err("over budget".into()),
        true => Ok(()),
    }
}

fn main() -> Result<()> {
    let words: Vec<String> = env::args().skip(1).filter(|word| word != "--bench").collect();
    let mut cases = cases()?;
    if let Some((name, design)) = cases.iter().find(|(name, _)| words == [CHILD, name]) {
        return measure(name, design);
    }
    cases.retain(|(name, _)| words.iter().all(|word| name.contains(word)));
    cases.first().ok_or("no case has all those words")?;
    let mut failures = 0;
    for (name, _) in cases {
        let child = Command::new(env::current_exe()?).args([CHILD, &name]).status()?;
        failures += usize::from(!child.success());
    }
    if failures == 0 { Ok(()) } else { Err(format!("{failures} cases failed").into()) }
}
