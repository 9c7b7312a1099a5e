//! Between Rust values, parameter values and their messages.

use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use r2r::ParameterValue as Value;
use r2r::rcl_interfaces::msg::ParameterValue as Message;

/// A Rust type that a parameter can have.
pub trait ParameterType: Sized {
    /// The value as ROS shows it.
    fn into_value(self) -> Value;
    /// The reverse. An error completes the sentence "parameter `name` ...".
    fn from_value(value: &Value) -> Result<Self>;
}

macro_rules! parameter_types {
    ($($variant:ident($type:ty)),*) => {$(
        impl ParameterType for $type {
            fn into_value(self) -> Value {
                Value::$variant(self)
            }

            fn from_value(value: &Value) -> Result<Self> {
                value.clone().try_into().map_err(|error| anyhow!("has the wrong type: {error}"))
            }
        }
    )*};
}

parameter_types!(
    Bool(bool),
    Integer(i64),
    Double(f64),
    String(String),
    DoubleArray(Vec<f64>),
    StringArray(Vec<String>)
);

impl ParameterType for usize {
    fn into_value(self) -> Value {
        Value::Integer(self.try_into().unwrap_or(i64::MAX))
    }

    fn from_value(value: &Value) -> Result<Self> {
        let integer = i64::from_value(value)?;
        Self::try_from(integer).map_err(|_| anyhow!("must be 0 or more, not {integer}"))
    }
}

/// In seconds.
impl ParameterType for Duration {
    fn into_value(self) -> Value {
        Value::Double(self.as_secs_f64())
    }

    fn from_value(value: &Value) -> Result<Self> {
        let seconds = f64::from_value(value)?;
        Self::try_from_secs_f64(seconds)
            .map_err(|_| anyhow!("must be a time in seconds, not {seconds}"))
    }
}

/// Gives `given` the type of `default`, where it can mean only one thing.
pub(super) fn with_type_of(default: &Value, given: &Value) -> Result<Value> {
    Ok(match (default, given) {
        (Value::Double(_), &Value::Integer(integer)) => Value::Double(integer as f64),
        (Value::DoubleArray(_), Value::IntegerArray(_)) => Value::DoubleArray(numbers(given)),
        (Value::DoubleArray(_), _) if is_empty_list(given) => Value::DoubleArray(Vec::new()),
        (Value::StringArray(_), _) if is_empty_list(given) => Value::StringArray(Vec::new()),
        _ if default.type_name() == given.type_name() => given.clone(),
        _ => bail!(
            "must be of type {}, not {}",
            default.type_name(),
            given.type_name()
        ),
    })
}

/// `[]` has no type: rcl reads it as no value, and `ros2 param set` sends it as booleans.
fn is_empty_list(value: &Value) -> bool {
    *value == Value::NotSet || *value == Value::BoolArray(Vec::new())
}

/// Every number in `value`.
pub(super) fn numbers(value: &Value) -> Vec<f64> {
    match value {
        &Value::Integer(integer) => vec![integer as f64],
        &Value::Double(double) => vec![double],
        Value::IntegerArray(integers) => integers.iter().map(|&it| it as f64).collect(),
        Value::DoubleArray(doubles) => doubles.clone(),
        _ => Vec::new(),
    }
}

/// Both conversions, from one table of `rcl_interfaces/ParameterType`.
macro_rules! message_fields {
    ($($code:literal => $variant:ident($field:ident)),*) => {
        pub(super) fn to_message(value: &Value) -> Message {
            match value.clone() {
                Value::NotSet => Message::default(),
                $(Value::$variant($field) => Message { type_: $code, $field, ..Message::default() },)*
            }
        }

        pub(super) fn from_message(message: Message) -> Value {
            match message.type_ {
                $($code => Value::$variant(message.$field),)*
                _ => Value::NotSet,
            }
        }
    };
}

message_fields!(
    1 => Bool(bool_value),
    2 => Integer(integer_value),
    3 => Double(double_value),
    4 => String(string_value),
    5 => ByteArray(byte_array_value),
    6 => BoolArray(bool_array_value),
    7 => IntegerArray(integer_array_value),
    8 => DoubleArray(double_array_value),
    9 => StringArray(string_array_value)
);
