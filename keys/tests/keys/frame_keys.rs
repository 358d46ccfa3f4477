use std::path::Path;

use rmauth_golden::FrameVerdict::{Authentic, Forged, Malformed, Replayed};
use rmauth_golden::{FrameScheme, FrameSpec, KeySource, Keying};
use rmauth_keys::{Frame, FrameKeyFile};

use super::*;

pub(super) fn frame_key(keying: Keying, path: &Path) -> NewKey {
    let l = if keying == Keying::Pads { 128 } else { 64 };
    NewKey::for_frames(&FrameScheme::new(keying, 4, l).unwrap(), 3, path)
}

fn link(keying: Keying) -> (TempDir, FrameKeyFile, FrameKeyFile) {
    let (folder, path) = scratch();
    let copy = path.with_extension("rx");
    frame_key(keying, &path).verifier_copy(&copy).write(&mut |_, _| ()).unwrap();
    (folder, FrameKeyFile::open(path).unwrap(), FrameKeyFile::open(copy).unwrap())
}

#[test]
fn frames_may_be_lost_but_not_reordered() {
    for keying in [Keying::Pads, Keying::Grain] {
        let (_folder, mut tagger, mut verifier) = link(keying);
        assert!(tagger.seal(&[&b"a"[..], b"longer"]).is_err() && tagger.seal(&[b""]).is_err());
        let sent = tagger.seal(&[b"a", b"b", b"c"]).unwrap();
        let far = [&[0xff; 8], &sent[2][8..]].concat();
        let arrived = [&far, &sent[1], &sent[0], &sent[1], &sent[2][..9].to_vec()];
        let verdicts = verifier.verify(&arrived).unwrap();
        assert_eq!(verdicts, [Forged, Authentic, Replayed, Replayed, Malformed]);
        assert_eq!(verifier.status().unwrap().accepts_from, Some(2));
        assert_eq!(verifier.verify(&sent).unwrap(), [Replayed, Replayed, Authentic]);
        assert!(matches!(verifier.seal(&[b"a"]), Err(Error::VerifyOnly(_))));
        let more = tagger.seal(&[b"d"]);
        assert_eq!(matches!(more, Err(Error::OutOfPads { .. })), keying == Keying::Pads);
    }
}

#[test]
fn a_plain_copy_stops_sealing_once_it_accepts_anothers_frame_and_its_numbers_never_wrap() {
    let (folder, mut file, _) = link(Keying::Grain);
    let own = file.seal(&[b"a"]).unwrap();
    assert_eq!(file.verify(&own).unwrap(), [Authentic]);
    assert!(!file.status().unwrap().verify_only);
    let last = [file.key().seal(u64::MAX, 0, b"z").unwrap()];
    assert_eq!(file.verify(&last).unwrap(), [Authentic]);
    assert_eq!(file.verify(&[&last[0], &own[0]]).unwrap(), [Replayed; 2]);
    assert!(file.status().unwrap().verify_only);
    let export = file.export().key_beats(folder.path().join("key.hex")).write(&mut |_, _| ());
    assert!(matches!(export, Err(Error::OutOfNumbers(_))));
}

#[test]
fn a_file_has_version_3_only_if_it_needs_it() {
    use KeySource::{Ascon, Grain, Pads};
    for (source, ethernet, version) in
        [(Pads, false, 2), (Grain, false, 2), (Ascon, false, 3), (Pads, true, 3), (Ascon, true, 3)]
    {
        let (mut spec, (_folder, path)) = (FrameSpec::from(source), scratch());
        spec.ethernet = Some(ethernet);
        let scheme = spec.build().unwrap();
        NewKey::for_frames(&scheme, 3, &path).write(&mut |_, _| ()).unwrap();
        assert_eq!(std::fs::read(&path).unwrap()[15], version);
        let mut file = FrameKeyFile::open(path).unwrap();
        assert_eq!((file.scheme(), file.pads()), (&scheme, (source == Pads).then_some(3)));
        let sent = file.seal(&[b"a", b"b"]).unwrap();
        assert_eq!(file.verify(&[&sent[1], &sent[0]]).unwrap(), [Authentic, Replayed]);
    }
}

#[test]
fn a_file_skips_up_and_never_down() {
    let (_folder, mut tagger, mut verifier) = link(Keying::Grain);
    let early = tagger.seal(&[b"a"]).unwrap().remove(0);
    for file in [&mut tagger, &mut verifier] {
        assert_eq!(file.skip_to(1 << 32).unwrap(), file.skip_to(1 << 32).unwrap());
        assert!(matches!(file.skip_to((1 << 32) - 1), Err(Error::MovesDown { .. })));
    }
    let late = tagger.seal(&[b"b"]).unwrap().remove(0);
    assert_eq!(tagger.scheme().split(&late).unwrap().number, 1 << 32);
    assert_eq!(verifier.verify(&[early, late]).unwrap(), [Replayed, Authentic]);
    assert!(matches!(verifier.seal(&[b"c"]), Err(Error::VerifyOnly(_))));

    let (_folder, mut three_pads, _) = link(Keying::Pads);
    assert!(matches!(three_pads.skip_to(3), Err(Error::PastLastPad { last: 2, .. })));
    assert_eq!(three_pads.skip_to(2).unwrap().next_number, Some(2));
}

/// Each has sealed two frames and accepted the first.
const FIXTURES: [(&[u8], &str); 4] = [
    (include_bytes!("../fixtures/version-2-pads.key"), "0200000000000000616263c36a50cc"),
    (include_bytes!("../fixtures/version-2-grain.key"), "0200000000000000616263de86249842081cf9"),
    (include_bytes!("../fixtures/version-3-ascon.key"), "0200000000000000616263ef97105fb4e48226"),
    (
        include_bytes!("../fixtures/version-3-ethernet.key"),
        "61626300000000000000000088b5520102000000000000000000000000000000000000000000\
         0000000000000000000000000000000000000000000000000000000000000000000099633c99",
    ),
];

fn seal_next(bytes: &[u8]) -> Result<(String, Option<u64>), Error> {
    let (_folder, path) = scratch();
    std::fs::write(&path, bytes).unwrap();
    let mut file = FrameKeyFile::open(&path)?;
    let sealed = Frame::from(file.seal(&[b"abc"])?.remove(0));
    Ok((sealed.to_string(), file.status()?.accepts_from))
}

#[test]
fn versions_2_and_3_open_and_damage_is_refused_or_harmless() {
    for (bytes, sealed) in FIXTURES {
        assert_eq!(seal_next(bytes).unwrap(), (sealed.into(), Some(1)));
        for place in 0..bytes.len() {
            assert!(seal_next(&bytes[..place]).is_err());
            let mut damaged = bytes.to_vec();
            damaged[place] ^= 3;
            assert!(seal_next(&damaged).ok().is_none_or(|next| next == (sealed.into(), Some(1))));
        }
    }
}
