//! The lines of a text.

/// The number of the line that holds this byte.
pub(crate) fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}

/// The lines that are not blank, trimmed, with their numbers.
pub(crate) fn filled_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}

/// The lines in which a format must announce itself.
pub(crate) fn head(text: &str) -> impl Iterator<Item = &str> + Clone {
    filled_lines(text).map(|(_, row)| row).filter(|row| !row.starts_with('#')).take(100)
}

/// The words of a line, up to any comment.
pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> {
    let end = line.bytes().position(|byte| byte == b'#').unwrap_or(line.len());
    line[..end].split_ascii_whitespace()
}
