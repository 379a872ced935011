//! Keeps users' names as text in every format.

use std::borrow::Cow;

/// Whether a terminal would obey `character` and not show it: a control, or a change of direction.
fn is_command(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A name as one word that a terminal will not obey: quoted and escaped where it must be.
pub fn plain_name(name: &str) -> String {
    let special = |c: char| c.is_whitespace() || is_command(c) || c == '"';
    if name.is_empty() || name.contains(special) { format!("{name:?}") } else { name.into() }
}

/// Lines of text with all that a terminal would obey written as JSON's `\uXXXX`.
#[doc(hidden)]
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_escaped = |c: char| is_command(c) && c != '\n';
    if !text.contains(is_escaped) {
        return text.into();
    }
    text.chars().map(|c| if is_escaped(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }).collect()
}

/// Text for an XML element or attribute. Characters that XML cannot hold at all are replaced.
pub(super) fn xml(text: &str) -> String {
    let forbidden =
        |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(forbidden, "\u{fffd}")).into_owned()
}

/// A JSON string that is also harmless on a terminal, and when pasted into a web page.
pub(super) fn json(text: &str) -> String {
    printable(&serde_json::Value::from(text).to_string()).replace('<', "\\u003c")
}

/// A JSON array of such strings. There may be millions, and most need no escape.
pub(super) fn json_list(texts: &[&str]) -> String {
    let is_plain = |byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\' | b'<');
    let mut list = String::from("[");
    for (index, text) in texts.iter().enumerate() {
        list.push_str(if index == 0 { "" } else { "," });
        if text.bytes().all(is_plain) { list.extend(["\"", text, "\""]) } else { list.push_str(&json(text)) }
    }
    list + "]"
}

/// The first `most` of `names` as [plain names](plain_name), and how many more there are.
pub fn shortened<'a>(names: impl ExactSizeIterator<Item = &'a str>, most: usize) -> String {
    let count = names.len();
    let shown = names.take(most).map(plain_name).collect::<Vec<_>>().join(" ");
    if count > most { format!("{shown} ... and {} more", count - most) } else { shown }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_disarmed() {
        assert_eq!(xml("<a b=\"c\">&\u{1}"), "&lt;a b=&quot;c&quot;&gt;&amp;\u{fffd}");
        assert_eq!(json("</script>\"\n"), r#""\u003c/script>\"\n""#);
        assert_eq!(json_list(&["a b", "<\\", ""]), r#"["a b","\u003c\\",""]"#);
    }
}
