//! Parameters with descriptions, ranges and reasons for refusal.
//!
//! A node has one function that declares each parameter, reads it and returns its settings.
//! That function runs at the start and on every proposed change, so one check serves both.

mod mixed_array;
mod services;
mod value;

use std::fmt::Display;

use anyhow::{Result, anyhow, bail, ensure};
use r2r::ParameterValue;
use r2r::indexmap::IndexMap;
use r2r::rcl_interfaces::msg::{FloatingPointRange, IntegerRange, ParameterDescriptor};

use super::Node;
pub(super) use mixed_array::find_mixed_array;
pub use value::ParameterType;

/// How alike a misspelt name must be to a real one to suggest it, from 0 to 1.
const SUGGESTION_SIMILARITY: f64 = 0.6;

/// The values that were given, and the parameters declared so far.
pub struct Parameters {
    given: IndexMap<String, ParameterValue>,
    declared: IndexMap<String, Declared>,
    /// A name that starts with one of these may be set before it is declared.
    open_prefixes: Vec<&'static str>,
}

struct Declared {
    descriptor: ParameterDescriptor,
    value: ParameterValue,
}

type Convert<'a, T> = Box<dyn Fn(&ParameterValue) -> Result<T> + 'a>;

/// A parameter that is being declared. [`get`](Self::get) finishes it.
#[must_use]
pub struct Declaration<'a, T> {
    parameters: &'a mut Parameters,
    descriptor: ParameterDescriptor,
    default: ParameterValue,
    range: Option<(f64, f64)>,
    convert: Convert<'a, T>,
}

impl Parameters {
    fn new(given: IndexMap<String, ParameterValue>) -> Self {
        Self {
            given,
            declared: IndexMap::new(),
            open_prefixes: Vec::new(),
        }
    }

    /// Lets the user set new names under `prefix` while the node runs. The node must then declare
    /// each name that [`given_under`](Self::given_under) returns, or fail.
    pub fn allow_new_under(&mut self, prefix: &'static str) {
        self.open_prefixes.push(prefix);
    }

    /// Declares a parameter with the type of `default`.
    pub fn declare<T: ParameterType + 'static>(
        &mut self,
        name: &str,
        default: T,
        description: &str,
    ) -> Declaration<'_, T> {
        let convert = Box::new(T::from_value);
        self.declaration(name, default.into_value(), description, convert)
    }

    /// Declares a string parameter that must name one of `choices`.
    pub fn choice<'a, T: Copy + Display>(
        &'a mut self,
        name: &str,
        default: T,
        choices: &'a [T],
        description: &str,
    ) -> Declaration<'a, T> {
        let names: Vec<_> = choices.iter().map(T::to_string).collect();
        let constraint = format!("one of {}", names.join(", "));
        let expected = constraint.clone();
        let convert = Box::new(move |value: &ParameterValue| {
            let given = String::from_value(value)?;
            let position = names.iter().position(|name| *name == given);
            let position = position.ok_or_else(|| anyhow!("must be {expected}, not {given:?}"))?;
            Ok(choices[position])
        });
        let default = default.to_string().into_value();
        let mut declaration = self.declaration(name, default, description, convert);
        declaration.descriptor.additional_constraints = constraint;
        declaration
    }

    /// Whether the user gave `name` a value, even the default.
    pub fn is_given(&self, name: &str) -> bool {
        self.given.contains_key(name)
    }

    /// The rest of each given name that starts with `prefix`.
    pub fn given_under(&self, prefix: &str) -> Vec<String> {
        let names = self.given.keys();
        names
            .filter_map(|name| Some(name.strip_prefix(prefix)?.to_owned()))
            .collect()
    }

    fn declaration<'a, T>(
        &'a mut self,
        name: &str,
        default: ParameterValue,
        description: &str,
        convert: Convert<'a, T>,
    ) -> Declaration<'a, T> {
        let descriptor = ParameterDescriptor {
            name: name.to_owned(),
            type_: value::to_message(&default).type_,
            description: description.to_owned(),
            ..Default::default()
        };
        Declaration {
            parameters: self,
            descriptor,
            default,
            range: None,
            convert,
        }
    }

    fn use_sim_time(&mut self) -> Result<bool> {
        self.declare("use_sim_time", false, "Take the time from /clock")
            .read_only()
            .get()
    }

    fn describe_unknown(&self, name: &str) -> String {
        let suggestion = self
            .declared
            .keys()
            .map(|known| (strsim::normalized_damerau_levenshtein(name, known), known))
            .filter(|(similarity, _)| *similarity >= SUGGESTION_SIMILARITY)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, known)| format!(" (did you mean `{known}`?)"));
        format!(
            "there is no parameter `{name}`{}",
            suggestion.unwrap_or_default()
        )
    }
}

