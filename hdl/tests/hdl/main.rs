//! Designs and their Verilog as text. The tests of `rmauth-sim` run that Verilog.

mod frames;

use rmauth_hdl::{Architecture, DesignSpec, KeyFormat, Role, presets};

fn preset(name: &str, change: impl FnOnce(&mut DesignSpec)) -> DesignSpec {
    let mut spec = DesignSpec::preset(name).unwrap();
    change(&mut spec);
    spec
}

fn verilog(spec: &DesignSpec) -> String {
    spec.build().unwrap().core().unwrap().verilog().replace(env!("CARGO_PKG_VERSION"), "VERSION")
}

#[test]
fn pipeline_tagger() {
    insta::assert_snapshot!(verilog(&preset("paper-m4", |_| {})));
}

#[test]
fn folded_direct_verifier() {
    insta::assert_snapshot!(verilog(&preset("paper-m4", |spec| {
        (spec.core.arch, spec.core.lanes) = (Some(Architecture::Direct), Some(1));
        spec.core.role = Some(Role::Verifier);
    })));
}

#[test]
fn every_preset_is_valid_and_deterministic() {
    for name in presets().map(|it| it.name) {
        let spec = preset(name, |_| {});
        assert_eq!(verilog(&spec), verilog(&spec.build().unwrap().spec()), "{name}");
    }
}

#[test]
fn the_strong_presets_are_as_strong_as_their_names() {
    for (source, tag) in [(64, 32), (64, 64), (128, 32), (128, 64)] {
        let design = preset(&format!("source{source}-tag{tag}"), |_| {}).build().unwrap();
        assert_eq!(design.scheme().code().source_bits(), source);
        assert_eq!(design.scheme().security().substitution.to_string(), format!("2^-{tag}"));
    }
}

#[test]
fn the_default_architecture_changes_above_m_12() {
    for (m, expected) in [(12, Architecture::Pipeline), (13, Architecture::Direct)] {
        let design = preset("paper-m4", |spec| spec.scheme.m = Some(m)).build().unwrap();
        assert_eq!(design.architecture(), expected);
    }
}

#[test]
fn impossible_cores_say_what_would_be_valid() {
    type Change = fn(&mut DesignSpec);
    let cases: [(&str, Change, &str); 7] = [
        ("demo", |it| it.core.lanes = Some(0), "use 1 to 16"),
        ("demo", |it| it.core.lanes = Some(17), "use 1 to 16"),
        ("demo", |it| it.core.name = Some("logic".into()), "is a Verilog keyword"),
        ("demo", |it| it.core.name = Some("a b".into()), "letters, digits"),
        ("source64-tag32", |it| it.core.arch = Some(Architecture::Pipeline), "use --arch direct"),
        ("source64-tag32", |it| it.core.codeword = Some(true), "needs --arch pipeline"),
        ("source64-tag32", |it| it.core.key_format = Some(KeyFormat::Mask), "m <= 12"),
    ];
    for (name, change, advice) in cases {
        let why = preset(name, change).build().unwrap_err().to_string();
        assert!(why.contains(advice), "{why}");
    }
}
