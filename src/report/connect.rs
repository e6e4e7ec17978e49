//! The result of `connect`, in the terminal.

use console::style;
use serde_json::Value;

use super::{fixed, ratio};
use crate::analysis::connect::Connection;

/// `table` has the keys and values of `[host]`.
pub fn terminal(found: &Connection, table: &Value) -> String {
    let error = ratio(found.indication.input_error);
    if !found.objections.is_empty() {
        let headline = style("No set-up fits these results").red().bold();
        return format!(
            "{headline}\n  The best set-up has an input error of {error}. Check that the forces are those of the big ends, \
             in the ground frame,\n  and that the engine file has this model's stroke, rod, masses and firing order.\n"
        );
    }
    let keys: String =
        table.as_object().into_iter().flatten().map(|(key, value)| format!("{key} = {value}\n")).collect();
    let is_rewired = found.columns.iter().enumerate().any(|(cylinder, &column)| cylinder != column);
    format!(
        "# This fits{}, with an input error of {error}. That share of the forces acts across the rods.\n\
         # Compare with your engine: peak pressure {} bar, indicated power {} kW.\n\
         # Reversing cylinder_axis and changing force_on together would give the same results.\n\
         [host]\n{keys}",
        if is_rewired { " after the columns are reordered" } else { "" },
        fixed(found.indication.peak_pressure / 1e5, 1),
        fixed(found.indication.power / 1e3, 1),
    )
}
