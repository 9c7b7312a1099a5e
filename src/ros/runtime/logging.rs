//! Sends `tracing` events to the ROS logger.

use std::fmt::{Debug, Write};

use anyhow::Result;
use r2r::LogSeverity;
use tracing::field::Field;
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::rcl;
use crate::text::printable;

/// Holds the name of the node's logger.
struct RosLogger(String);

pub(super) fn install(name: &str) -> Result<()> {
    let subscriber = tracing_subscriber::registry().with(RosLogger(name.into()));
    Ok(tracing::subscriber::set_global_default(subscriber)?)
}

impl<S: Subscriber> Layer<S> for RosLogger {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let metadata = event.metadata();
        let severity = match *metadata.level() {
            Level::ERROR => LogSeverity::Error,
            Level::WARN => LogSeverity::Warn,
            Level::INFO => LogSeverity::Info,
            _ => LogSeverity::Debug,
        };
        let mut text = String::new();
        event.record(&mut |field: &Field, value: &dyn Debug| {
            let _ = match field.name() {
                "message" => write!(text, "{value:?}"),
                name => write!(text, " {name}={value:?}"),
            };
        });
        let (file, line) = (metadata.file().unwrap_or(""), metadata.line().unwrap_or(0));
        rcl::log(&printable(&text), &self.0, file, line, severity);
    }
}
