//! Checks parameter values, and converts them to and from their messages.

use anyhow::{Result, bail};
use r2r::ParameterValue as Value;
use r2r::rcl_interfaces::msg::ParameterValue as Message;

/// `given` with the type of `default`, where it can mean only one thing. Numbers must be finite.
/// An error completes the sentence "parameter `name` ...".
pub(super) fn checked(given: &Value, default: &Value) -> Result<Value> {
    // `[]` has no type: rcl reads it as no value, and `ros2 param set` sends it as booleans.
    let is_empty_list = *given == Value::NotSet || *given == Value::BoolArray(Vec::new());
    let (expected, found) = (default.type_name(), given.type_name());
    let value = match (default, given) {
        (Value::Double(_), &Value::Integer(integer)) => Value::Double(integer as f64),
        (Value::DoubleArray(_), Value::IntegerArray(integers)) => {
            Value::DoubleArray(integers.iter().map(|&it| it as f64).collect())
        }
        (Value::DoubleArray(_), _) if is_empty_list => Value::DoubleArray(Vec::new()),
        (Value::StringArray(_), _) if is_empty_list => Value::StringArray(Vec::new()),
        _ if expected == found => given.clone(),
        _ => bail!("must be of type {expected}, not {found}"),
    };
    let numbers = match &value {
        Value::Double(number) => std::slice::from_ref(number),
        Value::DoubleArray(numbers) => numbers,
        _ => &[],
    };
    if let Some(number) = numbers.iter().find(|it| !it.is_finite()) {
        bail!("must be finite, not {number}");
    }
    Ok(value)
}

/// Both conversions, from one table of `rcl_interfaces/ParameterType`.
macro_rules! message_fields {
    ($($code:literal => $variant:ident($field:ident)),*) => {
        pub(super) fn to_message(value: Value) -> Message {
            match value {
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
