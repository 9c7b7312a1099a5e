//! The `file_topology` node: publishes a network file as reports, and republishes it when it is edited.

mod settings;
mod watch;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use r2r::QosProfile;
use r2r::leader_selection::msg::Topology;

use super::reports::Reports;
use super::runtime::{self, Clock, Diagnostics, Level, Node, Publisher, Status, Worker};
use crate::files::{NetworkFile, ReadOptions};
use crate::text::counted;
use settings::Settings;
use watch::WatchedFile;

const POLL_PERIOD: Duration = Duration::from_millis(100);
const DIAGNOSTICS_PERIOD: Duration = Duration::from_secs(1);

/// Runs the node.
pub fn main() -> ExitCode {
    runtime::run("file_topology", FileTopology::new)
}

struct FileTopology {
    settings: Settings,
    /// The last reading that was good.
    file: NetworkFile,
    /// Why the file as it is now is not the one published.
    fault: Option<String>,
    reports: Reports,
    published_at: Option<Instant>,
    reader: Worker<ReadOptions>,
    topology: Publisher<Topology>,
    diagnostics: Diagnostics,
    clock: Clock,
}

impl FileTopology {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let settings = node.parameters(Settings::read, |state, new| state.settings = new)?;
        let (mut watched, file) = WatchedFile::open(&settings.file, &settings.options)?;
        announce(&settings, &file);
        let reader = node.worker(move |options| watched.poll(options), Self::handle_edit)?;
        node.every(POLL_PERIOD, Self::tick);
        node.every(DIAGNOSTICS_PERIOD, |state| {
            state.diagnostics.publish([state.status()]);
        });
        let mut reports = Reports::default();
        reports.replace(&file.network);
        Ok(Self {
            reports,
            settings,
            file,
            fault: None,
            published_at: None,
            reader,
            topology: node.publisher("topology", QosProfile::default())?,
            diagnostics: node.diagnostics()?,
            clock: node.clock(),
        })
    }

    fn tick(&mut self) {
        self.reader.submit(self.settings.options.clone());
        // Publishes on the tick that is nearest to the end of the period, even if a little before it.
        let wait = self.settings.period.saturating_sub(POLL_PERIOD / 2);
        if self.published_at.is_none_or(|last| last.elapsed() >= wait) {
            self.publish();
        }
    }

    fn handle_edit(&mut self, edit: Option<Result<NetworkFile>>) {
        let Some(edit) = edit else { return };
        let refusal = edit.and_then(|file| self.adopt(file)).err();
        self.fault = refusal.map(|error| format!("{error:#}"));
        if let Some(fault) = &self.fault {
            tracing::warn!("keeping the last good network: {fault}");
        }
        self.diagnostics.publish([self.status()]);
    }

    fn adopt(&mut self, file: NetworkFile) -> Result<()> {
        // The selector would take the new coefficients for the old basis, and prove the wrong system.
        ensure!(
            file.network.model() == self.file.network.model(),
            "the state dimension, dynamics or basis changed, and reports cannot carry that: \
             restart file_topology and leader_selector"
        );
        announce(&self.settings, &file);
        self.reports.replace(&file.network);
        self.file = file;
        self.publish();
        Ok(())
    }

    fn publish(&mut self) {
        self.published_at = Some(Instant::now());
        self.topology.publish(&Topology {
            header: self.clock.header(),
            robots: self.reports.next_round(),
        });
    }

    fn status(&self) -> Status {
        let (level, message) = match &self.fault {
            None => (Level::Ok, format!("Publishing {}", size(&self.file))),
            Some(why) => (Level::Warn, format!("Keeping the last good network: {why}")),
        };
        let network = &self.file.network;
        Status::new("file", level, message)
            .with("File", self.settings.file.display())
            .with("Robots", network.robot_count())
            .with("Links", network.link_count())
            .with("State dimension", network.model().state_dimension())
            .with("Notes", self.file.notes.join("; "))
    }
}

fn announce(settings: &Settings, file: &NetworkFile) {
    tracing::info!("read {}: {}", settings.file.display(), size(file));
    for note in &file.notes {
        tracing::warn!("{note}");
    }
}

fn size(file: &NetworkFile) -> String {
    let robots = counted(file.network.robot_count(), "robot");
    let links = counted(file.network.link_count(), "link");
    format!("{robots} and {links}")
}
