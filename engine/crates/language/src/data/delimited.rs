//! Tables of separated fields, as people and spreadsheets save them.

use ferberite_core::eval::{Attempt, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;
use rustc_hash::FxHashMap;

use super::cells::{self, grouped_number, number};
use super::settings::{Format, Settings};
use crate::sym;

struct Row {
    line: u64,
    fields: Vec<String>,
}

/// How many rows are looked at to tell the separator.
const SAMPLE: usize = 200;

/// The rows that are not empty.
fn rows(text: &str, separator: u8, most: usize) -> Attempt<Vec<Row>> {
    // The reader takes an open quote to end with the text, so a last line of our own shows whether one is open.
    const LAST_LINE: &str = "\u{1}";
    let text = format!("{text}\n{LAST_LINE}");
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let mut rows = Vec::new();
    for record in reader.records() {
        guard::poll()?;
        let record = record
            .map_err(|error| Failure::message("fmterr", [Expr::string(error.to_string())]))?;
        let start = record
            .position()
            .map_or((0, 0), |it| (it.line(), it.byte() as usize));
        // A record's position is before the blank lines above it.
        let line = start.0
            + text[start.1..]
                .bytes()
                .take_while(|&byte| byte == b'\n')
                .count() as u64;
        if rows.len() == most || record.iter().eq([LAST_LINE]) {
            break;
        } else if record
            .iter()
            .next_back()
            .is_some_and(|last| last.ends_with(LAST_LINE))
        {
            return Err(Failure::message("quote", [line.into()]));
        } else if record.iter().any(|field| !field.trim().is_empty()) {
            rows.push(Row {
                line,
                fields: record.iter().map(str::to_owned).collect(),
            });
        }
    }
    Ok(rows)
}

/// The most rows that have one and the same number of fields, above 1.
fn agreement(rows: &[Row]) -> usize {
    let mut counts = FxHashMap::<usize, usize>::default();
    rows.iter()
        .filter(|row| row.fields.len() > 1)
        .for_each(|row| *counts.entry(row.fields.len()).or_default() += 1);
    counts.into_values().max().unwrap_or(0)
}

/// The usual separator, unless another cuts most rows alike and does so at least as well.
fn separator(text: &str, usual: u8) -> Attempt<u8> {
    let sample = |separator| {
        Ok::<_, Failure>(
            ferberite_core::eval::optional(rows(text, separator, SAMPLE))?.unwrap_or_default(),
        )
    };
    let as_usual = sample(usual)?;
    let mut best = (usual, agreement(&as_usual));
    let has_decimal_commas = as_usual
        .iter()
        .flat_map(|row| &row.fields)
        .any(|it| is_comma_decimal(it.trim()));
    for other in [b',', b';', b'\t', b'|']
        .into_iter()
        .filter(|&other| other != usual)
    {
        let rows = sample(other)?;
        let score = agreement(&rows);
        if other == b',' && has_decimal_commas
            || 2 * score <= rows.len()
            || score < best.1
            || score == best.1 && best.0 != b','
        {
            continue;
        }
        let is_explained = |field: &String| !field.contains(',') || is_comma_decimal(field.trim());
        if score == best.1 && !rows.iter().flat_map(|row| &row.fields).all(is_explained) {
            return Err(Failure::message(
                "sep",
                [best.0, other].map(|it| Expr::string(char::from(it))),
            ));
        }
        best = (other, score);
    }
    Ok(best.0)
}

fn any_number(field: &str, point: char) -> Option<Expr> {
    number(field, point).or_else(|| grouped_number(field, point))
}

fn is_comma_decimal(field: &str) -> bool {
    field.contains(',') && any_number(field, ',').is_some()
}

/// A number that reads only one way decides. One such as `1,234` reads both ways.
fn decimal_point(rows: &[Row], separator: Option<u8>) -> Attempt<char> {
    let (mut sure, mut doubtful): (Option<char>, Option<(u64, &str)>) = (None, None);
    let ambiguous =
        |line: u64, field: &str| Failure::message("point", [line.into(), Expr::string(field)]);
    for row in rows {
        guard::poll()?;
        for field in row
            .fields
            .iter()
            .map(|field| field.trim())
            .filter(|field| field.contains(['.', ',']))
        {
            match (
                any_number(field, '.').is_some(),
                any_number(field, ',').is_some(),
            ) {
                (false, false) => {}
                (true, true) if field.contains(',') || separator == Some(b';') => {
                    _ = doubtful.get_or_insert((row.line, field))
                }
                (true, true) => {}
                (has_point, _) => {
                    let point = if has_point { '.' } else { ',' };
                    if *sure.get_or_insert(point) != point {
                        return Err(ambiguous(row.line, field));
                    }
                }
            }
        }
    }
    match (sure, doubtful) {
        (None, Some((line, field))) => Err(ambiguous(line, field)),
        _ => Ok(sure.unwrap_or('.')),
    }
}

pub fn read(call: &mut Call, text: &str, format: Format, settings: &Settings) -> Attempt {
    // A spreadsheet may name the separator on a first line of its own.
    let (stated, text) = match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator, b'\n', ..] => (Some(*separator), &text[5..]),
        _ => (None, text),
    };
    let skipped = settings
        .header_lines
        .unwrap_or(0)
        .saturating_add(stated.is_some().into());
    let lines = text
        .split('\n')
        .enumerate()
        .map(|(index, line)| if index < skipped { "" } else { line });
    let text = lines.collect::<Vec<_>>().join("\n");
    let separator = match (settings.separator.or(stated), format) {
        (None, Format::Table) => None,
        (None, _) => Some(separator(
            &text,
            if format == Format::Csv { b',' } else { b'\t' },
        )?),
        (given, _) => given,
    };
    let rows = match separator {
        Some(separator) => rows(&text, separator, usize::MAX)?,
        None => {
            let row = |(line, text): (u64, &str)| Row {
                line,
                fields: text.split_whitespace().map(str::to_owned).collect(),
            };
            (1..)
                .zip(text.lines())
                .map(row)
                .filter(|row| !row.fields.is_empty())
                .collect()
        }
    };
    let point = match settings.point {
        None if !settings.keeps_text => decimal_point(&rows, separator)?,
        given => given.unwrap_or('.'),
    };
    if let Some(lines) =
        title_lines(&rows, point).filter(|_| settings.header_lines.is_none() && separator.is_some())
    {
        call.warn("title", &[(lines - u64::from(stated.is_some())).into()]);
    }
    let cell = |field: &String| {
        let number = any_number(field.trim(), point).filter(|_| !settings.keeps_text);
        number.unwrap_or_else(|| Expr::string(cells::unguarded(field)))
    };
    Ok(Expr::list(
        rows.iter()
            .map(|row| Expr::list(row.fields.iter().map(cell))),
    ))
}

