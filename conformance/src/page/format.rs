//! What kind of file a path names, and how strictly it is read.

use std::path::{self, Path};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    Markdown,
    /// A page only if it has examples.
    Text,
    /// `.wlt`, which is never rewritten.
    Tests,
    /// `.ipynb`, which is never rewritten.
    Notebook,
}

impl Format {
    /// By the extension alone.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "md" | "markdown" | "mdx" => Some(Self::Markdown),
            "txt" => Some(Self::Text),
            "wlt" => Some(Self::Tests),
            "ipynb" => Some(Self::Notebook),
            _ => None,
        }
    }

    pub fn is_prose(self) -> bool {
        matches!(self, Self::Markdown | Self::Text)
    }
}

/// Whether `path` is below a folder `spec` of its own repository, where the rules are stricter.
pub(super) fn is_in_spec(path: &Path) -> bool {
    let path = path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut folders = path.ancestors().skip(1);
    let nearest = folders.find(|folder| folder.ends_with("spec") || folder.join(".git").exists());
    nearest.is_some_and(|folder| !folder.join(".git").exists())
}
