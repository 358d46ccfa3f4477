//! The bridge wraps every kind of core.

use rmauth_fpga::Tool;
use rmauth_golden::{SchemeSpec, Selection};
use rmauth_hdl::{AnyDesign, Architecture, Bridge, FrameIdentity, Identity, KeyFormat, Polarity};

use super::*;
use crate::Error;

const ROWS: [&str; 3] = ["1110100", "0111010", "0011101"];

fn matrix(rows: [&str; 3], core: CoreSpec) -> Design {
    let mut scheme = SchemeSpec::default();
    (scheme.generator, scheme.tag_bits) = (Some(rows.map(String::from).to_vec()), Some(3));
    DesignSpec { scheme, core }.build().unwrap()
}

fn independent(m: usize, source_bits: usize, tag_bits: usize, core: CoreSpec) -> Design {
    let mut scheme = SchemeSpec::default();
    [scheme.m, scheme.r, scheme.source_bits, scheme.tag_bits] =
        [m, 1, source_bits, tag_bits].map(Some);
    scheme.selection = Some(Selection::Independent);
    DesignSpec { scheme, core }.build().unwrap()
}

fn spread() -> Vec<Design> {
    let of_role = |role| {
        let core = changed(CoreSpec::default(), |it| it.role = Some(role));
        let mask = changed(core.clone(), |it| it.key_format = Some(KeyFormat::Mask));
        let direct = |lanes, core: &CoreSpec| {
            changed(core.clone(), |it| {
                (it.arch, it.lanes) = (Some(Architecture::Direct), Some(lanes))
            })
        };
        [
            design("paper-toy", core.clone()),
            design("demo", changed(mask.clone(), |it| it.codeword = Some(true))),
            design("demo", direct(5, &mask)),
            design("source64-tag32", direct(1, &core)),
            // A key beat longer than a message, and a tag longer than the identity.
            independent(40, 2, 3, core.clone()),
            independent(3, 3, 130, direct(2, &core)),
            matrix(ROWS, mask.clone()),
            matrix(ROWS, direct(1, &core)),
        ]
    };
    [Role::Tagger, Role::Verifier].into_iter().flat_map(of_role).collect()
}

fn frame_spread() -> Vec<FrameDesign> {
    let cut_through = |design: FrameDesign| {
        let mut spec = design.spec();
        spec.core.cut_through = Some(true);
        spec.build().unwrap()
    };
    vec![
        frame_design(KeySource::Pads, 8, 64, Role::Tagger),
        frame_design(KeySource::Pads, 128, 8, Role::Tagger),
        frame_design(KeySource::Pads, 24, 32, Role::Verifier),
        cut_through(frame_design(KeySource::Pads, 16, 16, Role::Verifier)),
        frame_design(KeySource::Grain, 64, 16, Role::Tagger),
        frame_design(KeySource::Grain, 64, 8, Role::Verifier),
        frame_design(KeySource::Ascon, 64, 8, Role::Tagger),
        frame_design(KeySource::Ascon, 64, 64, Role::Verifier),
    ]
}

#[test]
fn every_kind_of_frame_core_passes_the_self_test_at_the_first_attempt() {
    for design in frame_spread() {
        let (mut board, mut keys) = (board(&design), 0);
        let mut device = frame_device(move |bytes| {
            keys += usize::from(bytes[1] == b'K');
            assert!(keys <= 2, "the core lost its count");
            board.exchange(bytes)
        });
        assert_eq!(*device.identity(), FrameIdentity::of(&design));
        let outcome = device.self_test(32, 1, &mut |_, _| ());
        assert!(outcome.is_ok(), "{}: {outcome:?}", design.flags());
        assert_eq!(device.resent(), 0, "{}", design.flags());
    }
}

