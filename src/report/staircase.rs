//! The evaluation of a staircase test, in the terminal.

use super::{Table, mpa};
use crate::analysis::staircase::Staircase;

pub fn terminal(test: &Staircase) -> String {
    let rows = [
        ("step d", test.step),
        ("mean", test.mean),
        ("standard deviation s", test.deviation),
        ("mean, at 90 % confidence", test.mean_90),
        ("s, at 90 % confidence", test.deviation_90),
        ("strength: mean minus s, at 90 % confidence", test.strength),
        ("strength from the plain mean, for specimens at the worst tolerances", test.strength_from_mean),
    ];
    let title = format!("{} results by Dixon and Mood, counting the {}", test.results, test.counted.replace('_', "-"));
    let table = Table::new(title, ["quantity", "MPa"], rows.map(|(what, stress)| [what.into(), mpa(stress)]));
    if let Some(strength) = test.strength_without_lead_in {
        let stresses: Vec<String> = test.lead_in.iter().map(|&stress| mpa(stress)).collect();
        return format!(
            "{table}\nThe results at {} MPa look like a lead-in. Without them, the strength is {} MPa.\n\
         Check the order of the tests, and run this command again without the lead-in.\n",
            stresses.join(", "),
            mpa(strength)
        );
    }
    format!(
        "{table}\nUnder [material], give \"{} MPa\" as bending_fatigue_limit or torsion_fatigue_limit. It is used with\n\
         method.strength = \"tested\", and at rolled fillets.\n",
        (test.strength / 1e6).floor()
    )
}
