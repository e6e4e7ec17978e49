//! The one verdict of every command, from the utilisation, the other parts' limits and the warnings.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use crate::engine::{Engine, Surface};
use crate::warning::{self, Warning};
use crate::{checks, choices};

/// The margin that IACS UR M53 asks for: it accepts a utilisation up to 1/1.15.
pub const REQUIRED_Q: f64 = 1.15;

choices! {
    /// From the best to the worst.
    #[derive(PartialOrd, Ord)]
    Verdict {
        Holds = "holds",
        /// Under the fatigue limit, without M53's margin.
        Marginal = "marginal",
        /// A doubt could hide a failure.
        Incomplete = "incomplete",
        /// A part is over its limit.
        Fails = "fails",
    }
}

/// All that a study found, before it is judged.
#[derive(Clone, Debug)]
pub struct Findings {
    /// The highest on the shaft.
    pub utilisation: f64,
    /// The other parts that are over their limits, such as "the studs of bearing 4".
    pub failures: Vec<String>,
    pub warnings: Vec<Warning>,
    /// What the study does not cover, such as "torsional vibration".
    pub left_out: Vec<String>,
}

/// A verdict with its grounds, as they stand in a command's JSON.
#[derive(Clone, Debug, Serialize)]
pub struct Judgement {
    pub verdict: Verdict,
    /// The utilisation that was judged.
    #[serde(skip)]
    pub utilisation: f64,
    /// Every part that is over its limit.
    pub failures: Vec<String>,
    pub doubts: Vec<Warning>,
    pub left_out: Vec<String>,
    /// All warnings, including the doubts.
    #[serde(serialize_with = "as_text")]
    pub warnings: Vec<Warning>,
}

fn as_text<S: Serializer>(warnings: &[Warning], serializer: S) -> Result<S::Ok, S::Error> {
    warning::lines(warnings).serialize(serializer)
}

impl Findings {
    /// Starts every study with the checks of its engine. `read_warnings` are those from reading the files.
    pub fn new(engine: &Engine, utilisation: f64, read_warnings: Vec<Warning>) -> Self {
        let mut findings = Self { utilisation, failures: Vec::new(), warnings: read_warnings, left_out: Vec::new() };
        findings.warnings.extend(checks::run(engine));
        findings.leave_out_if(
            engine.throws.iter().any(|throw| throw.oil_hole.is_none()),
            "an oil hole that is not described",
        );
        findings.leave_out_if(engine.outboard.is_some(), "the outboard shaft's own stress");
        findings.left_out.extend(engine.surface.as_ref().and_then(Surface::left_out).map(str::to_owned));
        findings
    }

    /// Adds a warning, unless one with its code has been raised.
    pub fn add_new(&mut self, warning: Option<Warning>) {
        let new = warning.filter(|new| self.warnings.iter().all(|raised| raised.code != new.code));
        self.warnings.extend(new);
    }

    pub fn leave_out_if(&mut self, applies: bool, what: &str) {
        self.left_out.extend(applies.then(|| what.to_owned()));
    }

    /// The shaft fails above its fatigue limit.
    pub fn judge(self) -> Judgement {
        self.judge_against(1.0)
    }

    /// The shaft fails without the rule's margin.
    pub fn judge_by_the_rule(self) -> Judgement {
        self.judge_against(1.0 / REQUIRED_Q)
    }

    fn judge_against(self, limit: f64) -> Judgement {
        let Self { utilisation, mut failures, warnings, left_out } = self;
        if utilisation > limit || utilisation.is_nan() {
            failures.insert(0, "the crankshaft".into());
        }
        let doubts = doubts(&warnings, utilisation);
        let verdict = if !failures.is_empty() {
            Verdict::Fails
        } else if !doubts.is_empty() {
            Verdict::Incomplete
        } else if utilisation > 1.0 / REQUIRED_Q {
            Verdict::Marginal
        } else {
            Verdict::Holds
        };
        Judgement { verdict, utilisation, failures, doubts, left_out, warnings }
    }
}

/// Returns the doubts that could hide a failure. Those with a bound count only if the product of all bounds could
/// use up the margin. A code that is raised for several parts counts once, with its highest bound.
fn doubts(warnings: &[Warning], utilisation: f64) -> Vec<Warning> {
    let raised = || warnings.iter().filter(|warning| warning.kind.is_some());
    let finite_bound = |warning: &Warning| warning.bound.filter(|bound| bound.is_finite());
    let mut bounds = BTreeMap::new();
    for (code, bound) in raised().filter_map(|warning| Some((warning.code, finite_bound(warning)?))) {
        let highest = bounds.entry(code).or_insert(bound);
        *highest = bound.max(*highest);
    }
    let has_margin = utilisation * bounds.values().product::<f64>() <= 1.0 / REQUIRED_Q;
    raised().filter(|warning| finite_bound(warning).is_none() || !has_margin).cloned().collect()
}

impl Judgement {
    /// Returns the warnings that are not doubts.
    pub fn notes(&self) -> impl Iterator<Item = &Warning> {
        self.warnings.iter().filter(|warning| !self.doubts.contains(warning))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::warning::engine::*;

    fn findings(utilisation: f64, warnings: &[Warning]) -> Findings {
        Findings { utilisation, warnings: warnings.to_vec(), failures: Vec::new(), left_out: Vec::new() }
    }

    #[test]
    fn a_note_leaves_the_verdict_to_the_utilisation() {
        let verdicts =
            [0.86, 0.88, 1.01].map(|utilisation| findings(utilisation, &[pin_mass_differs()]).judge().verdict);
        assert_eq!(verdicts, [Verdict::Holds, Verdict::Marginal, Verdict::Fails]);
        assert_eq!(findings(0.88, &[]).judge_by_the_rule().verdict, Verdict::Fails);
    }

    #[test]
    fn a_doubt_outweighs_all_but_a_failure() {
        let verdicts = [0.0, 0.95, 1.01].map(|utilisation| findings(utilisation, &[flat_vee()]).judge().verdict);
        assert_eq!(verdicts, [Verdict::Incomplete, Verdict::Incomplete, Verdict::Fails]);
        let studs = Findings { failures: vec!["the studs".into()], ..findings(0.1, &[flat_vee()]) };
        assert_eq!(studs.judge().verdict, Verdict::Fails);
    }

    #[test]
    fn bounded_doubts_count_only_where_their_product_could_use_up_the_margin() {
        let doubts = |warnings: &[Warning]| findings(0.6, warnings).judge().doubts.len();
        let low_factor = |throw| factor_below_formula("beta_B", 1.0, 1.4).about(throw);
        assert_eq!(doubts(&[layer_end_missing()]), 0);
        assert_eq!(doubts(&[low_factor("throw 1"), low_factor("throw 2")]), 0);
        assert_eq!(doubts(&[layer_end_missing(), low_factor("throw 1")]), 2);
    }
}
