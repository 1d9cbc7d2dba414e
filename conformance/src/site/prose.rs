//! A page's markdown as HTML. Raw HTML stays text, and no link can run a script.

use std::ops::Range;

use pulldown_cmark::{Event, HeadingLevel, LinkType, Tag, TagEnd};

use super::code::{self, Examples};
use super::digest::{anchor, without_status};
use super::manual::{Links, Target};
use crate::markdown::{is_comment, text_until};
use crate::page::Page;
use crate::report::escape::{markup, url};

/// All of the page but its title and its status line.
pub(super) fn body(page: &Page, mut examples: Examples, links: &Links) -> String {
    let markdown = without_status(page);
    let mut source = markdown.events();
    let (mut events, mut has_title) = (Vec::new(), false);
    while let Some((event, range)) = source.next() {
        let mut content = |tag: Tag| text_until(tag.to_end(), &mut source);
        events.push(match event {
            Event::Start(tag @ Tag::CodeBlock(_)) => Event::Html(
                block(
                    page,
                    markdown.lines_of(&range),
                    &content(tag),
                    &mut examples,
                    links,
                )
                .into(),
            ),
            Event::Start(
                tag @ (Tag::MetadataBlock(_)
                | Tag::Heading {
                    level: HeadingLevel::H1,
                    ..
                }),
            ) if !has_title => {
                has_title = matches!(tag, Tag::Heading { .. });
                content(tag);
                continue;
            }
            Event::Start(tag @ Tag::Heading { level, .. }) => {
                let text = content(tag);
                let (anchor, text) = (anchor(&text), markup(&text));
                Event::Html(format!("<{level} id=\"{anchor}\">{text}</{level}>\n").into())
            }
            Event::Start(tag @ Tag::HtmlBlock) => match content(tag) {
                comment if is_comment(&comment) => continue,
                raw => Event::Html(format!("<pre>{}</pre>\n", markup(&raw)).into()),
            },
            other => inline(other, links),
        });
    }
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    if !examples.is_empty() {
        let unfenced: String = examples.into_iter().map(|(_, html)| html).collect();
        html += &format!(
            "<h2>The examples above, as they ran</h2>\n<div class=\"block\">{unfenced}</div>\n"
        );
    }
    html
}

/// The first paragraph that has words of its own, and not only links such as badges.
pub(super) fn lead(page: &Page, links: &Links) -> String {
    let markdown = without_status(page);
    let events: Vec<Event> = markdown.events().map(|(event, _)| event).collect();
    let start = events.windows(2).position(|pair| {
        matches!(
            pair,
            [
                Event::Start(Tag::Paragraph),
                Event::Text(_) | Event::Code(_) | Event::Start(Tag::Strong)
            ]
        )
    });
    let paragraph = events
        .into_iter()
        .skip(start.map_or(usize::MAX, |start| start + 1));
    let paragraph = paragraph.take_while(|event| *event != Event::End(TagEnd::Paragraph));
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, paragraph.map(|event| inline(event, links)));
    html
}

fn inline<'a>(event: Event<'a>, links: &Links) -> Event<'a> {
    let html = match event {
        Event::Html(raw) | Event::InlineHtml(raw) => return Event::Text(raw),
        Event::Code(text) => {
            let code = code::highlighted(&text, |name| links.to(name));
            format!("<code>{code}</code>")
        }
        // A picture would be fetched from elsewhere, so it becomes a link.
        Event::Start(
            Tag::Link {
                link_type,
                dest_url,
                ..
            }
            | Tag::Image {
                link_type,
                dest_url,
                ..
            },
        ) => {
            let scheme = if link_type == LinkType::Email {
                "mailto:"
            } else {
                ""
            };
            match destination(&format!("{scheme}{dest_url}"), links) {
                Some(address) => format!("<a href=\"{}\">", markup(&address)),
                None => "<a>".to_owned(),
            }
        }
        Event::End(TagEnd::Link | TagEnd::Image) => "</a>".to_owned(),
        other => return other,
    };
    Event::InlineHtml(html.into())
}

/// `None` for what the site does not hold, and for a scheme that could run a script.
fn destination(written: &str, links: &Links) -> Option<String> {
    let Target::Local(file, heading) = Target::of(written) else {
        let mut schemes = ["https://", "http://", "mailto:"].into_iter();
        return schemes
            .any(|scheme| written.starts_with(scheme))
            .then(|| written.to_owned());
    };
    let mut address = String::new();
    if let Some(name) = file.file_stem() {
        let by_path = links.own.and_then(|own| links.manual.linked(own, &file));
        address = links.address(by_path.or(links.manual.named(name.to_str()?))?);
    }
    Some(match heading {
        "" => address,
        _ => format!("{address}#{}", url(heading)),
    })
}

/// A code block. The examples that lie in `span` are taken out of `examples`.
fn block(
    page: &Page,
    span: Range<usize>,
    text: &str,
    examples: &mut Examples,
    links: &Links,
) -> String {
    let plain = |text: &str| {
        format!(
            "<pre>{}</pre>",
            code::highlighted(text.trim_end(), |name| links.to(name))
        )
    };
    let (mut html, mut done) = (String::new(), span.start);
    for (lines, example) in examples.extract_if(.., |(lines, _)| span.contains(&lines.start)) {
        let between = page.lines[done..lines.start]
            .iter()
            .map(|line| line.trim_start_matches([' ', '>']));
        let is_shown = |line: &&str| line.starts_with("(*") || line.starts_with("generator ");
        html.extend(between.filter(is_shown).map(plain));
        html += &example;
        done = lines.end;
    }
    format!(
        "<div class=\"block\">{}</div>\n",
        if html.is_empty() { plain(text) } else { html }
    )
}
