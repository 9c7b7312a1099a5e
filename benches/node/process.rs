//! A node under measurement.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};

/// Linux counts CPU time in hundredths of a second.
const CPU_TICK: Duration = Duration::from_millis(10);

pub struct Process(Child);

impl Process {
    /// The selector with its defaults but for `parameters`. It logs as usual, to nowhere.
    pub fn selector(namespace: &str, parameters: &[&str]) -> Result<Self> {
        let executable = Path::new(env!("CARGO_BIN_EXE_leader_selector"));
        let mut arguments = vec!["--ros-args"];
        arguments.extend(parameters.iter().flat_map(|&parameter| ["-p", parameter]));
        Self::start(executable, &arguments, namespace)
    }

    /// One of the bare nodes that the benchmark's own executable can be.
    pub fn baseline(name: &str, namespace: &str) -> Result<Self> {
        Self::start(&std::env::current_exe()?, &[name], namespace)
    }

    fn start(executable: &Path, arguments: &[&str], namespace: &str) -> Result<Self> {
        let child = Command::new(executable)
            .args(arguments)
            .args(["--ros-args", "-r", &format!("__ns:={namespace}")])
            .stderr(Stdio::null())
            .spawn()?;
        Ok(Self(child))
    }

    /// User and system time of all threads.
    pub fn cpu_time(&self) -> Result<Duration> {
        let stat = self.read("stat")?;
        let (_, fields) = stat.rsplit_once(") ").context("no name in stat")?;
        let ticks = fields.split(' ').skip(11).take(2).map(str::parse::<u32>);
        Ok(CPU_TICK * ticks.sum::<Result<u32, _>>()?)
    }

    /// A line of `/proc/PID/status`, such as `VmRSS`, in megabytes.
    pub fn memory(&self, key: &str) -> Result<f64> {
        let status = self.read("status")?;
        let line = status.lines().find(|line| line.starts_with(key));
        let kibibytes = line.and_then(|line| line.split_whitespace().nth(1));
        Ok(kibibytes.context("the node has died")?.parse::<f64>()? * 1024.0 / 1e6)
    }

    fn read(&self, file: &str) -> Result<String> {
        Ok(fs::read_to_string(format!("/proc/{}/{file}", self.0.id()))?)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
