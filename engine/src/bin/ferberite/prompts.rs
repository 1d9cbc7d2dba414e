//! The marks of a pasted transcript.

/// The number of a leading `In[n]:=`, and the text after it.
pub fn input(line: &str) -> Option<(usize, &str)> {
    let (number, rest) = numbered(line, "In[")?;
    Some((number, rest.trim_start().strip_prefix(":=")?))
}

/// A result after its `Out[n]=`. Its later lines are indented to match, so that columns stay in line.
pub fn output(number: usize, result: &str) -> String {
    let prompt = format!("Out[{number}]= ");
    let indent = format!("\n{}", " ".repeat(prompt.len()));
    let lines = prompt + &result.replace('\n', &indent);
    lines.replace(&format!("{indent}\n"), "\n\n")
}

/// Whether a line is what an engine answers: a result or a message.
pub fn is_output(line: &str) -> bool {
    let is_result = numbered(line, "Out[").is_some_and(|(_, rest)| {
        let after_form = rest
            .strip_prefix("//")
            .map(|form| form.trim_start_matches(char::is_alphabetic));
        after_form
            .unwrap_or(rest)
            .strip_prefix('=')
            .is_some_and(|value| !value.starts_with(['=', '!']))
    });
    let is_message = line
        .split_whitespace()
        .next()
        .is_some_and(|word| word.contains("::") && word.ends_with(':'));
    is_result || is_message || line.trim_start().starts_with("During evaluation of In[")
}

pub fn is_fence(line: &str) -> bool {
    line.trim_start().starts_with("```")
}

fn numbered<'line>(line: &'line str, opener: &str) -> Option<(usize, &'line str)> {
    let (number, rest) = line.trim_start().strip_prefix(opener)?.split_once(']')?;
    // A notebook copies a cell that has not been evaluated as `In[ ]` or `In[•]`.
    let unnumbered = matches!(number, "" | " " | "•").then_some(0);
    Some((number.parse().ok().or(unnumbered)?, rest))
}
