use std::collections::HashSet;
use std::fs;

use Verdict::{Authentic, Forged, NoSuchPad, Replayed};
use rmauth_golden::parse_matrix;

use super::*;

/// A tagger's file and a plain copy of it.
fn two_ends(pads: u64) -> (TempDir, KeyFile, KeyFile) {
    let (folder, path) = scratch();
    NewKey::new(&scheme(), pads, &path).write(&mut |_, _| ()).unwrap();
    let copy = folder.path().join("copy");
    fs::copy(&path, &copy).unwrap();
    (folder, KeyFile::open(path).unwrap(), KeyFile::open(copy).unwrap())
}

#[test]
fn lost_and_reordered_messages_pass_but_replays_do_not() {
    let (_folder, mut tagger, mut verifier) = two_ends(5);
    let sent = tagger.tag(&sources(4)).unwrap();
    let arrived = [3, 1, 3].map(|i| sent[i].clone());
    assert_eq!(verifier.verify(&arrived).unwrap(), [Authentic, Authentic, Replayed]);
    assert_eq!(verifier.verify(&sent).unwrap(), [Authentic, Replayed, Authentic, Replayed]);
}

#[test]
fn a_forgery_does_not_burn_the_honest_pad() {
    let (_folder, mut tagger, mut verifier) = two_ends(5);
    let honest = tagger.tag(&sources(1)).unwrap().remove(0);
    let arrived = [
        Message { source: sources(2).remove(1), ..honest.clone() },
        Message { index: 4, ..honest.clone() },
        Message { index: 5, ..honest.clone() },
        Message { index: u64::MAX, ..honest.clone() },
    ];
    assert_eq!(verifier.verify(&arrived).unwrap(), [Forged, Forged, NoSuchPad, NoSuchPad]);
    assert_eq!(verifier.verify(&[honest]).unwrap(), [Authentic]);
}

#[test]
fn a_copy_that_has_received_refuses_to_tag() {
    let (_folder, mut tagger, mut verifier) = two_ends(5);
    let sent = tagger.tag(&sources(1)).unwrap();
    verifier.verify(&sent).unwrap();
    assert!(matches!(verifier.tag(&sources(1)), Err(Error::VerifyOnly(_))));
    // Checking its own message does not make the tagger a verifier.
    assert_eq!(tagger.verify(&sent).unwrap(), [Authentic]);
    assert_eq!(tagger.pads_left().unwrap(), Some(4));
}

#[test]
fn a_refused_request_spends_no_pad() {
    let (_folder, mut tagger, _) = two_ends(3);
    assert!(matches!(tagger.tag(&sources(4)), Err(Error::OutOfPads { needed: 4, left: 3, .. })));
    assert!(tagger.tag(&[Bits::zeros(8)]).is_err());
    assert_eq!(tagger.tag(&sources(3)).unwrap()[2].index, 2);
    assert!(matches!(tagger.reserve(1), Err(Error::OutOfPads { left: 0, .. })));
}

#[test]
fn an_outside_judge_that_fails_accepts_nothing() {
    let (_folder, mut tagger, mut verifier) = two_ends(3);
    let sent = tagger.tag(&sources(2)).unwrap();
    let judged = verifier.verify_with(&sent, |message, _| match message.index {
        0 => Ok(true),
        _ => Err(Box::<dyn std::error::Error>::from("the board is gone")),
    });
    assert!(judged.is_err());
    assert_eq!(verifier.verify(&sent).unwrap(), [Authentic; 2]);
}

#[test]
fn pads_are_distinct_balanced_and_hidden() {
    let (_folder, mut tagger, _) = two_ends(10_000);
    let pads = tagger.reserve(10_000).unwrap();
    assert_eq!(pads.iter().map(|pad| pad.bits()).collect::<HashSet<_>>().len(), 10_000);
    for bit in 0..67 {
        // Eight standard deviations.
        assert!((4600..5400).contains(&pads.iter().filter(|pad| pad.bits().bit(bit)).count()));
    }
    assert_eq!(format!("{:?}", pads[7]), "Pad { index: 7, .. }");
}

#[test]
fn exports_hold_the_same_secrets_and_only_the_owner_reads_them() {
    let (folder, path) = scratch();
    let code = Code::from_rows(parse_matrix("110100;011010").unwrap()).unwrap();
    let scheme = Scheme::new(code, 2, Selection::Subset).unwrap();
    let [copy, beats, mask, pads] = ["a", "b", "c", "d"].map(|name| folder.path().join(name));
    let files = NewKey::new(&scheme, 9, &path).verifier_copy(&copy).position_beats(&beats);
    files.mask_beats(&mask).pad_beats(&pads).write(&mut |_, _| ()).unwrap();

    let mut file = KeyFile::open(&path).unwrap();
    assert_eq!(file.scheme(), &scheme);
    let text = |path| fs::read_to_string(path).unwrap();
    let line = |bits: &Bits| format!("{bits:x}\n");
    assert_eq!(text(&beats), file.key().positions().iter().map(line).collect::<String>());
    assert_eq!(text(&mask).replace('\n', ""), format!("{:b}", file.key().mask().unwrap()));
    let reserved = file.reserve(9).unwrap();
    assert_eq!(text(&pads), reserved.iter().map(|pad| line(pad.bits())).collect::<String>());
    assert_eq!(KeyFile::open(&copy).unwrap().pads_left().unwrap(), None);
    #[cfg(unix)]
    for path in [&path, &copy, &beats, &mask, &pads] {
        use std::os::unix::fs::MetadataExt;
        assert_eq!(path.metadata().unwrap().mode() & 0o777, 0o600);
    }
}

#[test]
fn a_failed_keygen_overwrites_nothing_and_leaves_nothing() {
    let (folder, path) = scratch();
    let taken = folder.path().join("taken");
    let new = || NewKey::new(&scheme(), 9, &path);
    // The name is taken while the pads are being written.
    let raced = new().pad_beats(&taken).write(&mut |_, _| fs::write(&taken, "mine").unwrap());
    assert!(matches!(raced, Err(Error::Exists(_))));
    assert!(matches!(new().verifier_copy(&taken).write(&mut |_, _| ()), Err(Error::Exists(_))));
    assert!(matches!(new().verifier_copy(&path).write(&mut |_, _| ()), Err(Error::NamedTwice(_))));
    assert!(new().mask_beats(folder.path().join("mask")).write(&mut |_, _| ()).is_err());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(&taken).unwrap(), "mine");
}
