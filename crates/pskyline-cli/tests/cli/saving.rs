//! How the file of answers is written: its permissions, a full disk, and several writers.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::*;

struct Desk(TempDir);

impl Desk {
    /// With a table, and a file that holds one like.
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::write(desk.0.path().join("t.csv"), include_str!("../../data/cars.csv")).unwrap();
        desk.ask("umask 027", "--like 341").fails(0, &[]);
        desk
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("a.json")
    }

    fn command(&self, before: &str, flags: &str) -> Command {
        let attributes = "--attrs 'high(mpg), high(horsepower)'";
        let script = format!("{before}; '{PROGRAM}' ask t.csv --save a.json {attributes} {flags}");
        let mut command = Command::new("sh");
        command.args(["-c", &script]).current_dir(&self.0);
        command
    }

    fn ask(&self, before: &str, flags: &str) -> Run {
        let output = self.command(before, flags).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|own| String::from_utf8(own).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }

    fn mode(&self) -> u32 {
        fs::metadata(self.path()).unwrap().permissions().mode() & 0o777
    }

    fn saved(&self) -> Value {
        serde_json::from_slice(&fs::read(self.path()).unwrap()).unwrap()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }
}

#[test]
fn a_file_keeps_its_permissions_and_a_read_only_one_its_contents() {
    let desk = Desk::new();
    assert_eq!(desk.mode(), 0o640);
    fs::set_permissions(desk.path(), Permissions::from_mode(0o664)).unwrap();
    desk.ask("umask 077", "--like 330").fails(0, &[]);
    assert_eq!((desk.mode(), &desk.saved()["like"][1]), (0o664, &330.into()));

    let before = desk.saved();
    fs::set_permissions(desk.path(), Permissions::from_mode(0o444)).unwrap();
    desk.ask(":", "--like 124").fails(2, &["read-only"]);
    assert_eq!((desk.saved(), desk.file_count()), (before, 2));
}

/// A limit on the size of files fails a write halfway, as a full disk does.
#[test]
fn a_write_that_fails_or_is_killed_leaves_the_file_and_no_lasting_draft() {
    let desk = Desk::new();
    let before = desk.saved();
    desk.ask("trap '' XFSZ; ulimit -f 1", "--like 1,2,3,4").fails(2, &["cannot write"]);
    assert_eq!((desk.saved(), desk.file_count()), (before.clone(), 2));

    desk.command("ulimit -c 0; ulimit -f 1", "--like 1,2,3,4").output().unwrap();
    assert_eq!((desk.saved(), desk.file_count()), (before.clone(), 3));
    desk.ask(":", "").fails(0, &[]);
    assert_eq!((desk.saved(), desk.file_count()), (before, 2));
}

#[test]
fn twenty_writers_at_once_lose_nothing() {
    let desk = Desk::new();
    let start = |writer: usize| {
        let mut command = desk.command(":", &format!("--like {writer} --seed {writer}"));
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    let mut writers: Vec<_> = (1..=20).map(start).collect();
    for writer in &mut writers {
        writer.stdin.take().unwrap().write_all(b"1\nd\n").unwrap();
    }
    assert!(writers.iter_mut().all(|writer| writer.wait().unwrap().success()));
    let saved = desk.saved();
    let mut liked: Vec<u64> = serde_json::from_value(saved["like"].clone()).unwrap();
    liked.sort_unstable();
    assert_eq!(liked, Vec::from_iter((1..=20).chain([341])));
    assert_eq!((saved["answers"].as_array().unwrap().len(), desk.file_count()), (20, 2));
}
