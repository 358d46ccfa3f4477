//! The capture of `--out`.
//!
//! Its frames cannot be made again. So it takes its name with its first packet and grows from
//! there, and however the run ends, it keeps what it has.

use std::fs::File;
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use rmauth_keys::{CaptureWriter, Frame};

use crate::failure::{Failure, Result};
use crate::files::{self, Draft};
use crate::output;

pub(crate) struct Capture<'a> {
    path: &'a Path,
    is_pcapng: bool,
    /// Until the capture has taken its name.
    draft: Option<Draft>,
    file: File,
    writer: Option<CaptureWriter<File>>,
    packets: u64,
    warned: Vec<&'static str>,
}

impl<'a> Capture<'a> {
    pub(crate) fn new(path: &'a Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if extension != "pcap" && extension != "pcapng" {
            return Err(Failure::input(format_args!(
                "--out writes a capture, so its name must end in .pcap or .pcapng, and {} does \
                 not. For lines of hex, redirect standard output",
                path.display()
            )));
        }
        let (draft, is_pcapng) = (Draft::new(path)?, extension == "pcapng");
        let file = draft.file().try_clone().map_err(unwritable(path))?;
        let (draft, writer, warned) = (Some(draft), None, Vec::new());
        Ok(Self { path, is_pcapng, draft, file, writer, packets: 0, warned })
    }

    pub(super) fn path(&self) -> &Path {
        self.path
    }

    pub(super) fn write(&mut self, frame: &Frame) -> io::Result<()> {
        let sound_length = self.file.stream_position()?;
        let writer = self.writer(frame)?;
        let losses = writer.losses(frame);
        // Wireshark would call a file with half a packet damaged.
        writer.write(frame).inspect_err(|_| drop(self.file.set_len(sound_length)))?;
        self.publish()?;
        self.packets += 1;
        for loss in losses {
            if !self.warned.contains(&loss) {
                output::warn(format_args!("{}: {loss}", self.path.display()));
                self.warned.push(loss);
            }
        }
        Ok(())
    }

    fn writer(&mut self, first: &Frame) -> io::Result<&mut CaptureWriter<File>> {
        let writer = match self.writer.take() {
            Some(writer) => writer,
            None if self.is_pcapng => CaptureWriter::pcapng(self.file.try_clone()?)?,
            None => CaptureWriter::new(self.file.try_clone()?, first)?,
        };
        Ok(self.writer.insert(writer))
    }

    /// An earlier capture's frames cannot be made again either, so it moves to a free name.
    fn publish(&mut self) -> io::Result<()> {
        let Some(draft) = self.draft.take() else { return Ok(()) };
        if let Some(free) = self.name_for_earlier() {
            std::fs::rename(files::resolve(self.path), &free)?;
            let (path, free) = (self.path.display(), free.display());
            output::note(format_args!("The earlier {path} is now {free}."));
        }
        draft.publish().map_err(io::Error::other)
    }

    /// `a.1.pcap`, `a.2.pcap` and so on, if there are packets to keep.
    fn name_for_earlier(&self) -> Option<PathBuf> {
        rmauth_keys::read_frames(File::open(self.path).ok()?).next()?.ok()?;
        let path =
            if self.path.is_symlink() { files::resolve(self.path) } else { self.path.into() };
        let extension = self.path.extension()?.display();
        let mut names = (1..).map(|count| path.with_extension(format!("{count}.{extension}")));
        names.find(|name| name.symlink_metadata().is_err())
    }

    /// A run that had answers, but no packet among them, makes an empty capture where there was none.
    pub(super) fn close(mut self, has_answers: bool, is_cut_short: bool) -> Result {
        let path = self.path.display();
        match self.packets {
            0 if has_answers && self.writer.is_none() && !self.path.exists() => {
                let started = self.writer(&Vec::new().into()).map(drop);
                started.and_then(|()| self.publish()).map_err(unwritable(self.path))?;
            }
            0 => {}
            packets => {
                self.file.sync_data().map_err(unwritable(self.path))?;
                if is_cut_short {
                    let plural = if packets == 1 { "" } else { "s" };
                    output::note(format_args!("{path} holds {packets} frame{plural}."));
                }
            }
        }
        Ok(())
    }
}

impl Drop for Capture<'_> {
    fn drop(&mut self) {
        if self.draft.is_some() && self.path.exists() {
            output::warn(format_args!(
                "this run wrote no frame, so {} is left as it was: it is not this run's result",
                self.path.display()
            ));
        }
    }
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::input(format_args!("cannot write {}: {error}", path.display()))
}
