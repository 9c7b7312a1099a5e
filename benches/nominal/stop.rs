//! How late a selection at the size limit ends, after Ctrl-C or its time limit.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use leader_selection::selection::{Observer, Reduce, select, select_observed};

use crate::{networks, nominal, print_header};

/// Asks to stop at `end`, and records the longest time in which it was not asked.
struct Timer {
    end: Instant,
    last_and_longest: Mutex<(Instant, Duration)>,
}

impl Timer {
    fn new(run_time: Duration) -> Self {
        Self {
            end: Instant::now() + run_time,
            last_and_longest: Mutex::new((Instant::now(), Duration::ZERO)),
        }
    }
}

impl Observer for Timer {
    fn should_stop(&self) -> bool {
        let (last, longest) = &mut *self.last_and_longest.lock().unwrap();
        (*last, *longest) = (Instant::now(), last.elapsed().max(*longest));
        *last >= self.end
    }
}

pub fn run(name: &str) {
    print_header(
        "network | longest time between polls | latest end after a stop | first set | end after `time_limit`",
    );
    for (name, network) in networks::large(name) {
        let (start, timer) = (Instant::now(), Timer::new(Duration::from_secs(3600)));
        if select_observed(&network, &nominal(), &timer).is_err() {
            continue;
        }
        let (whole, longest) = (start.elapsed(), timer.last_and_longest.lock().unwrap().1);

        let start = Instant::now();
        select(&network, &nominal().with_reduce(Reduce::None)).unwrap();
        let first_set = start.elapsed();

        // One limit falls in the reduction to a minimal set, and the other in the exact search.
        let minimum = nominal().with_reduce(Reduce::Minimum);
        let overruns = [(first_set + whole) / 2, whole * 2].map(|time_limit| {
            let start = Instant::now();
            assert!(
                select(&network, &minimum.with_time_limit(time_limit))
                    .unwrap()
                    .satisfied
            );
            start.elapsed().saturating_sub(time_limit)
        });
        let overrun = overruns[0].max(overruns[1]);

        let delays = [0.6, 0.3, 0.02].map(|part| {
            let timer = Timer::new(whole.mul_f64(part));
            select_observed(&network, &nominal(), &timer).unwrap();
            timer.end.elapsed()
        });
        let latest = delays.into_iter().max().unwrap();
        let times = [longest, latest, first_set, overrun];
        let times = times.map(|time| format!("{} ms", time.as_millis()));
        println!("| {name} | {} |", times.join(" | "));
    }
}
