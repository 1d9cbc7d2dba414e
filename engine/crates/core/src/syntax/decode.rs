//! From the bytes of a file, as editors save them, to text with plain line ends.

use std::fmt;

/// The bytes are in no encoding that can be told for certain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    encoding: &'static str,
    line: usize,
}

impl DecodeError {
    /// The same error in bytes that came after so many other lines.
    pub fn below(self, lines: usize) -> Self {
        Self {
            line: self.line + lines,
            ..self
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { encoding, line } = self;
        write!(
            formatter,
            "line {line} is not valid {encoding}; save the file with the encoding UTF-8"
        )
    }
}

impl std::error::Error for DecodeError {}

/// Decodes UTF-8 or UTF-16, with or without a byte order mark, and turns CRLF and CR into LF.
///
/// # Errors
///
/// When the bytes are in another encoding, since a guess could change a name or a string.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8(bytes)?,
    };
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf8(bytes: &[u8]) -> Result<String, DecodeError> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let lines = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n');
        DecodeError {
            encoding: "UTF-8",
            line: lines.count(),
        }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let invalid = |text: &str| DecodeError {
        encoding: "UTF-16",
        line: text.split('\n').count(),
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| invalid(&text))?);
    }
    if odd_byte.is_empty() {
        Ok(text)
    } else {
        Err(invalid(&text))
    }
}
