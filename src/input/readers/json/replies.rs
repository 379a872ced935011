//! What routing servers and fleet planners put beside their tables.

use super::flatten::Record;
use super::value::{Json, Members};
use crate::input::{Cell, Fault, quoted};

/// The refusal for a reply that has a server's message in place of a table.
pub(super) fn failure(root: Json) -> Option<Fault> {
    // Google's list of routes has the error as its one item.
    let members = root.items().first().copied().unwrap_or(root).members();
    let error = members.get("error").map(|error| error.members().get("message").unwrap_or(error));
    let message = error
        .or_else(|| members.get("error_message"))
        .or_else(|| members.get("code").and(members.get("message")));
    let message = message.filter(|message| message.is_string())?;
    Some(Fault::new(format!("this is a server's error, and has no matrix: {}", quoted(&message.text()))))
}

/// A member, as of VROOM or OR-Tools, that asks for more than one route through all places.
pub(super) fn further_demand<'m>(members: &'m Members) -> Option<&'m str> {
    const LISTS: [&str; 5] =
        ["shipments", "pickups_deliveries", "time_windows", "vehicle_capacities", "vehicles"];
    let is_demand = |key: &str, value: Json| {
        let is_count = ["num_vehicles", "vehicles"].contains(&key);
        LISTS.contains(&key) && !value.items().is_empty()
            || is_count && value.number().is_some_and(|count| count > 1.0)
    };
    let demands = members.0.iter().filter(|(key, value)| is_demand(key, *value)).map(|(key, _)| &**key);
    demands.min_by_key(|key| LISTS.iter().position(|known| known == key))
}

/// Google's Routes API leaves out each number that is zero, and gives its durations a unit.
pub(super) fn complete_google_routes(rows: &mut Vec<Record>) {
    let has = |row: &Record, wanted: &str| row.iter().any(|(key, _)| key == wanted);
    if !rows.iter().any(|row| has(row, "originIndex") || has(row, "destinationIndex")) {
        return;
    }
    rows.retain(|row| !row.iter().any(|(key, cell)| key == "condition" && &**cell == "ROUTE_NOT_FOUND"));
    let mut numbers = vec!["originIndex", "destinationIndex"];
    numbers.extend(rows.iter().any(|row| has(row, "distanceMeters")).then_some("distanceMeters"));
    // A row that has failed keeps its gaps, and so is refused.
    for row in rows.iter_mut().filter(|row| !has(row, "status.code")) {
        for &key in &numbers {
            if !has(row, key) {
                row.push((key.into(), Cell::Number("0")));
            }
        }
        for (_, cell) in row.iter_mut().filter(|(key, _)| ["duration", "staticDuration"].contains(&&**key)) {
            *cell = cell.trim_end_matches('s').to_owned().into();
        }
    }
}
