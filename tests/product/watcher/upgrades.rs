//! Jobs that a released watcher left unfinished. Its records spell names as Unix does.

use std::io::Cursor;
use std::os::unix::fs::MetadataExt;
use std::time::UNIX_EPOCH;

use super::*;

/// A record knows its drop by time and inode. An upgrade keeps both, but unpacking does not.
fn restore_identity(site: &Site, record_path: &Path) {
    let mut record: serde_json::Value =
        serde_json::from_slice(&fs::read(record_path).unwrap()).unwrap();
    let Ok(dropped) = File::options().write(true).open(site.path("inbox/buy.xlsx")) else { return };
    let identity = &mut record["identity"];
    let [seconds, nanoseconds] = [0, 1].map(|at| identity["modified"][at].as_u64().unwrap());
    dropped.set_modified(UNIX_EPOCH + Duration::new(seconds, nanoseconds as u32)).unwrap();
    identity["serial"] = dropped.metadata().unwrap().ino().into();
    fs::write(record_path, record.to_string()).unwrap();
}

#[test]
fn a_job_that_a_release_left_at_any_step_is_finished_once() {
    for release in crate::releases::releases() {
        let unpacked = tempfile::tempdir().unwrap();
        let bytes = fs::read(release.join("stopped-watchers.zip")).unwrap();
        zip::ZipArchive::new(Cursor::new(bytes)).unwrap().extract(unpacked.path()).unwrap();
        let steps: Vec<_> = fs::read_dir(unpacked.path()).unwrap().flatten().collect();
        assert!(steps.len() >= 16);
        for step in steps {
            let site = Site::new("");
            for entry in fs::read_dir(step.path()).unwrap().flatten() {
                fs::rename(entry.path(), site.0.path().join(entry.file_name())).unwrap();
            }
            (files_under(&site.path(".buyplan-inbox")).iter())
                .filter(|path| path.ends_with("job.json"))
                .for_each(|record| restore_identity(&site, record));
            let earlier_rows = site.text("buyplan-log.csv");

            assert_eq!(site.once(&[]), 0, "{step:?}");

            let log = site.text("buyplan-log.csv");
            assert!(log.contains(&earlier_rows) && log.lines().count() == 3, "{step:?}: {log}");
            let dropped = fs::read(release.join("example-4.xlsx")).unwrap();
            site.assert_handled_once(&dropped, &format!("{step:?}"));
        }
    }
}
