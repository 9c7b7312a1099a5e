//! The few calls into rcl that r2r does not wrap. All of the package's `unsafe` is here.

use std::ffi::{CStr, CString, c_char};
use std::ptr;

use anyhow::{Result, ensure};
use r2r::ParameterValue;
use r2r_rcl::{
    RCL_RET_OK, rcl_allocator_t, rcl_arguments_fini, rcl_arguments_get_param_overrides,
    rcl_arguments_t, rcl_get_zero_initialized_arguments, rcl_logging_rosout_enabled,
    rcl_node_params_t, rcl_parse_arguments, rcl_ret_t, rcl_variant_t, rcl_yaml_node_struct_fini,
    rcutils_get_default_allocator, rcutils_logging_get_logger_effective_level,
};

// From rcl/remap.h, which r2r's bindings leave out.
unsafe extern "C" {
    fn rcl_remap_topic_name(
        local_arguments: *const rcl_arguments_t,
        global_arguments: *const rcl_arguments_t,
        topic_name: *const c_char,
        node_name: *const c_char,
        node_namespace: *const c_char,
        allocator: rcl_allocator_t,
        output_name: *mut *mut c_char,
    ) -> rcl_ret_t;
}

pub(super) fn rosout_is_enabled() -> bool {
    // SAFETY: reads a flag.
    unsafe { rcl_logging_rosout_enabled() }
}

pub(super) fn log_threshold(logger: &CStr) -> i32 {
    // SAFETY: the name is a C string that outlives the call.
    unsafe { rcutils_logging_get_logger_effective_level(logger.as_ptr()) }
}

/// The parameters under one heading of a parameter file.
pub(super) struct Section {
    pub(super) nodes: String,
    pub(super) values: Vec<(String, ParameterValue)>,
}

/// A command line as rcl understands it.
pub(super) struct ParsedArguments(rcl_arguments_t);

impl ParsedArguments {
    pub(super) fn new(words: &[impl AsRef<str>]) -> Result<Self> {
        let words: Vec<_> = words
            .iter()
            .map(|word| CString::new(word.as_ref()))
            .collect::<Result<_, _>>()?;
        let pointers: Vec<_> = words.iter().map(|word| word.as_ptr()).collect();
        let count = pointers.len().try_into()?;
        // SAFETY: `pointers` holds `count` C strings, which rcl copies.
        unsafe {
            let mut parsed = rcl_get_zero_initialized_arguments();
            let allocator = rcutils_get_default_allocator();
            let code = rcl_parse_arguments(count, pointers.as_ptr(), allocator, &mut parsed);
            check(code, "parse the arguments")?;
            Ok(Self(parsed))
        }
    }

    pub(super) fn parameters(&self) -> Result<Vec<Section>> {
        let mut tree = ptr::null_mut();
        // SAFETY: rcl returns null or a tree of our own, whose arrays have the stated lengths.
        // It is copied before it is freed.
        unsafe {
            let code = rcl_arguments_get_param_overrides(&self.0, &mut tree);
            check(code, "read the parameters")?;
            let Some(root) = tree.as_ref() else {
                return Ok(Vec::new());
            };
            let sections = slice(root.node_names, root.num_nodes)
                .iter()
                .zip(slice(root.params, root.num_nodes))
                .map(|(&nodes, values)| section(nodes, values))
                .collect();
            rcl_yaml_node_struct_fini(tree);
            Ok(sections)
        }
    }

    /// The new name of a fully qualified topic, if a rule gives it one.
    pub(super) fn remap_topic(
        &self,
        topic: &str,
        node: &str,
        namespace: &str,
    ) -> Result<Option<String>> {
        let (topic, node) = (CString::new(topic)?, CString::new(node)?);
        let namespace = CString::new(namespace)?;
        let mut output = ptr::null_mut();
        // SAFETY: the strings outlive the call. The output is null, or a C string from `allocator`.
        unsafe {
            let allocator = rcutils_get_default_allocator();
            let code = rcl_remap_topic_name(
                ptr::null(),
                &self.0,
                topic.as_ptr(),
                node.as_ptr(),
                namespace.as_ptr(),
                allocator,
                &mut output,
            );
            check(code, "remap a topic")?;
            let remapped = (!output.is_null()).then(|| string(output));
            if let Some(deallocate) = allocator.deallocate {
                deallocate(output.cast(), allocator.state);
            }
            Ok(remapped)
        }
    }
}

impl Drop for ParsedArguments {
    fn drop(&mut self) {
        // SAFETY: parsing succeeded, and nothing else owns the result.
        unsafe { rcl_arguments_fini(&mut self.0) };
    }
}

fn check(code: rcl_ret_t, action: &str) -> Result<()> {
    ensure!(
        code == RCL_RET_OK as rcl_ret_t,
        "rcl cannot {action} (error {code})"
    );
    Ok(())
}

/// # Safety
/// Both arguments must come from a live parameter tree.
unsafe fn section(nodes: *const c_char, values: &rcl_node_params_t) -> Section {
    // SAFETY: the caller's promise.
    unsafe {
        Section {
            nodes: string(nodes),
            values: slice(values.parameter_names, values.num_params)
                .iter()
                .zip(slice(values.parameter_values, values.num_params))
                .map(|(&name, variant)| (string(name), value(variant)))
                .collect(),
        }
    }
}

/// # Safety
/// `variant` must come from a live parameter tree, where each pointer is null or valid.
unsafe fn value(variant: &rcl_variant_t) -> ParameterValue {
    // SAFETY: the caller's promise.
    unsafe {
        if let Some(&flag) = variant.bool_value.as_ref() {
            ParameterValue::Bool(flag)
        } else if let Some(&integer) = variant.integer_value.as_ref() {
            ParameterValue::Integer(integer)
        } else if let Some(&double) = variant.double_value.as_ref() {
            ParameterValue::Double(double)
        } else if !variant.string_value.is_null() {
            ParameterValue::String(string(variant.string_value))
        } else if let Some(array) = variant.bool_array_value.as_ref() {
            ParameterValue::BoolArray(slice(array.values, array.size).to_vec())
        } else if let Some(array) = variant.integer_array_value.as_ref() {
            ParameterValue::IntegerArray(slice(array.values, array.size).to_vec())
        } else if let Some(array) = variant.double_array_value.as_ref() {
            ParameterValue::DoubleArray(slice(array.values, array.size).to_vec())
        } else if let Some(array) = variant.string_array_value.as_ref() {
            let strings = slice(array.data, array.size).iter();
            ParameterValue::StringArray(strings.map(|&text| string(text)).collect())
        } else {
            ParameterValue::NotSet
        }
    }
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
    unsafe { CStr::from_ptr(text) }
        .to_string_lossy()
        .into_owned()
}