impl<T> Declaration<'_, T> {
    /// Allows only numbers from `least` to `most`, both included. rqt shows a slider.
    pub fn within(mut self, least: f64, most: f64) -> Self {
        self.range = Some((least, most));
        match self.default {
            ParameterValue::Integer(_) => self.descriptor.integer_range.push(IntegerRange {
                from_value: least as i64,
                to_value: most as i64,
                step: 1,
            }),
            ParameterValue::Double(_) => {
                self.descriptor
                    .floating_point_range
                    .push(FloatingPointRange {
                        from_value: least,
                        to_value: most,
                        step: 0.0,
                    });
            }
            _ => self.descriptor.additional_constraints = format!("each from {least} to {most}"),
        }
        self
    }

    /// Allows a value only at the start.
    pub fn read_only(mut self) -> Self {
        self.descriptor.read_only = true;
        self
    }

    /// Returns the value given, or else the default. An error names the parameter.
    pub fn get(self) -> Result<T> {
        let name = self.descriptor.name.clone();
        let (value, converted) = self
            .read()
            .map_err(|cause| anyhow!("parameter `{name}` {cause}"))?;
        let descriptor = self.descriptor;
        let declared = Declared { descriptor, value };
        self.parameters.declared.insert(name, declared);
        Ok(converted)
    }

    fn read(&self) -> Result<(ParameterValue, T)> {
        let value = match self.parameters.given.get(&self.descriptor.name) {
            Some(given) => value::with_type_of(&self.default, given)?,
            None => self.default.clone(),
        };
        for number in value::numbers(&value) {
            ensure!(number.is_finite(), "must be finite, not {number}");
            if let Some((least, most)) = self.range
                && !(least..=most).contains(&number)
            {
                bail!("must be from {least} to {most}, not {number}");
            }
        }
        let converted = (self.convert)(&value)?;
        Ok((value, converted))
    }
}

impl<S: 'static> Node<S> {
    /// Declares the node's parameters through `read`, and returns the first settings.
    ///
    /// A change stands if `read` accepts it and then `apply` does. Call this once.
    pub fn parameters<T>(
        &mut self,
        read: impl Fn(&mut Parameters) -> Result<T> + Send + 'static,
        mut apply: impl FnMut(&mut S, T) -> Result<()> + Send + 'static,
    ) -> Result<T> {
        let (parameters, settings) = self.first_reading(&read)?;
        self.serve_parameters(parameters, move |state, proposed| {
            proposed.use_sim_time()?;
            apply(state, read(proposed)?)
        })?;
        Ok(settings)
    }

    /// Like [`parameters`](Self::parameters), but all of them are read-only.
    pub fn fixed_parameters<T>(
        &mut self,
        read: impl FnOnce(&mut Parameters) -> Result<T>,
    ) -> Result<T> {
        let (mut parameters, settings) = self.first_reading(read)?;
        for declared in parameters.declared.values_mut() {
            declared.descriptor.read_only = true;
        }
        self.serve_parameters(parameters, |_, _| bail!("the parameters are read-only"))?;
        Ok(settings)
    }

    /// Names that were given a value and are not parameters. Each has been logged.
    pub fn unknown_parameters(&self) -> &[String] {
        self.unknown_parameters.as_deref().unwrap_or_default()
    }

    pub(super) fn uses_sim_time(&self) -> Result<bool> {
        Parameters::new(self.given_parameters.clone()).use_sim_time()
    }

    fn first_reading<T>(
        &mut self,
        read: impl FnOnce(&mut Parameters) -> Result<T>,
    ) -> Result<(Parameters, T)> {
        let mut parameters = Parameters::new(self.given_parameters.clone());
        parameters.use_sim_time()?;
        let settings = read(&mut parameters)?;
        let mut unknown: Vec<_> = parameters.given.keys().cloned().collect();
        unknown.retain(|name| !parameters.declared.contains_key(name));
        for name in &unknown {
            tracing::warn!(
                "{}: its value is ignored",
                parameters.describe_unknown(name)
            );
        }
        self.unknown_parameters = Some(unknown);
        Ok((parameters, settings))
    }
}
