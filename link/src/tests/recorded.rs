//! Each version of the protocol as it was first spoken, against today's host and today's board.
//!
//! A recording is of `rmauth device` and `rmauth emulate`, with the key file of its name. A host
//! that sends other bytes gets no reply from it.

use std::fs;
use std::path::{Path, PathBuf};

use rmauth_golden::FrameVerdict;
use rmauth_hdl::AnyDesign;
use rmauth_keys::{FrameKeyFile, KeyFile, Verdict};
use tempfile::TempDir;

use super::*;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

fn copy_of(name: &str, folder: &TempDir, role: Role) -> PathBuf {
    let copy = folder.path().join(role.to_string());
    fs::write(&copy, fs::read(fixture(name)).unwrap()).unwrap();
    copy
}

/// Checks that a board of `design` still replies as recorded, and gives the recorded board.
fn recorded(name: &str, design: AnyDesign) -> impl FnMut(&[u8]) -> Vec<u8> + use<> {
    let text = fs::read_to_string(fixture(&format!("{name}-{}.txt", design.role()))).unwrap();
    let bytes = |line: &str| -> Vec<u8> {
        line.split_whitespace().skip(1).map(|it| u8::from_str_radix(it, 16).unwrap()).collect()
    };
    let lines: Vec<_> = text.lines().map(bytes).collect();
    let mut board = VirtualBoard::new(&design, &FASTEST).unwrap();
    lines.chunks(2).for_each(|pair| assert_eq!(board.exchange(&pair[0]), pair[1]));
    move |sent| lines.chunks(2).find(|pair| pair[0] == sent).map_or(vec![], |pair| pair[1].clone())
}

#[test]
fn version_1_is_still_spoken() {
    let folder = tempfile::tempdir().unwrap();
    let [(mut tagger, mut tx), (mut verifier, mut rx)] =
        [Role::Tagger, Role::Verifier].map(|role| {
            let design = design("demo", changed(CoreSpec::default(), |it| it.role = Some(role)));
            let opened = AnyDevice::greet(channel(recorded("protocol-1", design.into())));
            let Ok(AnyDevice::Word(device)) = opened else { panic!("no word board was found") };
            (device, KeyFile::open(copy_of("protocol-1.key", &folder, role)).unwrap())
        });
    let mut messages = [0x2a, 0xc0db]
        .map(|source| tagger.tag(&mut tx, &Bits::from_u64(source, 21).unwrap()).unwrap());
    messages[1].source = messages[0].source.clone();
    let verdicts = messages.map(|message| verifier.verify(&mut rx, &message).unwrap());
    assert_eq!(verdicts, [Verdict::Authentic, Verdict::Forged]);
}

#[test]
fn version_2_is_still_spoken() {
    check_frame_recording("protocol-2", KeySource::Pads);
}

#[test]
fn version_3_is_still_spoken() {
    check_frame_recording("protocol-3", KeySource::Ascon);
}

fn check_frame_recording(name: &str, source: KeySource) {
    let folder = tempfile::tempdir().unwrap();
    let [(mut tagger, mut tx), (mut verifier, mut rx)] =
        [Role::Tagger, Role::Verifier].map(|role| {
            let device = frame_device(recorded(name, frame_design(source, 64, 8, role).into()));
            (device, FrameKeyFile::open(copy_of(&format!("{name}.key"), &folder, role)).unwrap())
        });
    let [first, mut second] =
        [&b"\x2a"[..], b"\xc0\xdb"].map(|it| tagger.seal(&mut tx, it).unwrap());
    second[8] = 0;
    let frames: [&[u8]; 4] = [&first, &first, &second, &first[..16]];
    let verdicts = frames.map(|frame| verifier.verify(&mut rx, frame).unwrap());
    assert_eq!(verdicts.map(FrameVerdict::name), ["authentic", "replayed", "forged", "malformed"]);
}