#[test]
fn an_identity_names_every_key_source() {
    for &source in KeySource::ALL {
        let identity = FrameIdentity::of(&frame_design(source, 64, 16, Role::Verifier));
        assert_eq!(FrameIdentity::from_bytes(&identity.to_bytes()), Some(identity));
    }
    for [version, flags] in [[2, 8], [3, 0], [3, 10], [2, 16], [4, 0]] {
        assert_eq!(FrameIdentity::from_bytes(&[version, flags, 19, 0, 64, 8]), None);
    }
}

#[test]
fn ethernet_and_registers_are_refused() {
    let plain = frame_spread()[0].spec();
    let [mut ethernet, mut registers] = [plain.clone(), plain];
    (ethernet.scheme.ethernet, ethernet.scheme.max_bytes) = (Some(true), None);
    registers.core.registers = Some(true);
    for (spec, flag) in [(ethernet, "--ethernet"), (registers, "--registers")] {
        let refusal = spec.build().unwrap().board(&FASTEST).err().unwrap().to_string();
        assert!(refusal.contains(&format!("does not serve a core with {flag}")), "{refusal}");
    }
}

fn connected(design: &Design) -> Device {
    let mut board = board(design);
    device(move |bytes| board.exchange(bytes)).unwrap()
}

#[test]
fn every_kind_of_core_passes_the_self_test_at_the_first_attempt() {
    for design in spread() {
        let mut device = connected(&design);
        assert_eq!(*device.identity(), Identity::of(&design));
        let outcome = device.self_test(design.scheme(), 8, 1, &mut |_, _| ());
        assert!(outcome.is_ok(), "{}: {outcome:?}", design.flags());
        assert_eq!(device.resent(), 0, "{}", design.flags());
    }
}

#[test]
fn every_board_design_is_clean_under_verilator() {
    let (verilator, folder) = (Tool::find("verilator").unwrap(), tempfile::tempdir().unwrap());
    let mut full = Bridge::new(25_000_000, 115_200);
    (full.led_ready, full.led_error) = (Some(Polarity::ActiveLow), Some(Polarity::ActiveHigh));
    full.flash_cs = true;
    let words = spread().into_iter().map(AnyDesign::from);
    let designs = words.chain(frame_spread().into_iter().map(AnyDesign::from));
    for (design, bridge) in designs.zip([FASTEST, full, full].iter().cycle()) {
        let verilog = design.board(bridge).unwrap().verilog();
        std::fs::write(folder.path().join("board.v"), verilog).unwrap();
        let arguments = ["--lint-only", "-Wall", "-Wno-DECLFILENAME", "board.v"];
        let outcome = verilator.run(arguments, folder.path(), "lint.log", None);
        let log = std::fs::read_to_string(folder.path().join("lint.log")).unwrap();
        assert!(outcome.is_ok(), "{}: {log}", design.flags());
    }
}

#[test]
fn a_key_for_a_matrix_that_differs_in_one_row_is_refused() {
    let mut device = connected(&matrix(ROWS, CoreSpec::default()));
    let other = matrix([ROWS[0], ROWS[1], "1101001"], CoreSpec::default());
    let refusal = device.load_key(&random_key(&other, &mut Rng::with_seed(1)));
    assert!(matches!(refusal, Err(Error::OtherDesign { .. })), "{refusal:?}");
}

#[test]
fn a_board_that_misreports_its_code_fails_the_self_test() {
    let claimed = matrix([ROWS[1], ROWS[0], ROWS[2]], CoreSpec::default());
    let identity = [b"?\x01\x01".to_vec(), Identity::of(&claimed).to_bytes()].concat();
    let mut board = board(&matrix(ROWS, CoreSpec::default()));
    let mut device = device(move |bytes| match bytes[1] {
        b'?' => crate::packet::encode(&identity).to_vec(),
        _ => board.exchange(bytes),
    })
    .unwrap();
    let error = device.self_test(claimed.scheme(), 16, 1, &mut |_, _| ()).unwrap_err();
    assert!(error.to_string().contains("golden model on message"), "{error}");
}
