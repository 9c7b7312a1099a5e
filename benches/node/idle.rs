//! A thousand robots that repeat their reports, against a node that only receives them.

use std::time::{Duration, Instant};

use anyhow::Result;

use crate::client::{Client, message};
use crate::process::Process;
use crate::swarm::Swarm;

const ROBOTS: usize = 1000;
/// Ten robots report each millisecond, which makes 10 Hz each.
const BURST: usize = 10;
const BURST_PERIOD: Duration = Duration::from_millis(1);
/// Long enough for the background jobs on the first assignment to end.
const WARM_UP: Duration = Duration::from_secs(10);
const DURATION: Duration = Duration::from_secs(20);

pub fn run() -> Result<()> {
    let mut client = Client::new("idle")?;
    let selector = Process::selector(&client.namespace, &[])?;
    let sink = Process::baseline(crate::echo::SINK, &client.namespace)?;
    let mut assignments = client.subscribe("leaders")?;
    let reports = Swarm::new(ROBOTS).reports();
    client.join(&reports, &mut assignments)?;

    let messages: Vec<_> = reports.chunks(1).map(message).collect();
    let mut report_for = |duration: Duration| -> Result<[Duration; 2]> {
        let (start, bursts) = (
            Instant::now(),
            duration.div_duration_f64(BURST_PERIOD) as u32,
        );
        for (count, burst) in (1..=bursts).zip(messages.chunks(BURST).cycle()) {
            burst.iter().try_for_each(|it| client.reports.publish(it))?;
            while client
                .receive(&mut assignments, start + BURST_PERIOD * count)
                .is_some()
            {}
        }
        Ok([selector.cpu_time()?, sink.cpu_time()?])
    };
    let (before, after) = (report_for(WARM_UP)?, report_for(DURATION)?);
    let [selector, sink] =
        [0, 1].map(|node| 100.0 * (after[node] - before[node]).div_duration_f64(DURATION));
    println!("| selector, of one core | a node that only receives | ratio |\n| --- | --- | --- |");
    println!("| {selector:.0}% | {sink:.0}% | {:.2} |\n", selector / sink);
    Ok(())
}
