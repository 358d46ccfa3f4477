//! The actions on a board with a frame core.

use std::path::Path;

use rmauth_hdl::{AnySpec, FrameDesignSpec, FrameIdentity, Role};
use rmauth_keys::{AnyKeyFile, FrameKeyFile};
use rmauth_link::{Error, FrameDevice};
use serde_json::json;

use super::{Action, report_passed};
use crate::args::{SOURCE_IS_FOR_WORDS, SchemeArgs, check_kind, open_any_key_file};
use crate::failure::Result;
use crate::frames;
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::table::Facts;

pub(super) fn run(action: Action, device: &mut FrameDevice, output: &Output) -> Result {
    let scheme = device.identity().scheme().clone();
    match action {
        Action::Info => info(device.identity(), output),
        Action::SelfTest { messages, seed, scheme: flags } => {
            check_flags(device, &flags)?;
            let progress = Progress::new("testing");
            device
                .self_test(messages as usize, seed, &mut |done, total| progress.set(done, total))?;
            drop(progress);
            report_passed(output, messages, "frame", seed)
        }
        Action::LoadKey(path) => {
            let first = device.load_key(&mut open(device, &path.key)?)?;
            let risk = match device.identity().role() {
                Role::Tagger => "if both seal frames a number is used twice, which allows forgery",
                Role::Verifier => "the file will still accept a frame that the board has accepted",
            };
            output::warn(format_args!(
                "{} does not learn of frames that another program sends to the board: {risk}",
                path.key.display()
            ));
            let text = format!("the key is loaded, with the first number {first}");
            output.report(text, &json!({ "loaded": true, "first_number": first }))
        }
        Action::Tag { key, source, input, out } => {
            device.require(Role::Tagger)?;
            let mut file = open(device, &key.key)?;
            check_kind(&source, SOURCE_IS_FOR_WORDS)?;
            // A line that cannot carry the key is found before a number is spent.
            device.load_key(&mut file)?;
            let input = input.as_deref().into();
            frames::tag_all(&mut file, input, out.as_deref(), output, |file, payloads| {
                Ok(vec![device.seal(file, payloads[0].as_ref())?])
            })
        }
        Action::Verify { key, messages, out } => {
            device.require(Role::Verifier)?;
            let mut file = open(device, &key.key)?;
            frames::verify_all(&scheme, messages.frames()?, out.as_deref(), output, |frames| {
                Ok(vec![device.verify(&mut file, frames[0].as_ref())?])
            })
        }
    }
}

fn open(device: &FrameDevice, path: &Path) -> Result<FrameKeyFile> {
    let board = device.identity().scheme();
    match open_any_key_file(path, &SchemeArgs::default())? {
        AnyKeyFile::Frame(file) => Ok(device.require_scheme(file.scheme()).map(|()| file)?),
        AnyKeyFile::Word(file) => Err(Error::other_design(board, file.scheme()).into()),
    }
}

/// A frame board needs no flags, but any that are given must describe it.
fn check_flags(device: &FrameDevice, flags: &SchemeArgs) -> Result {
    if *flags == SchemeArgs::default() {
        return Ok(());
    }
    let board = device.identity().scheme();
    let AnySpec::Frame(stated) =
        flags.over(flags.base_or(AnySpec::Frame(FrameDesignSpec::default()))?)?
    else {
        return Err(Error::other_design(board, "a word core").into());
    };
    Ok(device.require_scheme(&board.spec().overridden_by(stated.scheme).build()?)?)
}

fn info(identity: &FrameIdentity, output: &Output) -> Result {
    let scheme = identity.scheme();
    let buffering = if identity.is_cut_through() { ", cut-through" } else { "" };
    let text = Facts::default()
        .row("Scheme", scheme)
        .row("Role", format_args!("{}{buffering}", identity.role()))
        .row("Width", format_args!("{} bits", identity.width()));
    let object = json!({
        "scheme": scheme.to_string(),
        "role": identity.role(),
        "keying": scheme.key_source(),
        "max_bytes": scheme.max_bytes(),
        "tag_bits": scheme.tag_bits(),
        "width": identity.width(),
        "cut_through": identity.is_cut_through(),
    });
    output.report(text, &object)
}
