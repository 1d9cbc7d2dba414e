//! Rectangles of text, from which tables and two-dimensional formulas are put together.

use std::fmt;

use ferberite_kernel::guard::{self, Halt};

use crate::expr::{Expr, Opaque, Symbol, sym};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Centre,
    Right,
}

/// Lines of one width.
#[derive(Clone)]
pub struct Block {
    lines: Vec<String>,
    width: usize,
    /// The line that continues the text beside the block.
    baseline: usize,
}

fn reserve(width: usize, height: usize) -> Result<(), Halt> {
    guard::poll()?;
    guard::reserve((width.saturating_add(size_of::<String>()) as u64).saturating_mul(height as u64))
}

impl Block {
    pub fn line(text: &str) -> Self {
        Self {
            lines: vec![text.to_owned()],
            width: text.chars().count(),
            baseline: 0,
        }
    }

    pub fn filled(character: char, width: usize, height: usize) -> Result<Self, Halt> {
        reserve(width, height)?;
        Ok(Self {
            lines: vec![character.to_string().repeat(width); height],
            width,
            baseline: 0,
        })
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.lines.len()
    }

    pub fn baseline(&self) -> usize {
        self.baseline
    }

    /// The baseline may lie below the block, which raises it.
    pub fn with_baseline(mut self, baseline: usize) -> Self {
        let height = self.height().max(baseline + 1);
        self.lines.resize(height, " ".repeat(self.width));
        Self { baseline, ..self }
    }

    pub fn widened(mut self, width: usize, alignment: Alignment) -> Self {
        let room = width.saturating_sub(self.width);
        let left = match alignment {
            Alignment::Left => 0,
            Alignment::Centre => room / 2,
            Alignment::Right => room,
        };
        for line in &mut self.lines {
            *line = " ".repeat(left) + line + &" ".repeat(room - left);
        }
        self.width += room;
        self
    }

    /// Side by side, on one baseline.
    pub fn beside(blocks: Vec<Self>) -> Result<Self, Halt> {
        let baseline = blocks.iter().map(Self::baseline).max().unwrap_or(0);
        let depths = blocks.iter().map(|block| block.height() - block.baseline);
        let height = baseline + depths.max().unwrap_or(1);
        let width = blocks.iter().map(Self::width).sum();
        reserve(width, height)?;
        let mut lines = vec![String::new(); height];
        for block in &blocks {
            let blank = " ".repeat(block.width);
            for (row, line) in lines.iter_mut().enumerate() {
                let own = (row + block.baseline).checked_sub(baseline);
                line.push_str(own.and_then(|own| block.lines.get(own)).unwrap_or(&blank));
            }
        }
        Ok(Self {
            lines,
            width,
            baseline,
        })
    }

    /// One above the other, on the baseline of the first.
    pub fn stacked(blocks: Vec<Self>, alignment: Alignment) -> Result<Self, Halt> {
        let Some(baseline) = blocks.first().map(Self::baseline) else {
            return Ok(Self::line(""));
        };
        let width = blocks.iter().map(Self::width).max().unwrap_or(0);
        reserve(width, blocks.iter().map(Self::height).sum())?;
        let lines = blocks
            .into_iter()
            .flat_map(|block| block.widened(width, alignment).lines);
        Ok(Self {
            lines: lines.collect(),
            width,
            baseline,
        })
    }
}

/// A single line keeps the spaces at its end, which may be content. Several lines have only padding there.
impl fmt::Display for Block {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [line] = &self.lines[..] {
            return out.write_str(line);
        }
        let lines: Vec<&str> = self.lines.iter().map(|line| line.trim_end()).collect();
        out.write_str(&lines.join("\n"))
    }
}

impl Opaque for Block {
    fn head(&self) -> Symbol {
        sym::OutputForm
    }

    fn arguments(&self) -> Vec<Expr> {
        vec![Expr::string(self.to_string())]
    }
}

impl From<Block> for Expr {
    fn from(block: Block) -> Self {
        Expr::opaque(block)
    }
}
