//! One drop's way to the outbox and the archive, in steps that a restart can resume.
//!
//! The files stay in the inbox until the very end, and the job works on copies. Each step can be
//! repeated safely, and the record in the job's folder says which one is next.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::sync::PoisonError;

use anyhow::{Context, Result, anyhow};
use serde::{Deserialize, Serialize};

use super::child::{self, Ending};
use super::inbox::{self, Identity, Stamp};
use super::shared::Shared;

use super::standing;
use super::{Reply, Task, Trouble, Verdict, faults, folders};
use crate::files::{self, name_of};

const RECORD: &str = "job.json";
const COPY: &str = "input";
const RESULT: &str = "result";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Step {
    Plan,
    Publish,
    Archive,
    ClearInbox,
    Finish,
}

#[derive(Serialize, Deserialize)]
struct Record {
    /// Within the inbox.
    path: OsString,
    identity: Identity,
    is_last_chance: bool,
    /// Why there is no copy, if there is none.
    unreadable: Option<String>,
    next: Step,
    verdict: Verdict,
    /// The name that the current step was about to give its file.
    intended_name: Option<OsString>,
    result_name: OsString,
    /// The drop's further files, which are in the same folder.
    #[serde(default)]
    others: Vec<(OsString, Identity)>,
    /// How many of the drop's files are in the archive.
    #[serde(default)]
    archived: usize,
}

/// The name in a job's folder of the copy of the drop's file at this position.
fn copy_name(file: usize) -> String {
    if file == 0 { COPY.to_owned() } else { format!("{COPY}-{file}") }
}

/// `false` if the file is no longer as it was when it settled.
fn copy_if_unchanged(mut source: File, stamp: Stamp, to: &Path) -> Result<bool> {
    let is_unchanged = |file: &File| file.metadata().is_ok_and(|now| Stamp::of(&now) == stamp);
    if is_unchanged(&source) {
        copy(&mut source, to)
            .and_then(|()| faults::after("copy"))
            .context("cannot copy the input")?;
    }
    Ok(is_unchanged(&source))
}

pub(super) struct Ticket {
    folder: PathBuf,
    record: Record,
}

pub(super) enum Progress {
    Done(Verdict),
    /// The file looks cut short or locked, and its job was dropped so that it can be tried anew.
    Unfinished,
    /// The file changed or went before it could be copied.
    Superseded,
    /// These of the files that arrived together are one drop.
    Sorted(Vec<usize>),
    Stopped,
}

fn remove_if_there(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
        .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
}

/// Copies and syncs, keeping the modification time where the file system allows.
fn copy(from: &mut File, to: &Path) -> io::Result<()> {
    remove_if_there(to)?;
    let mut file = File::create_new(to)?;
    io::copy(from, &mut file)?;
    let _ = from.metadata().and_then(|source| file.set_modified(source.modified()?));
    file.sync_all()
}

fn have_same_bytes(one: &Path, other: &Path) -> io::Result<bool> {
    let (mut one, mut other) =
        (BufReader::new(inbox::open(one)?), BufReader::new(File::open(other)?));
    loop {
        let (a, b) = (one.fill_buf()?, other.fill_buf()?);
        let count = a.len().min(b.len());
        if count == 0 || a[..count] != b[..count] {
            return Ok(a.is_empty() && b.is_empty());
        }
        one.consume(count);
        other.consume(count);
    }
}

