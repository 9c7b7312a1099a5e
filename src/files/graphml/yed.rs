//! yEd numbers its nodes and calls every edge directed. What the user drew is in its own markup:
//! names in labels, and directions in arrowheads.

use super::xml::Element;

#[derive(Default)]
pub struct Markup {
    pub label: Option<String>,
    /// Whether the source and the target have an arrowhead.
    pub heads: Option<[bool; 2]>,
}

impl Markup {
    /// Takes an element from inside the data of a node or an edge.
    pub fn visit(&mut self, element: &Element) {
        match element.name.as_str() {
            "NodeLabel" | "EdgeLabel"
                if self.label.is_none() && !element.text.trim().is_empty() =>
            {
                let words: Vec<_> = element.text.split_whitespace().collect();
                self.label = Some(words.join(" "));
            }
            "Arrows" => {
                let has_head = |end| element.attribute(end).is_some_and(|head| head != "none");
                self.heads = Some(["source", "target"].map(has_head));
            }
            _ => {}
        }
    }
}
