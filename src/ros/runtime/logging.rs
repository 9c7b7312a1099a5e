//! Sends `tracing` events to the ROS logger and to `/rosout`.

use std::ffi::CString;
use std::fmt::{Debug, Write};
use std::sync::Mutex;
use std::time::Duration;

use anyhow::Result;
use r2r::rcl_interfaces::msg::Log;
use r2r::{LogSeverity, QosProfile};
use tracing::field::Field;
use tracing::{Event, Level, Metadata, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::clock::system_stamp;
use super::rcl;
use super::state::lock;
use crate::text::printable;

/// What rcl gives `/rosout`.
const ROSOUT_QOS: QosProfile = QosProfile::default()
    .keep_last(1000)
    .transient_local()
    .lifespan(Duration::from_secs(10));

struct RosLogger {
    name: String,
    /// The least severity that `--log-level` lets through.
    threshold: i32,
    rosout: Option<Mutex<r2r::Publisher<Log>>>,
}

pub(super) fn install(node: &mut r2r::Node) -> Result<()> {
    let name = node.logger().to_owned();
    // Up to Humble, rcl itself publishes what is logged.
    let rosout = (rcl::rosout_is_enabled() && r2r::ROS_DISTRO != "humble")
        .then(|| node.create_publisher("/rosout", ROSOUT_QOS).map(Mutex::new))
        .transpose()?;
    let logger = RosLogger {
        threshold: rcl::log_threshold(&CString::new(name.as_str())?),
        name,
        rosout,
    };
    let subscriber = tracing_subscriber::registry().with(logger);
    Ok(tracing::subscriber::set_global_default(subscriber)?)
}

impl<S: Subscriber> Layer<S> for RosLogger {
    fn enabled(&self, metadata: &Metadata<'_>, _: Context<'_, S>) -> bool {
        i32::from(severity(metadata).1) >= self.threshold
    }

    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let metadata = event.metadata();
        let (severity, level) = severity(metadata);
        let (file, line) = (metadata.file().unwrap_or(""), metadata.line().unwrap_or(0));
        let text = describe(event);
        r2r::log(&text, &self.name, file, line, severity);
        if let Some(rosout) = &self.rosout {
            // There is nowhere to log a failure to log.
            let _ = lock(rosout).publish(&Log {
                stamp: system_stamp(),
                level,
                name: self.name.clone(),
                msg: text,
                file: file.to_owned(),
                function: metadata.target().to_owned(),
                line,
            });
        }
    }
}

/// The severity for r2r, and its number in `rcl_interfaces/Log`.
fn severity(metadata: &Metadata<'_>) -> (LogSeverity, u8) {
    match *metadata.level() {
        Level::ERROR => (LogSeverity::Error, 40),
        Level::WARN => (LogSeverity::Warn, 30),
        Level::INFO => (LogSeverity::Info, 20),
        _ => (LogSeverity::Debug, 10),
    }
}

fn describe(event: &Event<'_>) -> String {
    let mut text = String::new();
    event.record(&mut |field: &Field, value: &dyn Debug| {
        let _ = match field.name() {
            "message" => write!(text, "{value:?}"),
            name => write!(text, " {name}={value:?}"),
        };
    });
    printable(&text)
}
