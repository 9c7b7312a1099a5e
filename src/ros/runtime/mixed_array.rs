//! Finds the parameter whose array has both integers and floats.

use granit_parser::{Event, Parser, ScalarStyle};

/// The first such parameter in `yaml`: its name, and the array written with floats only.
pub(super) fn find_mixed_array(yaml: &str) -> Option<(String, String)> {
    // The current key of each open mapping, or `None` where a key comes next.
    let mut keys: Vec<Option<String>> = Vec::new();
    let mut array: Option<Vec<String>> = None;
    for (event, _) in Parser::new_from_str(yaml).map_while(Result::ok) {
        match (event, &mut array) {
            (Event::MappingStart { .. }, _) => keys.push(None),
            (Event::SequenceStart { .. }, _) => array = Some(Vec::new()),
            (Event::Scalar { value, style, .. }, Some(items)) => items.push(match style {
                ScalarStyle::Plain { .. } => value.to_string(),
                _ => format!("{value:?}"),
            }),
            (Event::Scalar { value, .. }, None) => {
                let key = keys.last_mut()?;
                *key = key.is_none().then(|| value.to_string());
            }
            (Event::SequenceEnd { .. }, _) => {
                if let Some(fixed) = with_floats_only(&array.take()?) {
                    return Some((parameter_name(&keys), fixed));
                }
                *keys.last_mut()? = None;
            }
            (Event::MappingEnd { .. }, _) => {
                keys.pop();
                *keys.last_mut()? = None;
            }
            _ => {}
        }
    }
    None
}

/// `None` unless `items` are all numbers, and of both kinds.
fn with_floats_only(items: &[String]) -> Option<String> {
    let integers = items.iter().filter(|item| item.parse::<i64>().is_ok());
    let is_mixed = (1..items.len()).contains(&integers.count());
    let floats = items.iter().map(|item| item.parse().ok());
    let floats: Vec<f64> = floats.collect::<Option<_>>()?;
    is_mixed.then(|| format!("{floats:?}"))
}

fn parameter_name(keys: &[Option<String>]) -> String {
    let keys: Vec<&str> = keys.iter().flatten().map(String::as_str).collect();
    let section = keys.iter().position(|&key| key == "ros__parameters");
    keys[section.map_or(0, |position| position + 1)..].join(".")
}
