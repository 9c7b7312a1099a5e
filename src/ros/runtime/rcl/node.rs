//! The process's ROS context and its one node.

use std::ptr;
use std::sync::{Arc, Mutex, MutexGuard};

use anyhow::{Context, Result};
use r2r::LogSeverity;
use r2r_rcl::*;

use super::{c_string, check, string, with_argv};
use crate::ros::runtime::lock;

// From rcl/logging_rosout.h, which r2r's bindings leave out.
unsafe extern "C" {
    fn rcl_logging_rosout_init_publisher_for_node(node: *mut rcl_node_t) -> rcl_ret_t;
    fn rcl_logging_rosout_fini_publisher_for_node(node: *mut rcl_node_t) -> rcl_ret_t;
}

/// Held to log and to take the loggers down, since a worker may still log while the node ends.
static LOGGING: Mutex<()> = Mutex::new(());

/// Writes to the terminal, the log file and `/rosout`, as far as `--log-level` allows.
pub fn log(text: &str, logger: &str, file: &str, line: u32, severity: LogSeverity) {
    let _logging = lock(&LOGGING);
    r2r::log(text, logger, file, line, severity);
}

/// Every endpoint holds its node, so rcl is shut down when the last of them is dropped.
pub struct Node {
    handle: Mutex<rcl_node_t>,
    /// Boxed, because the node points to it.
    context: Box<rcl_context_t>,
    pub full_name: String,
    pub logger: String,
}

// SAFETY: the node is reached only through its mutex, and the context only by `new` and `drop`.
unsafe impl Send for Node {}
unsafe impl Sync for Node {}

impl Node {
    /// Starts ROS with the command line `words`, which may rename the node.
    pub fn new(words: &[String], name: &str) -> Result<Arc<Self>> {
        let mut context =
            start_ros(words).context("ROS refused the arguments or the environment")?;
        let name = c_string(name)?;
        // SAFETY: each argument outlives its call, and the context outlives the node.
        unsafe {
            let (mut node, options) = (
                rcl_get_zero_initialized_node(),
                rcl_node_get_default_options(),
            );
            check(rcl_node_init(
                &mut node,
                name.as_ptr(),
                c"".as_ptr(),
                &mut *context,
                &options,
            ))
            .context("cannot create the node")?;
            let this = Arc::new(Self {
                full_name: string(rcl_node_get_fully_qualified_name(&node)),
                logger: string(rcl_node_get_logger_name(&node)),
                handle: Mutex::new(node),
                context,
            });
            if must_manage_rosout() {
                check(rcl_logging_rosout_init_publisher_for_node(
                    &mut *this.handle(),
                ))?;
            }
            Ok(this)
        }
    }

    pub(super) fn handle(&self) -> MutexGuard<'_, rcl_node_t> {
        lock(&self.handle)
    }

    /// The name that `topic` has on the graph, after the namespace and any remapping.
    pub fn resolve_topic(&self, topic: &str) -> Result<String> {
        let (topic, mut output) = (c_string(topic)?, ptr::null_mut());
        // SAFETY: on success the output is a C string from `allocator`.
        unsafe {
            let (node, allocator) = (self.handle(), rcutils_get_default_allocator());
            check(rcl_node_resolve_name(
                &*node,
                topic.as_ptr(),
                allocator,
                false,
                false,
                &mut output,
            ))?;
            let resolved = string(output);
            if let Some(deallocate) = allocator.deallocate {
                deallocate(output.cast(), allocator.state);
            }
            Ok(resolved)
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let _logging = lock(&LOGGING);
        // SAFETY: no endpoint is left, and everything is taken down in the reverse of its order of creation.
        unsafe {
            if must_manage_rosout() {
                rcl_logging_rosout_fini_publisher_for_node(&mut *self.handle());
            }
            rcl_node_fini(&mut *self.handle());
            rcl_shutdown(&mut *self.context);
            rcl_context_fini(&mut *self.context);
            rcl_logging_fini();
        }
    }
}

/// Up to Humble, rcl creates and destroys the publisher of `/rosout` with the node.
fn must_manage_rosout() -> bool {
    // SAFETY: reads a flag.
    r2r::ROS_DISTRO != "humble" && unsafe { rcl_logging_rosout_enabled() }
}

fn start_ros(words: &[String]) -> Result<Box<rcl_context_t>> {
    // SAFETY: rcl copies the words and the options.
    with_argv(words, |count, words| unsafe {
        let allocator = rcutils_get_default_allocator();
        let mut options = rcl_get_zero_initialized_init_options();
        check(rcl_init_options_init(&mut options, allocator))?;
        let mut context = Box::new(rcl_get_zero_initialized_context());
        let outcome = check(rcl_init(count, words, &options, &mut *context));
        rcl_init_options_fini(&mut options);
        outcome?;
        check(rcl_logging_configure(&context.global_arguments, &allocator))?;
        Ok(context)
    })
}
