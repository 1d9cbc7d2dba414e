//! What holds of a page parsed from any bytes at all. The fuzz target and a seeded test check it.

use super::{Page, Status};

impl Page {
    /// Panics unless this page, parsed from `bytes`, keeps them and takes every kind of edit.
    #[doc(hidden)]
    pub fn assert_invariants(&self, bytes: &[u8]) {
        let shown = bytes.escape_ascii();
        assert!(
            self.lines.is_empty() || self.bytes() == bytes,
            "bytes are lost from {shown}"
        );
        let in_order = self
            .examples
            .is_sorted_by(|above, below| above.lines().end <= below.lines().start);
        assert!(in_order, "examples overlap in {shown}");
        self.edited(&self.renumber_edits());
        if !self.problems.is_empty() {
            return;
        }
        self.edited(&self.status_edits(Status {
            passed: 1,
            total: 2,
        }));
        let marks = self.examples.iter().map(|example| {
            self.unmark_edit(example)
                .unwrap_or_else(|| self.mark_edit(example, None))
        });
        self.edited(&marks.collect::<Vec<_>>());
        let printed = ["printed".to_owned()];
        let prompted = self.examples.iter().filter(|example| !example.is_law());
        let answers = prompted.flat_map(|example| {
            [
                self.emitted_edit(example, &printed),
                self.out_edit(example, Some("1")),
            ]
        });
        self.edited(&answers.collect::<Vec<_>>());
    }
}
