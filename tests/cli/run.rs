//! Runs the command, and states its outcome compactly.

use std::io::Write;
use std::process::{Command, Stdio};
use std::thread;

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_leader-select");

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The command with these words as its arguments, in the folder of the cases.
pub fn command(words: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(words.split_whitespace());
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases"));
    for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    command.env("TERM", "xterm");
    command
}

pub fn run(words: &str) -> Outcome {
    pipe("", words)
}

pub fn pipe(input: impl AsRef<[u8]>, words: &str) -> Outcome {
    feed(input.as_ref(), &mut command(words))
}

pub fn feed(input: &[u8], command: &mut Command) -> Outcome {
    command.stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        // A command that refuses its input need not read all of it.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    Outcome {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// An edge list of the robots r1, r2 and so on in a row.
pub fn line(robots: usize) -> String {
    let links = (1..robots).map(|robot| format!("r{robot},r{}\n", robot + 1));
    format!("from,to\n{}", links.collect::<String>())
}

/// An edge list in which `hub` is heard by all the others.
pub fn star(leaves: usize) -> String {
    let links = (1..=leaves).map(|leaf| format!("hub,r{leaf}\n"));
    format!("from,to\n{}", links.collect::<String>())
}

impl Outcome {
    #[track_caller]
    pub fn exits(&self, code: i32) -> &Self {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(&self, phrase: &str) -> &Self {
        assert!(self.stdout.contains(phrase), "{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn warns(&self, phrase: &str) -> &Self {
        assert!(self.stderr.contains(phrase), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn refuses(&self, phrase: &str) {
        self.exits(2).warns(phrase);
        assert_eq!(self.stdout, "");
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// Asserts these keys of the JSON object, whatever others it has.
    #[track_caller]
    pub fn has(&self, expected: &Value) -> &Self {
        let found = self.json();
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(found.get(key), Some(value), "under {key:?}");
        }
        self
    }

    #[track_caller]
    pub fn leaders(&self) -> Vec<String> {
        serde_json::from_value(self.json()["leaders"].take()).unwrap()
    }
}
