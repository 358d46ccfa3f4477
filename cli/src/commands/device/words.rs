//! The actions on a board with a word core.

use std::path::Path;

use rmauth_golden::Scheme;
use rmauth_hdl::Role;
use rmauth_keys::{AnyKeyFile, KeyFile};
use rmauth_link::{Device, Error};
use serde_json::json;

use super::{Action, report_passed};
use crate::args::{OUT_IS_FOR_FRAMES, SchemeArgs, bits, check_kind, open_any_key_file};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::progress::Progress;
use crate::stream::{self, Input};
use crate::table::Facts;

pub(super) fn run(action: Action, device: &mut Device, output: &Output) -> Result {
    match action {
        Action::Info => info(device, output),
        Action::SelfTest { messages, seed, scheme } => {
            let (scheme, progress) = (tested_scheme(device, &scheme)?, Progress::new("testing"));
            let mut advance = |done, total| progress.set(done, total);
            device.self_test(&scheme, messages as usize, seed, &mut advance)?;
            drop(progress);
            report_passed(output, messages, "message", seed)
        }
        Action::LoadKey(path) => {
            load(device, &path.key)?;
            output.report("the key is loaded", &json!({ "loaded": true }))
        }
        Action::Tag { key, source, input, out } => {
            device.require(Role::Tagger)?;
            check_kind(&out, OUT_IS_FOR_FRAMES)?;
            let mut file = load(device, &key.key)?;
            let scheme = file.scheme().clone();
            if source.is_some() {
                let source = bits("--source", source.as_deref(), scheme.code().source_bits())?;
                return stream::answer_one(output, || Ok(device.tag(&mut file, &source)?))
                    .map(drop);
            }
            let sources = Input::open(input.as_deref(), file.source_reader())?;
            file.check_supply(sources.count.unwrap_or(0))?;
            sources.answer_all(None, output, |some| Ok(vec![device.tag(&mut file, &some[0])?]))
        }
        Action::Verify { key, messages, out } => {
            device.require(Role::Verifier)?;
            check_kind(&out, OUT_IS_FOR_FRAMES)?;
            let mut file = load(device, &key.key)?;
            messages.verify_all(&file.scheme().clone(), output, |messages| {
                Ok(vec![device.verify(&mut file, &messages[0])?])
            })
        }
    }
}

fn load(device: &mut Device, path: &Path) -> Result<KeyFile> {
    match open_any_key_file(path, &SchemeArgs::default())? {
        AnyKeyFile::Word(file) => Ok(device.load_key(file.key()).map(|()| file)?),
        AnyKeyFile::Frame(file) => {
            Err(Error::other_design(device.identity(), file.scheme()).into())
        }
    }
}

fn tested_scheme(device: &Device, flags: &SchemeArgs) -> Result<Scheme> {
    if *flags != SchemeArgs::default() {
        return flags.build();
    }
    device.identity().scheme().ok_or_else(|| {
        Failure::input(format_args!(
            "the board holds {}: describe it with --config, or with --generator and -l",
            device.identity()
        ))
    })
}

fn info(device: &Device, output: &Output) -> Result {
    let identity = device.identity();
    let fingerprint = format!("{:08x}", identity.fingerprint());
    let text = Facts::default()
        .row("Scheme", identity)
        .row("Role", identity.role())
        .row("Key format", identity.key_format())
        .row("Fingerprint", &fingerprint);
    let object = json!({
        "scheme": identity.to_string(),
        "role": identity.role(),
        "key_format": identity.key_format(),
        "fingerprint": fingerprint,
    });
    output.report(text, &object)
}
