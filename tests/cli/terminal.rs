//! Colour, the progress bar and Ctrl-C, on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::run::{command, pipe};

const DEADLINE: Duration = Duration::from_secs(120);
const CLEAR_LINE: &str = "\x1b[2K";
const SEARCH: &str = "select - --undirected --reduce minimum";

/// The command, with both of its outputs on one terminal.
struct Session {
    child: Child,
    chunks: Receiver<Vec<u8>>,
    screen: Vec<u8>,
    deadline: Instant,
}

impl Session {
    fn start(input: &str, words: &str) -> Self {
        let size = Winsize {
            ws_row: 24,
            ws_col: 80,
            ws_xpixel: 0,
            ws_ypixel: 0,
        };
        let terminal = openpty(&size, None).unwrap();
        let mut child = command(words)
            .stdin(Stdio::piped())
            .stdout(terminal.slave.try_clone().unwrap())
            .stderr(terminal.slave)
            .spawn()
            .unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();

        let (sender, chunks) = mpsc::channel();
        let mut display = File::from(terminal.master);
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = display.read(&mut buffer) {
                let _ = sender.send(buffer[..length].to_vec());
            }
        });
        Self {
            child,
            chunks,
            screen: Vec::new(),
            deadline: Instant::now() + DEADLINE,
        }
    }

    /// Returns all that was written, once that includes `phrase`.
    fn wait_for(&mut self, phrase: &str) -> String {
        loop {
            let screen = String::from_utf8_lossy(&self.screen).into_owned();
            if screen.contains(phrase) {
                return screen;
            }
            let patience = self.deadline.saturating_duration_since(Instant::now());
            let chunk = self.chunks.recv_timeout(patience);
            self.screen
                .extend(chunk.unwrap_or_else(|_| panic!("no {phrase:?} in {screen:?}")));
        }
    }

    fn interrupt(&self) {
        kill(Pid::from_raw(self.child.id().cast_signed()), Signal::SIGINT).unwrap();
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A random graph, whose minimum no search will prove.
fn tangle() -> String {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let links = (0..900).map(|link| {
        let from = link % 300;
        format!("r{from},r{}\n", (from + random.random_range(1..300)) % 300)
    });
    links.collect()
}

#[test]
fn a_terminal_gets_colour() {
    let screen = Session::start("", "select ring.yaml").wait_for("Fragility");
    assert!(screen.contains("\x1b[32mWith these leaders"), "{screen:?}");
}

#[test]
fn the_bar_shows_the_bounds_and_ctrl_c_prints_the_best_set() {
    let mut session = Session::start(&tangle(), &format!("{SEARCH} --time-limit 1000 --json"));
    let screen = session.wait_for("searching for the minimum: ");
    session.interrupt();
    let all = session.wait_for("}\r\n");
    assert_eq!(session.child.wait().unwrap().code(), Some(0));

    let (_, bounds) = all[screen.find("minimum: ").unwrap()..]
        .split_once(' ')
        .unwrap();
    let bounds: Vec<_> = bounds.split(' ').take(3).collect();
    let [low, high] = [bounds[0], bounds[2]].map(|bound| bound.parse::<usize>().unwrap());
    let (_, after_bar) = all.rsplit_once(CLEAR_LINE).unwrap();
    let answer: serde_json::Value = serde_json::from_str(after_bar).unwrap();
    assert_eq!(answer["interrupted"], true);
    assert_eq!(answer["proven_minimum"], false);
    let leaders: Vec<String> = serde_json::from_value(answer["leaders"].clone()).unwrap();
    assert!((low..=high).contains(&leaders.len()), "{bounds:?}");

    let words = format!("check - --undirected --leaders {}", leaders.join(","));
    pipe(tangle(), &words).exits(0);
}

#[test]
fn an_interrupted_answer_says_so() {
    let mut session = Session::start(&tangle(), &format!("{SEARCH} --time-limit 1000"));
    session.wait_for("searching");
    session.interrupt();
    session.wait_for("Interrupted: this is the best answer so far.");
    session.wait_for("not computed: interrupted");
}

#[test]
fn a_pipe_gets_no_bar_however_long_the_search() {
    let outcome = pipe(tangle(), &format!("{SEARCH} --time-limit 1"));
    outcome.exits(0).says("any set needs at least");
    assert_eq!(outcome.stderr, "");
}

#[test]
fn a_long_tradeoff_shows_progress_and_stops_on_ctrl_c() {
    let mut session = Session::start(&tangle(), "tradeoff - --undirected");
    session.wait_for("choosing links to ignore");
    session.interrupt();
    session.wait_for("Interrupted: this is the best answer so far.");
}
