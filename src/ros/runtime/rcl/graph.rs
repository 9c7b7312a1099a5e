//! Questions about the ROS graph.

use std::collections::BTreeMap;

use anyhow::Result;
use r2r_rcl::*;

use super::{Node, c_string, check, slice, string};

/// A publisher or a subscriber, in any process.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Endpoint {
    /// The full name of its node.
    pub node: String,
    /// Such as `geometry_msgs/msg/Twist`.
    pub type_name: String,
    /// False for best effort. A reliable subscriber cannot hear a best-effort publisher.
    pub reliable: bool,
}

impl Node {
    pub fn topics(&self) -> Result<BTreeMap<String, Vec<String>>> {
        // SAFETY: rcl gives one array of types for each name. They are copied before they are freed.
        unsafe {
            let mut found = rmw_get_zero_initialized_names_and_types();
            let (node, allocator) = (self.handle(), &mut rcutils_get_default_allocator());
            check(rcl_get_topic_names_and_types(
                &*node, allocator, false, &mut found,
            ))?;
            let strings = |array: &rcutils_string_array_t| -> Vec<String> {
                slice(array.data, array.size)
                    .iter()
                    .map(|&text| string(text))
                    .collect()
            };
            let types = slice(found.types, found.names.size).iter().map(strings);
            let topics = strings(&found.names).into_iter().zip(types).collect();
            rcl_names_and_types_fini(&mut found);
            Ok(topics)
        }
    }

    pub fn publishers(&self, topic: &str) -> Result<Vec<Endpoint>> {
        self.endpoints(topic, true)
    }

    pub fn subscribers(&self, topic: &str) -> Result<Vec<Endpoint>> {
        self.endpoints(topic, false)
    }

    fn endpoints(&self, topic: &str, publishers: bool) -> Result<Vec<Endpoint>> {
        let topic = c_string(&self.resolve_topic(topic)?)?;
        let list = if publishers {
            rcl_get_publishers_info_by_topic
        } else {
            rcl_get_subscriptions_info_by_topic
        };
        // SAFETY: rcl fills in every string of every entry. They are copied before they are freed.
        unsafe {
            let mut found = rmw_get_zero_initialized_topic_endpoint_info_array();
            let allocator = &mut rcutils_get_default_allocator();
            check(list(
                &*self.handle(),
                allocator,
                topic.as_ptr(),
                false,
                &mut found,
            ))?;
            let endpoint = |info: &rmw_topic_endpoint_info_t| {
                let (namespace, name) = (string(info.node_namespace), string(info.node_name));
                Endpoint {
                    node: format!("{}/{name}", namespace.trim_end_matches('/')),
                    type_name: string(info.topic_type),
                    reliable: info.qos_profile.reliability
                        != rmw_qos_reliability_policy_t::RMW_QOS_POLICY_RELIABILITY_BEST_EFFORT,
                }
            };
            let mut endpoints: Vec<_> = slice(found.info_array, found.size)
                .iter()
                .map(endpoint)
                .collect();
            rmw_topic_endpoint_info_array_fini(&mut found, allocator);
            endpoints.sort();
            Ok(endpoints)
        }
    }
}
