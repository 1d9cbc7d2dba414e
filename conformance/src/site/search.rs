//! The search index. Every weight is worked out here, and `search.js` adds up those of a query.
//!
//! A term is the stem of a word, or of two words that follow each other. Its weight on a page is
//! BM25 of its best field, raised for a page that many others mention.

use std::collections::{BTreeMap, BTreeSet};

use rust_stemmers::{Algorithm, Stemmer};
use serde_json::json;

use super::manual::Manual;
use super::name;
use crate::lexer;
use crate::report::escape::url;

/// What one use of a term counts for: in the title, the first sentence, the rest of the
/// description, the other prose, and the labels under which guides list the page.
const FIELDS: [f64; 5] = [3.0, 2.0, 0.7, 0.3, 1.0];
/// BM25's `k1`: how soon further uses of a term stop counting.
const SATURATION: f64 = 1.5;
/// BM25's `b`: how much less a use counts in a long field.
const LENGTH_PENALTY: f64 = 0.6;
/// What a pair of words counts for, beside the words themselves.
const PHRASE: f64 = 0.5;
/// The gain for a word that is a whole title, as `Sort` is beside `SortBy`.
const WHOLE_TITLE: f64 = 0.2;
/// The `δ` of BM25+: what any use of a term is worth, which favours pages that have all the words.
const PRESENCE: f64 = 0.15;
/// The gain for each doubling of the number of pages that mention a page.
const FAME: f64 = 0.05;
const COMMON_WORDS: &str = "a an and are as at be by for from gives how i in is it its of on or \
                            that the to what which with";

struct Index {
    /// The stem of every word that a page has.
    stems: BTreeMap<String, String>,
    /// For each term, the entries that have it, with its weight there.
    terms: BTreeMap<String, Vec<(usize, u32)>>,
}

/// A script and not JSON, since a page opened from a file may load only the former.
pub(super) fn script(manual: &Manual) -> String {
    let Index { stems, terms } = Index::new(manual);
    let mut pages = vec![json!(null); manual.entries.len()];
    for subject in &manual.subjects {
        for index in subject.members() {
            let entry = &manual.entries[index];
            pages[index] = json!({
                "title": entry.title,
                "url": url(&entry.file),
                "subject": manual.entries[subject.guide].title,
                "summary": entry.digest.summary,
            });
        }
    }
    let common: Vec<&str> = COMMON_WORDS.split(' ').collect();
    let index = json!({ "pages": pages, "stems": stems, "terms": terms, "common": common });
    format!("const index = {index};\n")
}

impl Index {
    fn new(manual: &Manual) -> Self {
        let (stemmer, mut stems) = (Stemmer::create(Algorithm::English), BTreeMap::new());
        let mut stem = |word: String| {
            let known = stems.entry(word);
            let stem: &String = known.or_insert_with_key(|word| stemmer.stem(word).into_owned());
            stem.clone()
        };
        let texts = fields(manual);
        let total = texts.len() as f64;
        let usual: [f64; FIELDS.len()] = std::array::from_fn(|field| {
            texts.iter().map(|page| page[field].len()).sum::<usize>() as f64 / total
        });
        let mut uses: BTreeMap<String, BTreeMap<usize, f64>> = BTreeMap::new();
        let mut whole_titles = vec![None; texts.len()];
        for (index, page) in texts.iter().enumerate() {
            if !page[0].contains(' ') {
                whole_titles[index] = words(&page[0]).next().map(&mut stem);
            }
            for (field, text) in page.iter().enumerate() {
                let length = text.len() as f64 / usual[field];
                let worth = FIELDS[field] / (1.0 + LENGTH_PENALTY * (length - 1.0));
                let stems: Vec<String> = words(text).map(&mut stem).collect();
                let pairs = stems.windows(2).map(|pair| pair.join(" "));
                let mut counts: BTreeMap<String, f64> = BTreeMap::new();
                for term in stems.iter().cloned().chain(pairs) {
                    *counts.entry(term).or_default() += worth;
                }
                // The fields of a page echo each other, so only the best one counts.
                for (term, count) in counts {
                    let best = uses.entry(term).or_default().entry(index).or_default();
                    *best = best.max(count);
                }
            }
        }
        let fame = fame(manual);
        let terms = uses.into_iter().map(|(term, uses)| {
            let rarity = (1.0 + total / uses.len() as f64).ln();
            let worth = rarity * if term.contains(' ') { PHRASE } else { 1.0 };
            let weights = uses.into_iter().map(|(index, count)| {
                let is_title = whole_titles[index].as_ref() == Some(&term);
                let gain = PRESENCE + if is_title { WHOLE_TITLE } else { 0.0 };
                let weight = worth * (count / (count + SATURATION) + gain) * fame[index];
                (index, (100.0 * weight).round() as u32)
            });
            let weights = weights.collect();
            (term, weights)
        });
        Self {
            terms: terms.collect(),
            stems,
        }
    }
}

fn fields(manual: &Manual) -> Vec<[String; FIELDS.len()]> {
    let mut labels = vec![String::new(); manual.entries.len()];
    for listed in manual.entries.iter().flat_map(|entry| &entry.digest.listed) {
        if let Some(index) = manual.named(&listed.name) {
            labels[index].extend([&listed.label, " "]);
        }
    }
    let entries = manual.entries.iter().zip(labels);
    let fields = entries.map(|(entry, labels)| {
        let digest = &entry.digest;
        [
            name::words(&entry.title).join(" "),
            digest.summary.clone(),
            digest.description.clone(),
            digest.remarks.clone(),
            labels,
        ]
    });
    fields.collect()
}

/// The words that tell pages apart, in lower case. `search.js` splits a query in the same way.
fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.map(str::to_lowercase).filter(|word| {
        word.chars().count() > 1 && !COMMON_WORDS.split(' ').any(|common| common == word)
    })
}

/// For each entry, a factor that grows with the number of pages that mention it.
fn fame(manual: &Manual) -> Vec<f64> {
    let mut mentions = vec![0.0_f64; manual.entries.len()];
    for entry in &manual.entries {
        let names = entry.page.lines.iter().flat_map(|line| lexer::names(line));
        let mentioned: BTreeSet<usize> = names.filter_map(|name| manual.named(name)).collect();
        for index in mentioned {
            mentions[index] += 1.0;
        }
    }
    let factor = |count: f64| 1.0 + FAME * (1.0 + count).log2();
    mentions.into_iter().map(factor).collect()
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::select::pages_in;

    #[test]
    fn a_description_of_a_function_finds_it_first() {
        let root = Path::new("../spec");
        let manual = Manual::new(root, pages_in(root).unwrap(), None).unwrap();
        let index = Index::new(&manual);
        for (query, name) in [
            ("prime factors", "FactorInteger"),
            ("greatest common divisor", "GCD"),
            ("sort a list", "Sort"),
            ("partial fractions", "Apart"),
            ("determinant of a matrix", "Det"),
        ] {
            let stems: Vec<String> = words(query).map(|it| index.stems[&it].clone()).collect();
            let pairs = stems.windows(2).map(|pair| pair.join(" "));
            let mut scores = vec![0; manual.entries.len()];
            for term in stems.iter().cloned().chain(pairs) {
                for (page, weight) in index.terms.get(&term).into_iter().flatten() {
                    scores[*page] += weight;
                }
            }
            let best = (0..scores.len()).max_by_key(|&page| scores[page]).unwrap();
            assert_eq!(manual.entries[best].title, name, "for `{query}`");
        }
    }
}
