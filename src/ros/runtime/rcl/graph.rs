//! Questions about the ROS graph.

use std::collections::BTreeMap;
use std::ptr;

use anyhow::{Context, Result};
use r2r_rcl::*;

use super::{Node, c_string, check, slice, string, strings};

/// Every topic, with every type that a publisher or a subscriber gives it.
pub type Topics = BTreeMap<String, Vec<String>>;

/// A publisher or a subscriber, in any process.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Endpoint {
    /// The full name of its node.
    pub node: String,
    /// Such as `geometry_msgs/msg/Twist`.
    pub type_name: String,
    /// False for best effort. A reliable subscriber cannot hear a best-effort publisher.
    pub reliable: bool,
}

impl Node {
    /// The name that `topic` has on the graph, after the namespace and any remapping.
    pub fn resolve_topic(&self, topic: &str) -> Result<String> {
        let (topic, mut output) = (c_string(topic)?, ptr::null_mut());
        let (node, name) = (self.handle, topic.as_ptr());
        // SAFETY: on success the output is a C string from `allocator`.
        unsafe {
            let allocator = rcutils_get_default_allocator();
            let code = rcl_node_resolve_name(node, name, allocator, false, false, &mut output);
            check(code)?;
            let resolved = string(output);
            if let Some(deallocate) = allocator.deallocate {
                deallocate(output.cast(), allocator.state);
            }
            Ok(resolved)
        }
    }

    pub fn topics(&self) -> Result<Topics> {
        // SAFETY: rcl gives one array of types for each name. They are copied before they are freed.
        unsafe {
            let mut found = rmw_get_zero_initialized_names_and_types();
            let allocator = &mut rcutils_get_default_allocator();
            let code = rcl_get_topic_names_and_types(self.handle, allocator, false, &mut found);
            check(code).context("cannot list the topics")?;
            let (names, types) = (strings(&found.names), slice(found.types, found.names.size));
            let types = types.iter().map(|it| strings(it));
            let topics = names.into_iter().zip(types).collect();
            rcl_names_and_types_fini(&mut found);
            Ok(topics)
        }
    }

    /// In order of node name.
    pub fn publishers(&self, topic: &str) -> Result<Vec<Endpoint>> {
        (self.endpoints(topic, true))
            .with_context(|| format!("cannot list the publishers of `{topic}`"))
    }

    /// In order of node name.
    pub fn subscribers(&self, topic: &str) -> Result<Vec<Endpoint>> {
        (self.endpoints(topic, false))
            .with_context(|| format!("cannot list the subscribers of `{topic}`"))
    }

    fn endpoints(&self, topic: &str, publishers: bool) -> Result<Vec<Endpoint>> {
        let topic = c_string(&self.resolve_topic(topic)?)?;
        let list = match publishers {
            true => rcl_get_publishers_info_by_topic,
            false => rcl_get_subscriptions_info_by_topic,
        };
        // SAFETY: rcl fills in every string of every entry. They are copied before they are freed.
        unsafe {
            let mut found = rmw_get_zero_initialized_topic_endpoint_info_array();
            let allocator = &mut rcutils_get_default_allocator();
            let code = list(self.handle, allocator, topic.as_ptr(), false, &mut found);
            check(code)?;
            let mut endpoints = Vec::new();
            for info in slice(found.info_array, found.size) {
                let (namespace, name) = (string(info.node_namespace), string(info.node_name));
                endpoints.push(Endpoint {
                    node: format!("{}/{name}", namespace.trim_end_matches('/')),
                    type_name: string(info.topic_type),
                    reliable: info.qos_profile.reliability
                        != rmw_qos_reliability_policy_t::RMW_QOS_POLICY_RELIABILITY_BEST_EFFORT,
                });
            }
            rmw_topic_endpoint_info_array_fini(&mut found, allocator);
            endpoints.sort();
            Ok(endpoints)
        }
    }
}
