//! Streams the elements of an XML file, each with its line and its text.

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::files::limits::{ATTRIBUTES, NESTING};
use crate::files::{Fault, Result, refuse};

pub struct Element {
    /// Without its namespace prefix.
    pub name: String,
    pub line: usize,
    /// The text directly inside it. Complete only once the element closes.
    pub text: String,
    attributes: Vec<(String, String)>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| key == name);
        found.map(|(_, value)| value.as_str())
    }

    pub fn required(&self, name: &str) -> Result<&str> {
        let missing = || Fault::new(self.line, format!("this <{}> has no `{name}`", self.name));
        self.attribute(name).ok_or_else(missing)
    }

    fn new(tag: &BytesStart, line: usize) -> Result<Self> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            ATTRIBUTES.check(attributes.len() + 1, line)?;
            let attribute = attribute.map_err(|error| bad_xml(line, error))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.map_err(|error| bad_xml(line, error))?;
            attributes.push((attribute.key.as_ref().to_owned(), value.into_owned()));
        }
        Ok(Self {
            name: tag.local_name().as_ref().to_owned(),
            line,
            text: String::new(),
            attributes,
        })
    }
}

/// Calls `visit` with each element as it closes, and with those around it, outermost first.
///
/// Entities other than XML's own are errors, so nothing is expanded or fetched.
pub fn visit_elements(
    text: &str,
    mut visit: impl FnMut(&Element, &[Element]) -> Result<()>,
) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element> = Vec::new();
    let (mut line, mut counted) = (1, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        let passed = text.as_bytes()[counted..position].iter();
        line += passed.filter(|&&byte| byte == b'\n').count();
        counted = position;
        match reader.read_event().map_err(|error| bad_xml(line, error))? {
            Event::Start(tag) => {
                NESTING.check(open.len() + 1, line)?;
                open.push(Element::new(&tag, line)?);
            }
            Event::End(_) => open.pop().map_or(Ok(()), |closed| visit(&closed, &open))?,
            Event::Text(content) => append(&mut open, &content.xml10_content()),
            Event::CData(content) => append(&mut open, &content.xml10_content()),
            Event::GeneralRef(name) => match unescape(&format!("&{};", name.xml10_content())) {
                Ok(content) => append(&mut open, &content),
                Err(error) => return Err(bad_xml(line, error)),
            },
            Event::Eof => break,
            _ => {}
        }
    }
    if let Some(Element { name, line, .. }) = open.pop() {
        refuse!(line, "the file ends before this <{name:.60}> closes");
    }
    Ok(())
}

fn append(open: &mut [Element], text: &str) {
    if let Some(element) = open.last_mut() {
        element.text.push_str(text);
    }
}

fn bad_xml(line: usize, error: impl std::fmt::Display) -> Fault {
    Fault::new(line, format!("bad XML: {:.200}", error.to_string()))
}
