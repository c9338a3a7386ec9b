//! The watcher plans each file in a child process, so that no workbook can bring it down.
//! Both ends of that exchange are here.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use buyplan::{InputFile, Options, Outcome};
use serde::{Deserialize, Serialize};

use super::Status;
use super::config::Site;
use super::ordered;
use super::originals::read_with_originals;
use super::sorting::sort;
use super::streams::{PLAN_ENDING, endings, print, read_input, write_workbook};
use crate::files;
use crate::watch::{Handler, Reply, Task, Trouble, Verdict, faults, standing_files};

/// Not a command for people, so it stays out of the help and the completions.
const WORKER_ARGUMENT: &str = "--internal-worker";

#[derive(Serialize, Deserialize)]
struct Request {
    name: String,
    is_last_chance: bool,
    site: Site,
    /// A watcher of an earlier release, whose program has been replaced, sends neither folder.
    #[serde(default)]
    archive: Option<OsString>,
    #[serde(default)]
    answers: Option<OsString>,
    #[serde(default)]
    ordered: Option<OsString>,
    /// The names of the folders within the inbox, down to the dropped file.
    #[serde(default)]
    subfolder: Vec<String>,
    /// Each further file's path and name.
    #[serde(default)]
    others: Vec<(OsString, String)>,
    #[serde(default)]
    is_sorting: bool,
}

pub struct Planner {
    /// Found at the start, because an upgrade can make it unfindable later.
    program: PathBuf,
    site: Site,
}

impl Planner {
    pub fn new(site: Site) -> Result<Self> {
        Ok(Self {
            program: std::env::current_exe().context("cannot find this program's own file")?,
            site,
        })
    }
}

fn verdict(outcome: &Outcome) -> Verdict {
    let first_problem = match outcome.problems() {
        [] => String::new(),
        [first, ..] if outcome.is_refused() => format!(" {first}"),
        all @ [first, ..] => format!(" Warning 1 of {}: {first}", all.len()),
    };
    // It must fit in a pipe's buffer and on a line of the log.
    let summary = outcome.summary().chars().chain(first_problem.chars()).take(400).collect();
    Verdict { is_refused: outcome.is_refused(), summary }
}

impl Handler for Planner {
    fn command(&self, task: &Task) -> Result<(Command, String)> {
        let mut command = Command::new(&self.program);
        command.arg(WORKER_ARGUMENT).arg(task.input).arg(task.output).args(task.standing);
        let request = Request {
            name: task.name.to_owned(),
            is_last_chance: task.is_last_chance,
            site: self.site.clone(),
            archive: Some(task.archive.into()),
            answers: task.answers.map(OsString::from),
            ordered: task.ordered.map(OsString::from),
            subfolder: task
                .subfolder
                .iter()
                .map(|name| name.to_string_lossy().into_owned())
                .collect(),
            others: task.others.iter().map(|(path, name)| (path.into(), name.clone())).collect(),
            is_sorting: task.is_sorting,
        };
        Ok((command, serde_json::to_string(&request)?))
    }

    fn refuse(&self, task: &Task, trouble: &Trouble) -> Result<Verdict> {
        let tell = "Your file is in the archive folder; please show it to whoever runs buyplan.";
        let outcome = match trouble {
            Trouble::Crashed(cause) => Outcome::refusal(
                &format!("Planning this workbook failed unexpectedly ({cause})."),
                tell,
            ),
            Trouble::TimedOut(limit) => {
                let found = format!(
                    "Planning this workbook ran past the time limit of {} seconds.",
                    limit.as_secs_f64()
                );
                Outcome::refusal(
                    &found,
                    "Split it, or ask for time_limit to be raised in buyplan.toml.",
                )
            }
            Trouble::Unreadable(cause) => Outcome::refusal(
                &format!("The file is locked or may not be read ({cause})."),
                "Close it everywhere, and drop in a fresh copy.",
            ),
        };
        Ok(verdict(&write_workbook(outcome, task.name, &mut File::create(task.output)?)?))
    }

    fn shows_its_end(&self, path: &Path) -> bool {
        let extension = path.extension().unwrap_or_default();
        ["xlsx", "xlsm", "xlsb", "ods", "zip"]
            .iter()
            .any(|zipped| extension.eq_ignore_ascii_case(zipped))
    }

    fn endings(&self, is_refused: bool) -> [&'static str; 2] {
        endings(PLAN_ENDING, is_refused)
    }
}

/// Runs the child's end, if this process was started as one.
pub fn run_if_asked() -> Option<Result<Status>> {
    match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [first, input, output, standing @ ..] if first == WORKER_ARGUMENT => {
            Some(work(input.as_ref(), output.as_ref(), standing))
        }
        _ => None,
    }
}

/// A file's level, name and bytes.
type StandingFile = (usize, String, Vec<u8>);