/// How many lines stand above the table, if each of them is one text and the table's rows are all wider.
fn title_lines(rows: &[Row], point: char) -> Option<u64> {
    let is_title = |row: &&Row| {
        any_number(row.fields[0].trim(), point).is_none()
            && row.fields[1..].iter().all(|it| it.trim().is_empty())
    };
    let table = &rows[rows.iter().take_while(is_title).count()..];
    (table.len() < rows.len() && agreement(table) == table.len()).then_some(table.first()?.line - 1)
}

pub fn write(call: &Call, data: &Expr, format: Format, settings: &Settings) -> Attempt<String> {
    let separator = settings
        .separator
        .unwrap_or(if format == Format::Csv { b',' } else { b'\t' });
    let mut writer = csv::WriterBuilder::new()
        .flexible(true)
        .delimiter(separator)
        .from_writer(Vec::new());
    let unwritable = |_| Failure::message("fmterr", [data.clone()]);
    let cell = |cell: &Expr| match cells::number_text(cell) {
        Some(number) => Ok(number.replace('.', &settings.point.unwrap_or('.').to_string())),
        None if cell.is(sym::Null) => Ok(String::new()),
        None => Ok::<_, Failure>(cells::guarded(&cells::text(call.session, cell)?)),
    };
    for row in data.operands(sym::List) {
        guard::poll()?;
        let fields: Vec<String> = row
            .operands(sym::List)
            .iter()
            .map(cell)
            .collect::<Attempt<_>>()?;
        writer.write_record(&fields).map_err(unwritable)?;
    }
    let bytes = writer
        .into_inner()
        .map_err(|error| unwritable(error.into_error().into()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
