//! Rows and columns in text.

use ferberite_core::eval::{Alignment, Attempt, Block, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::syntax::Form;
use ferberite_core::{impl_argument, symbols};

use crate::sym;

mod option {
    ferberite_core::symbols! {
        Alignment, Frame, Spacings, TableAlignments, TableDepth, TableHeadings, TableSpacing,
    }
}
symbols! { Center, Left, Right }

const TABLE_OPTIONS: &[(ferberite_core::expr::Symbol, &str)] = &[
    (option::TableAlignments, "Automatic"),
    (option::TableDepth, "Infinity"),
    (option::TableHeadings, "None"),
    (option::TableSpacing, "Automatic"),
];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("TableForm")
        .layout(1, 1, |call, form| table(call, form, false))
        .options(TABLE_OPTIONS),
    Builtin::new("MatrixForm")
        .layout(1, 1, |call, form| table(call, form, true))
        .options(TABLE_OPTIONS),
    Builtin::new("Grid").layout(1, 1, grid).options(&[
        (option::Alignment, "Automatic"),
        (option::Frame, "None"),
        (option::Spacings, "Automatic"),
    ]),
    Builtin::new("Column").layout(1, 3, column).messages(&[(
        "side",
        "Left, Center or Right is expected at position `1` in `2`.",
    )]),
];

const COLUMN_GAP: usize = 3;

struct Side(Alignment);

impl_argument! {
    Side, "side", |expr| match expr.as_symbol()? {
        Left => Some(Side(Alignment::Left)),
        Center => Some(Side(Alignment::Centre)),
        Right => Some(Side(Alignment::Right)),
        _ => None,
    };
}

struct Style {
    alignment: Alignment,
    row_gap: usize,
    column_gap: usize,
    is_framed: bool,
}

impl Style {
    fn arrange(&self, mut rows: Vec<Vec<Block>>) -> Attempt<Block> {
        let count = rows.iter().map(Vec::len).max().unwrap_or(0);
        ferberite_kernel::guard::check_length((count as u64).saturating_mul(rows.len() as u64))?;
        let mut widths = vec![0; count];
        for row in &mut rows {
            row.resize(count, Block::line(""));
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.width().max(*width);
            }
        }
        let rule = widths.iter().map(|width| "-".repeat(width + 2) + "+");
        let between = match self.is_framed {
            true => Block::line(&rule.fold("+".to_owned(), |line, part| line + &part)),
            false => Block::filled(' ', 0, self.row_gap)?,
        };
        let mut lines = Vec::new();
        for row in rows {
            if self.is_framed || !lines.is_empty() {
                lines.push(between.clone());
            }
            lines.push(self.row(row, &widths)?);
        }
        lines.extend(self.is_framed.then_some(between));
        Ok(Block::stacked(lines, Alignment::Left)?)
    }

    fn row(&self, cells: Vec<Block>, widths: &[usize]) -> Attempt<Block> {
        let above = cells.iter().map(Block::baseline).max().unwrap_or(0);
        let depths = cells.iter().map(|cell| cell.height() - cell.baseline());
        let bar = Block::filled('|', 1, above + depths.max().unwrap_or(1))?.with_baseline(above);
        let mut pieces = Vec::new();
        for (cell, &width) in cells.into_iter().zip(widths) {
            let cell = cell.widened(width, self.alignment);
            if self.is_framed {
                pieces.extend([bar.clone(), cell.widened(width + 2, Alignment::Centre)]);
            } else if pieces.is_empty() {
                pieces.push(cell);
            } else {
                pieces.extend([Block::filled(' ', self.column_gap, 1)?, cell]);
            }
        }
        pieces.extend(self.is_framed.then_some(bar));
        Ok(Block::beside(pieces)?)
    }
}

fn blocks(call: &mut Call, rows: &[Vec<Expr>]) -> Attempt<Vec<Vec<Block>>> {
    let mut row = |row: &Vec<Expr>| {
        row.iter()
            .map(|it| Ok(call.session.as_block(it)?))
            .collect()
    };
    rows.iter().map(&mut row).collect()
}

/// TeX sets a list of equally long lists as an array.
fn as_matrix(mut rows: Vec<Vec<Expr>>) -> Expr {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let blank = Expr::string("");
    rows.iter_mut()
        .for_each(|it| it.resize(count, blank.clone()));
    Expr::list(rows.into_iter().map(Expr::list))
}

/// A pair of counts, either of which may be `Automatic`.
fn gaps(value: &Expr, defaults: [usize; 2]) -> Option<[usize; 2]> {
    let gap = |given: Option<&Expr>, default| match given {
        Some(given) if !given.is(sym::Automatic) => given.as_usize(),
        _ => Some(default),
    };
    let given = value.operands(sym::List);
    (given.len() <= 2).then_some(())?;
    Some([
        gap(given.first(), defaults[0])?,
        gap(given.get(1), defaults[1])?,
    ])
}

