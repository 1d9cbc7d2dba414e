//! What a page's prose holds for the other pages, the search and the check of links.

use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};

use crate::markdown::{Markdown, text_until};
use crate::page::Page;

/// Lines are counted from 1.
#[derive(Default)]
pub(super) struct Digest {
    /// The first sentence, with its code between backquotes.
    pub summary: String,
    /// The prose above the examples.
    pub description: String,
    /// The other prose, but for "See also".
    pub remarks: String,
    /// The anchor of each heading.
    pub headings: Vec<String>,
    /// Each name under "See also", with its line.
    pub see_also: Vec<(usize, String)>,
    /// The names in list items that have a bold label.
    pub listed: Vec<Listed>,
    /// Each link as it is written, with its line.
    pub links: Vec<(usize, String)>,
    /// The lines of the blocks of examples that have no caption.
    pub uncaptioned: Vec<usize>,
}

pub(super) struct Listed {
    pub line: usize,
    pub label: String,
    pub name: String,
}

pub(super) const SEE_ALSO: &str = "see-also";

impl Digest {
    pub fn new(page: &Page) -> Self {
        let markdown = without_status(page);
        let first_example = page.examples().first().map(|example| example.line());
        let mut digest = Self {
            summary: summary(&markdown),
            ..Self::default()
        };
        let (mut events, mut label, mut has_caption) = (markdown.events(), None, false);
        let mut starts_item = false;
        while let Some((event, range)) = events.next() {
            let lines = markdown.lines_of(&range);
            let line = lines.start + 1;
            let is_see_also = digest.headings.last().is_some_and(|last| last == SEE_ALSO);
            let follows_bullet = std::mem::take(&mut starts_item);
            let text = match event {
                Event::Start(tag @ Tag::Heading { level, .. }) => {
                    let text = text_until(tag.to_end(), &mut events);
                    digest.headings.push(anchor(&text));
                    has_caption = level > HeadingLevel::H2;
                    if has_caption { text } else { continue }
                }
                Event::Start(tag @ (Tag::CodeBlock(_) | Tag::MetadataBlock(_))) => {
                    text_until(tag.to_end(), &mut events);
                    let mut prompted = page.examples().iter().filter(|it| !it.is_law());
                    if !std::mem::take(&mut has_caption)
                        && prompted.any(|example| lines.contains(&example.lines().start))
                    {
                        digest.uncaptioned.push(line);
                    }
                    continue;
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    digest.links.push((line, dest_url.into_string()));
                    continue;
                }
                Event::Start(Tag::Strong) if follows_bullet => label
                    .insert(text_until(TagEnd::Strong, &mut events))
                    .clone(),
                Event::Start(tag @ (Tag::Item | Tag::Paragraph)) => {
                    starts_item = follows_bullet || tag == Tag::Item;
                    has_caption = true;
                    continue;
                }
                Event::End(TagEnd::Item) => {
                    label = None;
                    continue;
                }
                Event::Code(name) if is_see_also => {
                    digest.see_also.push((line, name.into_string()));
                    continue;
                }
                Event::Code(name) if label.is_some() => {
                    digest.listed.extend(label.clone().map(|label| Listed {
                        line,
                        label,
                        name: name.into_string(),
                    }));
                    continue;
                }
                Event::Text(text) | Event::Code(text) if !is_see_also => text.into_string(),
                _ => continue,
            };
            let is_above = first_example.is_none_or(|first| line < first)
                && !digest.headings.iter().any(|heading| heading == "examples");
            let prose = if is_above {
                &mut digest.description
            } else {
                &mut digest.remarks
            };
            prose.extend([&text, " "]);
        }
        digest
    }
}

/// The anchor of a heading, as GitHub makes it.
pub(super) fn anchor(heading: &str) -> String {
    let kept = heading.trim().chars().filter_map(|c| match c {
        ' ' => Some('-'),
        _ => (c.is_alphanumeric() || "-_".contains(c)).then_some(c),
    });
    kept.collect::<String>().to_lowercase()
}

pub(super) fn without_status(page: &Page) -> Markdown {
    let mut lines = page.lines.clone();
    if let Some(status) = &page.status_line {
        lines[status.index].clear();
    }
    Markdown::new(&lines)
}

fn summary(markdown: &Markdown) -> String {
    let events = markdown.events().map(|(event, _)| event);
    let paragraph = events
        .skip_while(|event| !matches!(event, Event::Start(Tag::Paragraph | Tag::Item)))
        .take_while(|event| !matches!(event, Event::End(TagEnd::Paragraph | TagEnd::Item)));
    let mut sentence = String::new();
    for event in paragraph {
        match event {
            Event::Code(code) => sentence.extend(["`", &code.replace('`', "ˋ"), "`"]),
            Event::SoftBreak if sentence.ends_with('.') => break,
            Event::SoftBreak => sentence.push(' '),
            Event::Text(text) => match text.split_once(". ") {
                Some((last, _)) => return sentence + last + ".",
                None => sentence += &text,
            },
            _ => {}
        }
    }
    sentence
}
