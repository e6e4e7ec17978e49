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

/// One row of the verdict's table.
#[derive(Clone, Debug, Serialize)]
pub struct PartStatus {
    /// A name such as "crankshaft" or "coupling at flywheel".
    pub part: String,
    pub verdict: Verdict,
    /// The highest load over its limit. `None` where the limit is not one number.
    pub share_of_limit: Option<f64>,
    /// The location, the bearing or the kind of load that has this share.
    pub place: Option<String>,
    /// The size of the speed, also astern. `None` if the share belongs to no single speed.
    pub speed: Option<f64>,
}

impl PartStatus {
    pub fn new(part: &str, share_of_limit: Option<f64>) -> Self {
        Self { part: part.into(), verdict: Verdict::Holds, share_of_limit, place: None, speed: None }
    }

    pub fn at(self, place: impl Into<String>, speed: Option<f64>) -> Self {
        Self { place: Some(place.into()), speed: speed.map(f64::abs), ..self }
    }
}

/// The highest utilisation on the crankshaft.
#[derive(Clone, Debug, Default)]
pub struct WorstPlace {
    pub utilisation: f64,
    pub location: String,
    pub speed: Option<f64>,
}

/// A doubt that the engine file accepts.
#[derive(Clone, Debug, Serialize)]
pub struct AcceptedDoubt {
    #[serde(flatten)]
    pub doubt: Warning,
    pub reason: String,
}

/// All that a study found, before it is judged.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub crankshaft: WorstPlace,
    /// The other parts that have limits.
    parts: Vec<PartStatus>,
    /// What of them is over its limit, such as "the studs of bearing 4".
    failures: Vec<String>,
    pub warnings: Vec<Warning>,
    /// What the study does not cover, such as "torsional vibration".
    pub left_out: Vec<String>,
    /// The user's reason for each code that is accepted.
    reasons: BTreeMap<String, String>,
}

/// A verdict with its grounds, as they stand in a command's JSON.
#[derive(Clone, Debug, Serialize)]
pub struct Judgement {
    pub verdict: Verdict,
    /// The utilisation that was judged.
    #[serde(skip)]
    pub utilisation: f64,
    /// The crankshaft, and then each other part that has a limit.
    pub status: Vec<PartStatus>,
    /// Every part that is over its limit.
    pub failures: Vec<String>,
    pub doubts: Vec<Warning>,
    pub accepted: Vec<AcceptedDoubt>,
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
    pub fn new(engine: &Engine, crankshaft: WorstPlace, read_warnings: Vec<Warning>) -> Self {
        let mut findings =
            Self { crankshaft, warnings: read_warnings, reasons: engine.accepted.clone(), ..Self::default() };
        findings.warnings.extend(checks::run(engine));
        findings.leave_out_if(
            engine.throws.iter().any(|throw| throw.oil_hole.is_none()),
            "an oil hole that is not described",
        );
        findings.leave_out_if(engine.outboard.is_some(), "the outboard shaft's own stress");
        findings.left_out.extend(engine.surface.as_ref().and_then(Surface::left_out).map(str::to_owned));
        findings
    }

    /// Adds a part, which fails if there are `failures`. A part that is added several times keeps its worst row.
    pub fn add_part(&mut self, mut row: PartStatus, failures: impl IntoIterator<Item = String>) {
        for failure in failures {
            row.verdict = Verdict::Fails;
            self.failures.push(failure);
        }
        match self.parts.iter_mut().find(|known| known.part == row.part) {
            Some(known) if (row.verdict, row.share_of_limit) > (known.verdict, known.share_of_limit) => *known = row,
            Some(_) => {}
            None => self.parts.push(row),
        }
    }

    pub fn fails(&self, part: &str) -> bool {
        self.parts.iter().any(|row| row.part == part && row.verdict == Verdict::Fails)
    }