/// The labels of the rows and those of the columns.
fn headings(value: &Expr, counts: [usize; 2]) -> Option<[Option<Vec<Expr>>; 2]> {
    let labels = |place: usize| {
        let given = match value.as_list() {
            Some(both) => both.get(place).cloned().unwrap_or(sym::None.into()),
            None => value.clone(),
        };
        let mut labels = match given.as_symbol() {
            Some(sym::None) => return Some(None),
            Some(sym::Automatic) => (1..=counts[place]).map(Expr::from).collect(),
            _ => given.as_list()?.to_vec(),
        };
        labels.resize(counts[place], Expr::string(""));
        Some(Some(labels).filter(|labels| !labels.is_empty()))
    };
    Some([labels(0)?, labels(1)?])
}

fn table(call: &mut Call, form: Form, is_matrix: bool) -> Attempt {
    let content = &call.args[0];
    let depth = call.read_option(option::TableDepth, ferberite_core::arguments::as_limit)?;
    let Some(items) = content.as_list().filter(|_| depth > 0) else {
        return Ok(content.clone());
    };
    let is_row = |row: &Expr| row.has_head(sym::List) && row.length() == items[0].length();
    let has_columns = depth > 1 && (!is_matrix || items.iter().all(is_row));
    let inner = |cell: &Expr| match cell.has_head(sym::List) && has_columns && depth > 2 {
        true => {
            let depth = Expr::rule(option::TableDepth.into(), (depth.min(1 << 32) - 2).into());
            call.expr.with_args([cell.clone(), depth])
        }
        false => cell.clone(),
    };
    let cells = |row: &Expr| match row.as_list().filter(|_| has_columns) {
        Some(cells) => cells.iter().map(inner).collect(),
        None => vec![row.clone()],
    };
    let mut rows: Vec<Vec<Expr>> = items.iter().map(cells).collect();
    let is_flat = !has_columns || !items.iter().any(|item| item.has_head(sym::List));
    let columns = rows.iter().map(Vec::len).max().filter(|_| !is_flat);
    let counts = [rows.len(), columns.unwrap_or(0)];
    let [left, top] = call.read_option(option::TableHeadings, |it| headings(it, counts))?;
    for (row, label) in rows.iter_mut().zip(left.iter().flatten()) {
        row.insert(0, label.clone());
    }
    if let Some(labels) = top {
        let corner = left.map(|_| Expr::string(""));
        rows.insert(0, corner.into_iter().chain(labels).collect());
    }
    if form == Form::TeX {
        return Ok(as_matrix(rows));
    }
    let [row_gap, column_gap] =
        call.read_option(option::TableSpacing, |it| gaps(it, [1, COLUMN_GAP]))?;
    let side: Option<Side> = call.option(option::TableAlignments)?;
    let style = Style {
        alignment: side.map_or(Alignment::Left, |side| side.0),
        row_gap,
        column_gap,
        is_framed: false,
    };
    let table = style.arrange(blocks(call, &rows)?)?;
    let middle = (table.height() - 1) / 2;
    Ok(if is_matrix {
        table.with_baseline(middle)
    } else {
        table
    }
    .into())
}

fn grid(call: &mut Call, form: Form) -> Attempt {
    let rows = call.args[0].as_list().ok_or(Failure::Unknown)?.iter();
    let cell = |cell: &Expr| match cell.is(sym::Null) {
        true => Expr::string(""),
        false => cell.clone(),
    };
    let cells = |row: &Expr| row.operands(sym::List).iter().map(cell).collect();
    let rows: Vec<Vec<Expr>> = rows.map(cells).collect();
    if form == Form::TeX {
        return Ok(as_matrix(rows));
    }
    let [column_gap, row_gap] =
        call.read_option(option::Spacings, |it| gaps(it, [COLUMN_GAP, 1]))?;
    let side: Option<Side> = call.option(option::Alignment)?;
    let is_framed = call.read_option(option::Frame, |frame| match frame.as_symbol()? {
        sym::All => Some(true),
        sym::None | sym::False => Some(false),
        _ => None,
    })?;
    let style = Style {
        alignment: side.map_or(Alignment::Left, |side| side.0),
        row_gap,
        column_gap,
        is_framed,
    };
    Ok(style.arrange(blocks(call, &rows)?)?.into())
}

fn column(call: &mut Call, form: Form) -> Attempt {
    let items = call.args[0].as_list().ok_or(Failure::Unknown)?;
    let rows: Vec<Vec<Expr>> = items.iter().map(|item| vec![item.clone()]).collect();
    if form == Form::TeX {
        return Ok(as_matrix(rows));
    }
    let side = call.optional::<Option<Side>>(1)?.flatten();
    let style = Style {
        alignment: side.map_or(Alignment::Left, |side| side.0),
        row_gap: call.optional(2)?.unwrap_or(0),
        column_gap: 0,
        is_framed: false,
    };
    Ok(style.arrange(blocks(call, &rows)?)?.into())
}
