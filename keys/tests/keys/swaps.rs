//! An open key file that is moved, replaced or put back serves nothing more.

use std::fs;
use std::path::Path;

use rmauth_golden::Keying;
use rmauth_keys::FrameKeyFile;

use super::frame_keys::frame_key;
use super::*;

/// Each takes the file in use, an earlier copy of it, and another key.
const SWAPS: [fn(&Path, &Path, &Path); 6] = [
    |used, _, _| fs::remove_file(used).unwrap(),
    |used, _, other| fs::rename(used, other).unwrap(),
    |used, earlier, _| fs::rename(earlier, used).unwrap(),
    |used, earlier, _| fs::write(used, fs::read(earlier).unwrap()).unwrap(),
    |used, _, other| fs::write(used, fs::read(other).unwrap()).unwrap(),
    |used, _, _| fs::write(used, "").unwrap(),
];

/// `start` opens a file and gives a step, which must work once and fail after each swap.
fn check<Step: FnMut(usize) -> Result<(), Error>>(
    make: impl Fn(&Path),
    start: impl Fn(&Path) -> Step,
) {
    for (index, swap) in SWAPS.iter().enumerate() {
        let (_folder, used) = scratch();
        let [earlier, other] = ["earlier", "other"].map(|name| used.with_extension(name));
        make(&used);
        make(&other);
        fs::copy(&used, &earlier).unwrap();
        let mut step = start(&used);
        step(0).unwrap();
        swap(&used, &earlier, &other);
        let before = fs::read(&used).ok();
        assert!(matches!(step(1), Err(Error::Changed { .. })), "swap {index}");
        assert_eq!(fs::read(&used).ok(), before);
    }
}

#[test]
fn a_word_key_notices() {
    let make =
        |path: &Path| NewKey::new(&scheme(), 9, path).verify_only().write(&mut |_, _| ()).unwrap();
    check(make, |path| {
        let mut file = KeyFile::open(path).unwrap();
        move |index| {
            let [source, tag] = sources(2).try_into().unwrap();
            let message = Message { index: index as u64, source, tag };
            file.verify_with(&[message], |_, _| Ok(true)).map(drop)
        }
    });
    let make = |path: &Path| NewKey::new(&scheme(), 9, path).write(&mut |_, _| ()).unwrap();
    check(make, |path| {
        let mut file = KeyFile::open(path).unwrap();
        move |_| file.tag(&sources(1)).map(drop)
    });
}

#[test]
fn a_frame_key_notices() {
    let make = |path: &Path| frame_key(Keying::Grain, path).write(&mut |_, _| ()).unwrap();
    check(make, |path| {
        let mut file = FrameKeyFile::open(path).unwrap();
        move |_| file.seal(&[b"a"]).map(drop)
    });
    let make =
        |path: &Path| frame_key(Keying::Grain, path).verify_only().write(&mut |_, _| ()).unwrap();
    check(make, |path| {
        let mut file = FrameKeyFile::open(path).unwrap();
        move |number| file.verify(&[file.key().seal(number as u64, 0, b"a")?]).map(drop)
    });
}