    pub fn has_failures(&self) -> bool {
        !self.failures.is_empty()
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
        let Self { crankshaft, mut parts, mut failures, warnings, left_out, reasons } = self;
        let WorstPlace { utilisation, location, speed } = crankshaft;
        let (accepted, open) = split_off_accepted(&warnings, &reasons);
        let doubts = doubts_that_count(&open, utilisation);

        let mut shaft = PartStatus::new("crankshaft", Some(utilisation / limit)).at(location, speed);
        if utilisation > limit || utilisation.is_nan() {
            shaft.verdict = Verdict::Fails;
            failures.insert(0, "the crankshaft".into());
        } else if !doubts.is_empty() {
            shaft.verdict = Verdict::Incomplete;
        } else if utilisation > 1.0 / REQUIRED_Q {
            shaft.verdict = Verdict::Marginal;
        }
        // A doubt with a bound is about the crankshaft's stress. Any other may concern every part.
        if doubts.iter().any(|doubt| doubt.bound.is_none()) {
            parts.iter_mut().for_each(|part| part.verdict = part.verdict.max(Verdict::Incomplete));
        }
        let verdict = parts.iter().map(|part| part.verdict).fold(shaft.verdict, Verdict::max);
        let status = [vec![shaft], parts].concat();
        Judgement { verdict, utilisation, status, failures, doubts, accepted, left_out, warnings }
    }
}

/// Returns the doubts that the user accepts, and all the other warnings.
fn split_off_accepted(warnings: &[Warning], reasons: &BTreeMap<String, String>) -> (Vec<AcceptedDoubt>, Vec<Warning>) {
    let mut accepted = Vec::new();
    let mut open = Vec::new();
    for warning in warnings.iter().cloned() {
        match reasons.get(warning.code).filter(|_| warning.kind.is_some()) {
            Some(reason) => accepted.push(AcceptedDoubt { doubt: warning, reason: reason.clone() }),
            None => open.push(warning),
        }
    }
    (accepted, open)
}

/// Returns the doubts that could hide a failure. Those with a bound count only if the product of all bounds could
/// use up the margin. A code that is raised for several parts counts once, with its highest bound.
fn doubts_that_count(warnings: &[Warning], utilisation: f64) -> Vec<Warning> {
    let raised = || warnings.iter().filter(|warning| warning.kind.is_some());

    let mut bounds = BTreeMap::new();
    for (code, bound) in raised().filter_map(|warning| Some((warning.code, warning.bound?))) {
        let highest = bounds.entry(code).or_insert(bound);
        *highest = bound.max(*highest);
    }
    let has_margin = utilisation * bounds.values().product::<f64>() <= 1.0 / REQUIRED_Q;
    raised().filter(|warning| warning.bound.is_none() || !has_margin).cloned().collect()
}

impl Judgement {
    /// Returns the notes, and the doubts whose bounds the margin covers.
    pub fn notes(&self) -> impl Iterator<Item = &Warning> {
        let is_accepted = |warning: &Warning| self.accepted.iter().any(|accepted| accepted.doubt == *warning);
        self.warnings.iter().filter(move |warning| !self.doubts.contains(warning) && !is_accepted(warning))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::warning::engine::*;

    fn findings(utilisation: f64, warnings: &[Warning]) -> Findings {
        let crankshaft = WorstPlace { utilisation, ..WorstPlace::default() };
        Findings { crankshaft, warnings: warnings.to_vec(), ..Findings::default() }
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
        let mut studs = findings(0.1, &[flat_vee()]);
        studs.add_part(PartStatus::new("studs", Some(1.2)), ["the studs".into()]);
        studs.add_part(PartStatus::new("studs", Some(0.3)), None);
        let judged = studs.judge();
        let rows: Vec<_> = judged.status.iter().map(|row| (row.verdict, row.share_of_limit)).collect();
        assert_eq!(judged.verdict, Verdict::Fails);
        assert_eq!(rows, [(Verdict::Incomplete, Some(0.1)), (Verdict::Fails, Some(1.2))]);
    }

    #[test]
    fn a_doubt_can_be_accepted_and_a_failure_cannot() {
        let verdict = |utilisation| {
            let reasons = BTreeMap::from([("flat_vee".to_owned(), "It is a flat twelve.".to_owned())]);
            let judged = Findings { reasons, ..findings(utilisation, &[flat_vee()]) }.judge();
            assert_eq!((judged.accepted.len(), judged.doubts.len(), judged.notes().count()), (1, 0, 0));
            judged.verdict
        };
        assert_eq!([0.5, 1.1].map(verdict), [Verdict::Holds, Verdict::Fails]);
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
