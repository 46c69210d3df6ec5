//! The walk over elements that the XML formats share. No entity is ever expanded or fetched.

use std::borrow::Cow;

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use crate::error::Message;
use crate::formats::fault::{Fault, one_line, quoted};
use crate::formats::text::LineCounter;

/// The deepest nesting of elements.
pub(crate) const MAX_DEPTH: usize = 256;

#[derive(Clone)]
pub(crate) struct Element<'a> {
    pub tag: BytesStart<'a>,
    pub line: usize,
    /// The text directly within it, once it closes.
    pub text: String,
}

impl Element<'_> {
    /// The name without its namespace.
    pub fn name(&self) -> &str {
        local(self.tag.name().0)
    }

    /// The value of an attribute, in any namespace. One without a prefix comes first.
    pub fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.tag.attributes();
        let named = attributes.with_checks(false).flatten().filter(|a| local(a.key.0) == name);
        let value = named.min_by_key(|attribute| attribute.key.0.len())?.value;
        Some(match unescape(&value) {
            Ok(Cow::Owned(unescaped)) => unescaped.into(),
            _ => value,
        })
    }

    pub fn fault(&self, cause: impl Into<Message>) -> Fault {
        Fault::at(self.line, cause)
    }
}

pub(crate) fn local(name: &str) -> &str {
    name.rsplit_once(':').map_or(name, |(_, local)| local)
}

#[derive(Clone, Copy)]
pub(crate) enum TagEvent {
    Open,
    Close,
}

/// Calls `visit` as each element opens and closes, with the elements from the root down to it.
pub(crate) fn walk<'a>(
    text: &'a str,
    mut visit: impl FnMut(TagEvent, &[Element<'a>]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let (mut reader, lines) = (quick_xml::Reader::from_str(text), LineCounter::new(text));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut path: Vec<Element<'a>> = Vec::new();
    loop {
        let line = lines.line_at(reader.buffer_position() as usize);
        let damaged = |cause: &dyn std::fmt::Display| {
            let cause: String = cause.to_string().chars().take(200).collect();
            Fault::at(line, format!("the XML is damaged: {}", one_line(&cause)))
        };
        let piece = match reader.read_event().map_err(|cause| damaged(&cause))? {
            Event::Start(_) if path.len() == MAX_DEPTH => {
                return Err(Fault::at(
                    line,
                    format!("nested deeper than the limit of {MAX_DEPTH}"),
                ));
            }
            Event::Start(tag) => {
                if let Some(cause) = tag.attributes().with_checks(false).find_map(Result::err) {
                    return Err(damaged(&cause));
                }
                path.push(Element { tag, line, text: String::new() });
                visit(TagEvent::Open, &path)?;
                continue;
            }
            Event::End(_) if !path.is_empty() => {
                visit(TagEvent::Close, &path)?;
                path.pop();
                continue;
            }
            Event::Eof => {
                return path.last().map_or(Ok(()), |open| {
                    let cause =
                        format!("{} is never closed; the file is truncated", quoted(open.name()));
                    Err(open.fault(cause))
                });
            }
            Event::Text(piece) => piece.into_inner(),
            Event::CData(piece) => piece.into_inner(),
            Event::GeneralRef(name) => {
                match (name.resolve_char_ref(), resolve_predefined_entity(&name)) {
                    (Ok(Some(c)), _) => c.to_string().into(),
                    (_, Some(text)) => text.into(),
                    _ => format!("&{};", &*name).into(),
                }
            }
            _ => continue,
        };
        if let Some(element) = path.last_mut() {
            element.text += &piece;
        }
    }
}
