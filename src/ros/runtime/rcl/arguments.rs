//! Parameter values on a command line, as rcl reads them.

use std::ptr;

use anyhow::Result;
use r2r::ParameterValue;
use r2r_rcl::*;

use super::{check, slice, string, strings, with_argv};

/// A heading of a parameter file, which names nodes, and the parameters under it.
pub type Section = (String, Vec<(String, ParameterValue)>);

/// The sections that the `-p` and `--params-file` flags among `words` give.
pub fn parameter_sections(words: &[impl AsRef<str>]) -> Result<Vec<Section>> {
    // SAFETY: rcl returns null or a tree that we own, whose arrays have the stated lengths.
    // The tree is copied before it is freed.
    with_argv(words, |count, words| unsafe {
        let (mut parsed, mut tree) = (rcl_get_zero_initialized_arguments(), ptr::null_mut());
        let allocator = rcutils_get_default_allocator();
        check(rcl_parse_arguments(count, words, allocator, &mut parsed))?;
        let outcome = check(rcl_arguments_get_param_overrides(&parsed, &mut tree));
        rcl_arguments_fini(&mut parsed);
        outcome?;
        let Some(root) = tree.as_ref() else {
            return Ok(Vec::new());
        };
        let mut sections = Vec::new();
        let headings = slice(root.node_names, root.num_nodes);
        for (&heading, section) in headings.iter().zip(slice(root.params, root.num_nodes)) {
            let names = slice(section.parameter_names, section.num_params).iter();
            let values = slice(section.parameter_values, section.num_params);
            let values = names
                .zip(values)
                .map(|(&name, it)| (string(name), value(it)));
            sections.push((string(heading), values.collect()));
        }
        rcl_yaml_node_struct_fini(tree);
        Ok(sections)
    })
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
            ParameterValue::StringArray(strings(array))
        } else {
            ParameterValue::NotSet
        }
    }
}
