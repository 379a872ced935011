//! Tables that read well in a terminal and paste into Markdown.

/// The first `names` columns are set to the left, and the others, of numbers, to the right.
/// Columns that are empty all the way down are left out.
pub fn table(header: Vec<String>, names: usize, rows: &[Vec<String>]) -> String {
    let shown = (0..header.len()).filter(|&column| rows.iter().any(|row| !row[column].is_empty()));
    let width = |column: usize| {
        rows.iter().chain([&header]).map(|row| row[column].chars().count()).fold(3, usize::max)
    };
    let columns: Vec<_> = shown.map(|column| (column, width(column))).collect();
    let line = |cell: &dyn Fn(usize, usize) -> String| {
        let cells: Vec<_> = columns.iter().map(|&(column, width)| cell(column, width)).collect();
        format!("| {} |\n", cells.join(" | "))
    };
    let text = |row: &Vec<String>| {
        line(&|column, width| match &row[column] {
            name if column < names => format!("{name:<width$}"),
            number => format!("{number:>width$}"),
        })
    };
    let rule = line(&|column, width| "-".repeat(width - 1) + if column < names { "-" } else { ":" });
    [text(&header), rule].into_iter().chain(rows.iter().map(text)).collect()
}

/// Three significant digits, but at most four decimals.
pub fn figure(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}