impl Ticket {
    /// The jobs that an earlier watcher left unfinished, oldest first.
    pub fn left_over(shared: &Shared) -> Result<Vec<Self>> {
        let mut folders: Vec<PathBuf> = fs::read_dir(&shared.folders.state)?
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.is_dir())
            .collect();
        folders.sort();
        let mut tickets = Vec::new();
        for folder in folders {
            match fs::read(folder.join(RECORD)).map(|bytes| serde_json::from_slice(&bytes)) {
                Ok(Ok(record)) => tickets.push(Self { folder, record }),
                // With no record, the job either never began or is complete.
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    _ = fs::remove_dir_all(&folder)
                }
                _ => shared
                    .journal
                    .note_once(&format!("cannot read the job in {folder:?}, so it is left alone")),
            }
        }
        Ok(tickets)
    }

    /// Copies a settled file, and the others of its drop, into a new job. `Err` inside says why no job was started.
    pub fn open(
        shared: &Shared,
        path: &Path,
        stamp: Stamp,
        others: &[(PathBuf, Stamp)],
        is_last_chance: bool,
    ) -> Result<Result<Self, Progress>> {
        let source = match inbox::open(&shared.folders.inbox.join(path)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound || !others.is_empty() => {
                return Ok(Err(Progress::Superseded));
            }
            Err(_) if !is_last_chance => return Ok(Err(Progress::Unfinished)),
            source => source,
        };
        let prefix = format!("{:x}-", jiff::Timestamp::now().as_millisecond());
        let folder = tempfile::Builder::new()
            .prefix(&prefix)
            .tempdir_in(&shared.folders.state)
            .context("cannot start a job")?;
        files::share_like_its_folder(folder.path());
        let unreadable = source.as_ref().err().map(io::Error::to_string);
        if let Ok(source) = source
            && !copy_if_unchanged(source, stamp, &folder.path().join(COPY))?
        {
            return Ok(Err(Progress::Superseded));
        }
        for (file, (path, stamp)) in (1..).zip(others) {
            let Ok(source) = inbox::open(&shared.folders.inbox.join(path)) else {
                return Ok(Err(Progress::Superseded));
            };
            if !copy_if_unchanged(source, *stamp, &folder.path().join(copy_name(file)))? {
                return Ok(Err(Progress::Superseded));
            }
        }
        let record = Record {
            path: path.into(),
            identity: stamp.identity,
            is_last_chance,
            unreadable,
            next: Step::Plan,
            verdict: Verdict::default(),
            intended_name: None,
            result_name: OsString::new(),
            others: others.iter().map(|(path, stamp)| (path.into(), stamp.identity)).collect(),
            archived: 0,
        };
        let ticket = Self { folder: folder.path().to_owned(), record };
        ticket.save().context("cannot start a job")?;
        let _ = folder.keep();
        Ok(Ok(ticket))
    }

    pub fn path(&self) -> &Path {
        self.record.path.as_ref()
    }

    /// Each file of the drop, with its path within the inbox.
    pub fn files(&self) -> impl Iterator<Item = (&Path, Identity)> {
        let others = self.record.others.iter().map(|(path, identity)| (Path::new(path), *identity));
        [(self.path(), self.record.identity)].into_iter().chain(others)
    }

    fn save(&self) -> io::Result<()> {
        files::write_bytes(&self.folder.join(RECORD), &serde_json::to_vec(&self.record)?)
    }

    /// A hidden name of this job's own, which every scan and most people overlook.
    fn hidden_name(&self, file: usize) -> String {
        let number = if file == 0 { String::new() } else { format!("-{file}") };
        format!(".buyplan-{}{number}.tmp", self.folder.file_name().unwrap_or_default().display())
    }

    /// Runs the remaining steps. After an error, calling it again carries on.
    pub fn advance(&mut self, shared: &Shared) -> Result<Progress> {
        loop {
            let step = self.record.next;
            faults::after(&format!("before {step:?}").to_lowercase())?;
            self.record.next = match step {
                Step::Plan => match self.plan(shared).context("cannot plan")? {
                    Some(progress) => return Ok(progress),
                    None => Step::Publish,
                },
                Step::Publish => self
                    .publish(shared)
                    .context("cannot write to the outbox")
                    .map(|()| Step::Archive)?,
                Step::Archive => self.archive(shared).context("cannot write to the archive")?,
                Step::ClearInbox => self
                    .clear_inbox(shared)
                    .context("cannot move the file out of the inbox")
                    .map(|()| Step::Finish)?,
                Step::Finish => return self.finish(shared).context("cannot finish a job"),
            };
            self.record.intended_name = None;
            faults::after(&format!("{step:?}").to_lowercase())?;
            self.save().context("cannot record a job's progress")?;
        }
    }

    /// `Some` if the job goes no further for now.
    fn plan(&mut self, shared: &Shared) -> Result<Option<Progress>> {
        // A child of a killed watcher may still be writing, so each watcher has its own name.
        let (input, output) =
            (self.folder.join(COPY), self.folder.join(format!("{RESULT}-{}", std::process::id())));
        let name = name_of(self.path());
        let others = self
            .files()
            .enumerate()
            .skip(1)
            .map(|(file, (path, _))| (self.folder.join(copy_name(file)), name_of(path)));
        let (others, ordered) =
            (Vec::from_iter(others), standing::ordered_folder(shared.folders, self.path()));
        let standing = standing::folders_for(shared.folders, self.path());
        let answers = standing::answers_folder(shared.folders);
        let task = Task {
            others: &others,
            is_sorting: false,
            ordered: ordered.as_deref(),
            subfolder: self.path().parent().unwrap_or(Path::new("")),
            standing: &standing,
            archive: &shared.folders.archive,
            answers: answers.as_deref(),
            input: &input,
            output: &output,
            name: &name,
            is_last_chance: self.record.is_last_chance,
        };
        let ending = match &self.record.unreadable {
            Some(cause) => Ending::InTrouble(Trouble::Unreadable(cause.clone())),
            None => child::run(shared, &task)?,
        };
        self.record.verdict = match ending {
            Ending::Replied(Reply::Written(verdict)) => verdict,
            Ending::Replied(Reply::Failed(cause)) => return Err(anyhow!(cause)),
            Ending::Replied(Reply::Unfinished | Reply::Sorted(_)) => {
                return Ok(self.discard().map(|()| Some(Progress::Unfinished))?);
            }
            Ending::InTrouble(trouble) => shared.handler.refuse(&task, &trouble)?,
            Ending::Stopped => return Ok(Some(Progress::Stopped)),
        };
        files::rename(&output, &self.folder.join(RESULT))?;
        Ok(None)
    }

    /// Puts one of the job's files under `root` exactly once, and returns the name that it got.
    fn deliver(
        &mut self,
        shared: &Shared,
        file: &str,
        root: &Path,
        name: impl Fn(&Path) -> io::Result<OsString>,
    ) -> io::Result<OsString> {
        let folder = folders::mirror(root, self.path().parent().unwrap_or(Path::new("")))?;
        let staged = folder.join(self.hidden_name(self.record.archived));
        if let Some(intended) = self.record.intended_name.take() {
            // The staged file is gone only if it was renamed, or if someone deleted it.
            if !files::exists(&staged)? && files::exists(&folder.join(&intended))? {
                return Ok(intended);
            }
            self.save()?;
        }
        if let Err(error) =
            File::open(self.folder.join(file)).and_then(|mut source| copy(&mut source, &staged))
        {
            return remove_if_there(&staged).and(Err(error));
        }
        files::share_like_its_folder(&staged);
        faults::after(&format!("stage {file}"))?;
        let _naming = shared.naming.lock().unwrap_or_else(PoisonError::into_inner);
        let name = name(&folder)?;
        self.record.intended_name = Some(name.clone());
        self.save()?;
        faults::after(&format!("name {file}"))?;
        files::rename(&staged, &folder.join(&name))?;
        Ok(name)
    }

    fn publish(&mut self, shared: &Shared) -> io::Result<()> {
        let stem = self.path().file_stem().unwrap_or_default().to_owned();
        let endings = shared.handler.endings(self.record.verdict.is_refused).map(OsStr::new);
        self.record.result_name =
            self.deliver(shared, RESULT, &shared.folders.outbox, |folder| {
                files::free_name(folder, &stem, &endings)
            })?;
        Ok(())
    }

    /// Archives one file, and returns the next step.
    fn archive(&mut self, shared: &Shared) -> io::Result<Step> {
        let file = self.record.archived;
        let name = self
            .files()
            .nth(file)
            .and_then(|file| file.0.file_name())
            .unwrap_or_default()
            .to_owned();
        if self.record.unreadable.is_none() {
            let free_name = |folder: &Path| {
                Ok(files::free_path(&folder.join(&name))?
                    .file_name()
                    .unwrap_or_default()
                    .to_owned())
            };
            self.deliver(shared, &copy_name(file), &shared.folders.archive, free_name)?;
        }
        self.record.archived += 1;
        Ok(if file < self.record.others.len() { Step::Archive } else { Step::ClearInbox })
    }

    fn clear_inbox(&self, shared: &Shared) -> io::Result<()> {
        // In an unreachable inbox the file would only seem to be gone.
        fs::read_dir(&shared.folders.inbox)?;
        self.files()
            .enumerate()
            .try_for_each(|(file, (path, identity))| self.hide(shared, file, path, identity))
    }

    /// Hides a dropped file, unless it has been saved again and so is a new job.
    fn hide(
        &self,
        shared: &Shared,
        file: usize,
        path: &Path,
        identity: Identity,
    ) -> io::Result<()> {
        let dropped = shared.folders.inbox.join(path);
        let hidden = dropped.with_file_name(self.hidden_name(file));
        let is_the_drop = |path: &Path| {
            fs::symlink_metadata(path).map(|now| Stamp::of(&now).identity == identity)
        };
        if !files::exists(&hidden)? {
            if !files::exists(&dropped)? || !is_the_drop(&dropped)? {
                return Ok(());
            }
            if self.record.unreadable.is_some() {
                let folder = folders::mirror(
                    &shared.folders.archive,
                    self.path().parent().unwrap_or(Path::new("")),
                )?;
                return files::rename(
                    &dropped,
                    &files::free_path(&folder.join(dropped.file_name().unwrap_or_default()))?,
                );
            }
            files::rename(&dropped, &hidden)?;
            faults::after("hide")?;
        }
        // Only now, when no save can reach it by name, is the comparison final.
        if !have_same_bytes(&hidden, &self.folder.join(copy_name(file)))? {
            files::rename(&hidden, &files::free_path(&dropped)?)?;
        }
        Ok(())
    }

    fn finish(&self, shared: &Shared) -> io::Result<Progress> {
        for file in 0..=self.record.others.len() {
            remove_if_there(
                &shared.folders.inbox.join(self.path()).with_file_name(self.hidden_name(file)),
            )?;
            faults::after("delete")?;
        }
        self.discard()?;
        let result = self.path().with_file_name(&self.record.result_name);
        self.files().for_each(|(path, _)| shared.journal.job(path, &result, &self.record.verdict));
        Ok(Progress::Done(self.record.verdict.clone()))
    }

    /// The record goes first, so that a half-deleted folder is never taken for a job.
    fn discard(&self) -> io::Result<()> {
        remove_if_there(&self.folder.join(RECORD))?;
        let _ = fs::remove_dir_all(&self.folder);
        Ok(())
    }
}
