//! The memory that the process uses.

/// An allocation of less is not worth asking the system about.
pub(crate) const NEGLIGIBLE: usize = 1 << 20;

/// `None` where the system does not tell.
pub(crate) fn resident_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(1024 * line.split_whitespace().next()?.parse::<u64>().ok()?)
}

/// The bytes of a size such as `500M` or `1.5G`, for [`Settings::memory_limit`](crate::Settings::memory_limit). A bare number is in
/// megabytes.
pub fn parse_memory_size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size above 0, such as 500M or 1.5G";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = match unit.to_ascii_uppercase().as_str() {
        "K" | "KB" | "KIB" => 1,
        "" | "M" | "MB" | "MIB" => 2,
        "G" | "GB" | "GIB" => 3,
        "T" | "TB" | "TIB" => 4,
        _ => return Err(EXPECTED),
    };
    let bytes = number.trim_end().parse().map(|number: f64| (number * 1024f64.powi(power)) as u64);
    bytes.ok().filter(|&bytes| bytes > 0).ok_or(EXPECTED)
}
