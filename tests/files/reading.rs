//! Reads a text and states the outcome compactly.

use leader_selection::files::{NetworkFile, ReadError, ReadOptions};
use proptest::test_runner::{Config, RngSeed};

/// The network that most tests spell in their own way.
pub const CHAIN: &str = "a>b 0.5, b>c 2";

pub struct Reading {
    input: String,
    outcome: Result<NetworkFile, ReadError>,
}

/// Reads with no extension to go by, as from a pipe.
pub fn read(content: impl AsRef<[u8]>) -> Reading {
    read_with(content, |_| {})
}

pub fn read_with(content: impl AsRef<[u8]>, adjust: impl FnOnce(&mut ReadOptions)) -> Reading {
    let mut options = ReadOptions::default();
    adjust(&mut options);
    let content = content.as_ref();
    Reading {
        input: String::from_utf8_lossy(&content[..content.len().min(400)]).into_owned(),
        outcome: NetworkFile::from_reader(content, "input", &options),
    }
}

/// Makes a property try the same cases on every run.
pub fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

impl Reading {
    #[track_caller]
    pub fn file(&self) -> &NetworkFile {
        match &self.outcome {
            Ok(file) => file,
            Err(error) => panic!("{:?} was refused: {error}", self.input),
        }
    }

    /// Asserts every link, as `from>to coefficients`.
    #[track_caller]
    pub fn has_links(&self, expected: &str) -> &Self {
        let network = &self.file().network;
        let links = network.links().map(|link| {
            let coefficients = link.gain.coefficients(network.model());
            let numbers: Vec<_> = coefficients.iter().map(f64::to_string).collect();
            format!(
                "{}>{} {}",
                network.id(link.from),
                network.id(link.to),
                numbers.join(" ")
            )
        });
        assert_eq!(
            links.collect::<Vec<_>>().join(", "),
            expected,
            "in {:?}",
            self.input
        );
        self
    }

    #[track_caller]
    pub fn has_robots(&self, expected: &[&str]) -> &Self {
        let robots = self.file().network.robots().iter();
        let mut ids: Vec<_> = robots.map(|robot| robot.id.as_str()).collect();
        ids.sort_unstable();
        assert_eq!(ids, expected, "in {:?}", self.input);
        self
    }

    #[track_caller]
    pub fn notes(&self, phrase: &str) {
        let notes = &self.file().notes;
        assert!(
            notes.iter().any(|note| note.contains(phrase)),
            "{notes:?} for {:?}",
            self.input
        );
    }

    #[track_caller]
    pub fn notes_nothing(&self) {
        assert_eq!(self.file().notes, [""; 0], "in {:?}", self.input);
    }

    /// Asserts the line of the error (0 for none) and a phrase in it.
    #[track_caller]
    pub fn fails(&self, line: usize, phrase: &str) {
        let Err(error) = &self.outcome else {
            panic!("{:?} was accepted", self.input);
        };
        let message = error.to_string();
        assert!(
            message.starts_with("input: ") && message.contains(phrase),
            "{message} for {:?}",
            self.input
        );
        assert_eq!(
            error.line().unwrap_or(0),
            line,
            "{message} for {:?}",
            self.input
        );
    }
}