/// Each file in these folders, or the refusal if one cannot be read.
fn read_standing(folders: &[OsString]) -> Result<Vec<StandingFile>, Box<Outcome>> {
    let refusal = |what: String, cause: &dyn std::fmt::Display| {
        let found = format!("The standing {what} could not be read ({cause}).");
        Box::new(Outcome::refusal(
            &found,
            "Ask whoever runs buyplan to repair it, and drop your file in again.",
        ))
    };
    let mut files = Vec::new();
    for (level, folder) in folders.iter().enumerate() {
        for path in
            standing_files(folder.as_ref()).map_err(|error| refusal("folder".to_owned(), &error))?
        {
            let name = files::name_of(&path);
            let bytes = read_input(&path)
                .map_err(|error| refusal(format!("file \"{name}\""), error.root_cause()))?;
            files.push((level, name, bytes));
        }
    }
    Ok(files)
}

/// The site's options with the answers that it remembers, or the refusal if a file of them is faulty.
fn with_answers(mut options: Options, folder: Option<&Path>) -> Result<Options, Box<Outcome>> {
    let refusal = |what: String, cause: &dyn std::fmt::Display| {
        let fix = "Ask whoever runs buyplan to repair or delete it, and drop your file in again.";
        Box::new(Outcome::refusal(&format!("The answers {what} could not be read. {cause}"), fix))
    };
    let paths = folder
        .map(standing_files)
        .transpose()
        .map_err(|error| refusal("folder".to_owned(), &error))?;
    for path in paths.into_iter().flatten() {
        let file = || format!("file \"{}\"", path.file_name().unwrap_or_default().display());
        let bytes = read_input(&path).map_err(|error| refusal(file(), error.root_cause()))?;
        options.add_answers(&bytes).map_err(|error| refusal(file(), &error))?;
    }
    Ok(options)
}

/// Each file is written whole, under a name that its headings give, so that this can be repeated safely.
fn remember(answers: &[(String, Vec<u8>)], folder: &Path) -> io::Result<()> {
    for (name, bytes) in answers {
        if !folder.is_dir() {
            std::fs::create_dir_all(folder)?;
            files::share_like_its_folder(folder);
        }
        files::write_bytes(&folder.join(name), bytes)?;
        files::share_like_its_folder(&folder.join(name));
    }
    Ok(())
}

fn work(input: &Path, output: &Path, standing: &[OsString]) -> Result<Status> {
    let mut line = String::new();
    io::stdin().lock().read_line(&mut line)?;
    let request: Request = serde_json::from_str(&line)?;
    // The pipe closes when the watcher dies, and then nobody wants the result.
    std::thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        std::process::exit(Status::Io as i32);
    });
    if !request.is_sorting {
        faults::in_worker(&request.name);
    }

    let answer = || -> Result<Reply> {
        let (archive, answers) =
            (request.archive.as_deref().map(Path::new), request.answers.as_deref().map(Path::new));
        let (mut options, mut unsaved) = (request.site.options()?, None);
        options.set_subfolder(&request.subfolder.join("/"));
        let outcome = match read_standing(standing)
            .and_then(|files| Ok((files, with_answers(options, answers)?)))
        {
            Ok((standing, options)) => {
                let others =
                    request.others.iter().map(|(path, name)| (Path::new(path), name.as_str()));
                let paths =
                    Vec::from_iter([(input, request.name.as_str())].into_iter().chain(others));
                let beside = Vec::from_iter(
                    standing
                        .iter()
                        .map(|(level, name, bytes)| InputFile::new(name, bytes).standing(*level)),
                );
                if request.is_sorting {
                    return Ok(sort(&paths, &beside, &options, request.is_last_chance));
                }
                let dropped =
                    paths.iter().map(|path| read_input(path.0)).collect::<Result<Vec<_>>>()?;
                let folder = request.ordered.as_deref().map(Path::new);
                let ordered = folder
                    .map_or_else(Vec::new, |folder| ordered::read(folder, request.subfolder.len()));
                let files: Vec<InputFile> =
                    (paths.iter().zip(&dropped).map(|(path, bytes)| InputFile::new(path.1, bytes)))
                        .chain(beside)
                        .chain(ordered.iter().map(ordered::Saved::as_input))
                        .collect();
                let job = read_with_originals(&files, &options, archive, true);
                drop((dropped, standing, ordered));
                if job.may_be_unfinished() && !request.is_last_chance {
                    return Ok(Reply::Unfinished);
                }
                unsaved = answers.and_then(|folder| remember(&job.new_answers(), folder).err());
                job.plan()
            }
            Err(_) if request.is_sorting => return Ok(Reply::Sorted(Vec::new())),
            Err(refusal) => *refusal,
        };
        let mut file = File::create(output)?;
        let outcome = write_workbook(outcome, &request.name, &mut file)?;
        file.sync_all()?;
        let mut verdict = verdict(&outcome);
        verdict
            .summary
            .extend(unsaved.map(|error| format!(" The answers could not be saved ({error}).")));
        Ok(Reply::Written(verdict))
    };
    let reply = answer().unwrap_or_else(|error| Reply::Failed(error.root_cause().to_string()));
    print(|out| Ok(serde_json::to_writer(out, &reply)?)).map(|()| Status::Done)
}
