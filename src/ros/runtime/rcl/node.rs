//! The process's ROS context and its one node.

use std::rc::Rc;
use std::sync::Mutex;

use anyhow::{Context, Result};
use r2r::LogSeverity;
use r2r_rcl::*;

use super::{c_string, check, string, with_argv};

// From rcl/logging_rosout.h, which r2r's bindings leave out.
unsafe extern "C" {
    fn rcl_logging_rosout_init_publisher_for_node(node: *mut rcl_node_t) -> rcl_ret_t;
    fn rcl_logging_rosout_fini_publisher_for_node(node: *mut rcl_node_t) -> rcl_ret_t;
}

/// Held to log and to take the loggers down, since a worker may still log while the node ends.
static LOGGING: Mutex<()> = Mutex::new(());

/// Writes to the terminal, the log file and `/rosout`, as far as `--log-level` allows.
pub fn log(text: &str, logger: &str, file: &str, line: u32, severity: LogSeverity) {
    let _logging = LOGGING.lock();
    r2r::log(text, logger, file, line, severity);
}

/// Lists topics and creates publishers. A handler may keep a clone.
pub type Graph = Rc<Node>;

/// Every endpoint holds its node, so rcl is shut down when the last of them is dropped.
pub struct Node {
    /// From `Box::into_raw`, because rcl changes the node through any endpoint that holds it.
    pub(super) handle: *mut rcl_node_t,
    /// Boxed, because the node points to it.
    context: Box<rcl_context_t>,
    pub full_name: String,
    pub logger: String,
}

impl Node {
    /// Starts ROS with the command line `words`, which may rename the node.
    pub fn new(words: &[String], name: &str) -> Result<Graph> {
        let mut context =
            start_ros(words).context("ROS refused the arguments or the environment")?;
        let (name, namespace) = (c_string(name)?, c"".as_ptr());
        // SAFETY: each argument outlives its call, and the context outlives the node.
        unsafe {
            let handle = Box::into_raw(Box::new(rcl_get_zero_initialized_node()));
            let options = rcl_node_get_default_options();
            let code = rcl_node_init(handle, name.as_ptr(), namespace, &mut *context, &options);
            check(code).context("cannot create the node")?;
            let this = Rc::new(Self {
                handle,
                context,
                full_name: string(rcl_node_get_fully_qualified_name(handle)),
                logger: string(rcl_node_get_logger_name(handle)),
            });
            if must_manage_rosout() {
                check(rcl_logging_rosout_init_publisher_for_node(handle))?;
            }
            Ok(this)
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let _logging = LOGGING.lock();
        // SAFETY: no endpoint is left, and everything is taken down in the reverse of its order of creation.
        unsafe {
            if must_manage_rosout() {
                rcl_logging_rosout_fini_publisher_for_node(self.handle);
            }
            rcl_node_fini(self.handle);
            drop(Box::from_raw(self.handle));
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
