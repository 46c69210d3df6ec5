//! The XML formats, told apart by their root elements.

mod elements;
mod gpx;
mod kml;
mod svg;

use quick_xml::events::Event;

use super::binary::refusal;
use super::fault::{Fault, quoted};
use super::options::{ReadOptions, refuse_flag};
use super::room::Cost;
use crate::instance::Instance;
use elements::local;
pub(crate) use elements::{TagEvent, walk};
pub(super) use kml::read_kmz;

/// Whether a text starts as XML does. A table may well be titled `<x>,<y>`.
pub(super) fn recognises(text: &str) -> bool {
    let Some(tag) = text.trim_start().strip_prefix('<') else { return false };
    let name = tag.split(|c: char| c == '>' || c.is_whitespace()).next().unwrap_or_default();
    let name = local(name).chars().take(5).collect::<String>().to_lowercase();
    tag.starts_with(['?', '!'])
        || ["svg", "gpx", "kml", "html", "table"].iter().any(|root| name.starts_with(root))
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    Cost::XML.check(text)?;
    let mut reader = quick_xml::Reader::from_str(text);
    let root = loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => break local(tag.name().0).to_owned(),
            Ok(Event::Eof) | Err(_) => {
                walk(text, |_, _| Ok(()))?;
                return Err(Fault::new("the XML holds no element"));
            }
            Ok(_) => {}
        }
    };
    refuse_flag(options.sheet.is_some() && root != "gpx", "sheet", "this kind of XML")?;
    match root.to_lowercase().as_str() {
        "gpx" => gpx::read(text, options),
        "kml" => kml::read(text, options),
        "svg" => svg::read(text, options),
        "html" | "table" => Err(refusal("an HTML page", "save its table as CSV")),
        "workbook" | "document" => {
            Err(refusal("a workbook in plain XML", "save it as .xlsx, .ods or CSV"))
        }
        _ => {
            let kind = format!("XML of the kind {}", quoted(&root));
            Err(refusal(&kind, "use GPX, KML or SVG, or save it as CSV"))
        }
    }
}
