//! Safe wrappers of rcl, the C library under every ROS 2 client.
//!
//! r2r supplies the message types and the QoS profiles. Its `Node` is not used, because in 0.9.7 it
//! crashes on a topic with two types, cannot shut rcl down, cannot be woken from another thread, and
//! builds a new wait set for every message. It keeps its handles private, so none of that can be
//! fixed from outside.

mod arguments;
mod endpoints;
mod graph;
mod node;

use std::ffi::{CStr, CString, c_char, c_int};

use anyhow::{Result, anyhow, bail};
use r2r_rcl::{
    RCL_RET_OK, rcl_ret_t, rcutils_get_error_state, rcutils_reset_error, rcutils_string_array_t,
};

pub(super) use arguments::parameter_sections;
pub(super) use endpoints::OnArrival;
pub use endpoints::Publisher;
pub use graph::{Endpoint, Topics};
pub use node::Graph;
pub(super) use node::{Node, log};

/// Turns a return code into a result, with rcl's own words for a failure.
fn check(code: rcl_ret_t) -> Result<()> {
    if code == RCL_RET_OK as rcl_ret_t {
        return Ok(());
    }
    // SAFETY: the error state belongs to this thread, and always holds a C string.
    let message = unsafe {
        let message = string((*rcutils_get_error_state()).message.as_ptr());
        rcutils_reset_error();
        message
    };
    bail!("{message} (rcl error {code})")
}

fn c_string(text: &str) -> Result<CString> {
    CString::new(text).map_err(|_| anyhow!("{text:?} is not a valid ROS name"))
}

/// Calls `call` with `words` as C's `argc` and `argv`.
fn with_argv<T>(
    words: &[impl AsRef<str>],
    call: impl FnOnce(c_int, *const *const c_char) -> Result<T>,
) -> Result<T> {
    let words = words.iter().map(|word| c_string(word.as_ref()));
    let words = words.collect::<Result<Vec<_>>>()?;
    let pointers: Vec<_> = words.iter().map(|word| word.as_ptr()).collect();
    call(pointers.len().try_into()?, pointers.as_ptr())
}

/// # Safety
/// `start` must be null, or point to `length` values that outlive the result.
unsafe fn slice<'a, T>(start: *const T, length: usize) -> &'a [T] {
    if start.is_null() {
        return &[];
    }
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts(start, length) }
}

/// # Safety
/// `text` must be a C string.
unsafe fn string(text: *const c_char) -> String {
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(text).to_string_lossy().into() }
}

/// # Safety
/// `array` must hold as many C strings as it says.
unsafe fn strings(array: &rcutils_string_array_t) -> Vec<String> {
    // SAFETY: the caller's promise.
    unsafe { Vec::from_iter(slice(array.data, array.size).iter().map(|&it| string(it))) }
}
