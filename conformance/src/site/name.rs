//! The words of a name such as `StringPadLeft`.

/// Splits a name before each capital that follows no other.
pub(crate) fn words(name: &str) -> Vec<&str> {
    let starts = name
        .char_indices()
        .filter(|&(index, c)| {
            index == 0 || c.is_uppercase() && !name[..index].ends_with(char::is_uppercase)
        })
        .map(|(index, _)| index);
    let bounds: Vec<usize> = starts.chain([name.len()]).collect();
    bounds
        .windows(2)
        .map(|pair| &name[pair[0]..pair[1]])
        .collect()
}
