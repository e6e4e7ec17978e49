//! A fatigue limit from a staircase test, by Dixon and Mood (IACS UR M53, appendix IV).

use std::f64::consts::FRAC_PI_2;

use serde::Serialize;

use crate::warning::{self, Warning};

/// The one-sided confidence level.
const CONFIDENCE: f64 = 0.9;
/// The standard deviation's formula holds for a variance of the levels above this.
const LEAST_VARIANCE: f64 = 0.3;
/// Three specimens of a modified staircase give this many results.
const FEWEST_RESULTS: usize = 6;
/// A stress may miss its level by this share of a step.
const OFF_LEVEL: f64 = 0.05;

/// A cause and a remedy.
pub type Refusal = (String, &'static str);

#[derive(Clone, Debug, Serialize)]
pub struct Staircase {
    /// The fatigue strength, `mean_90` minus `deviation_90`.
    pub strength: f64,
    /// `mean` minus `deviation_90`, for specimens made at the poor end of the production tolerances.
    pub strength_from_mean: f64,
    pub mean: f64,
    pub deviation: f64,
    /// The mean and the standard deviation at 90 % confidence.
    pub mean_90: f64,
    pub deviation_90: f64,
    pub step: f64,
    pub results: usize,
    /// The outcome that was counted.
    pub counted: &'static str,
    /// The results that only led up to the fatigue limit, and the strength without them.
    pub lead_in: Vec<f64>,
    pub strength_without_lead_in: Option<f64>,
    pub doubts: Vec<Warning>,
}

impl Staircase {
    /// Evaluates a test from the stress amplitude of each result.
    pub fn new(failures: &[f64], run_outs: &[f64]) -> Result<Self, Refusal> {
        let [(high, other_failures), (low, other_run_outs)] = split_lead_in(failures, run_outs);
        let lead_in = [high, low].concat();
        if lead_in.is_empty() {
            return Self::of_all(failures, run_outs);
        }
        let names = in_megapascals(&lead_in);
        let strength = Self::of_all(&other_failures, &other_run_outs).ok().map(|test| test.strength);
        let mut test = Self::of_all(failures, run_outs).map_err(|(cause, remedy)| match strength {
            Some(_) => (format!("{cause}, and those at {names} MPa look like a lead-in"), "leave out the lead-in"),
            None => (cause, remedy),
        })?;
        let without =
            strength.map_or("cannot be evaluated".into(), |strength| format!("give {:.1} MPa", strength / 1e6));
        test.doubts.insert(0, warning::study::staircase_lead_in(&names, &without));
        Ok(Self { lead_in, strength_without_lead_in: strength, ..test })
    }

    fn of_all(failures: &[f64], run_outs: &[f64]) -> Result<Self, Refusal> {
        let results = failures.len() + run_outs.len();
        if results < FEWEST_RESULTS || failures.is_empty() || run_outs.is_empty() {
            return Err((format!("{results} results are too few"), "give at least six, with both outcomes among them"));
        }
        if average(failures) <= average(run_outs) {
            return Err((
                "the failures are at no higher stresses than the run-outs".into(),
                "check whether they are swapped",
            ));
        }
        let step = step(&[failures, run_outs].concat())?;
        let by_failures = Self::counting("failures", failures, -0.5, step, results);
        let by_run_outs = Self::counting("run_outs", run_outs, 0.5, step, results);
        // The rarer outcome is counted. The rule does not cover a tie, so then the lower strength is used.
        let failures_count = (failures.len(), by_failures.strength) <= (run_outs.len(), by_run_outs.strength);
        let chosen = if failures_count { by_failures } else { by_run_outs };
        if chosen.strength <= 0.0 {
            return Err(("the results scatter too much to leave any strength".into(), "test more specimens"));
        }
        Ok(chosen)
    }

    /// Evaluates one outcome. If i is each stress's level, mean = S₀ + d (A/F ± ½) and s = 1.62 d (V + 0.029), where A/F is the
    /// mean of i, and V = (F B − A²)/F² its variance.
    fn counting(counted: &'static str, stresses: &[f64], half: f64, step: f64, results: usize) -> Self {
        let centre = average(stresses);
        let variance = average(&stresses.iter().map(|stress| ((stress - centre) / step).powi(2)).collect::<Vec<_>>());
        let mean = centre + half * step;
        let deviation = 1.62 * step * (variance.max(LEAST_VARIANCE) + 0.029);

        let freedom = (results - 1) as f64;
        let mean_90 = mean - student(freedom) * deviation / (results as f64).sqrt();
        let deviation_90 = deviation * (freedom / chi_squared(freedom)).sqrt();
        Self {
            strength: mean_90 - deviation_90,
            strength_from_mean: mean - deviation_90,
            doubts: doubt_step(variance, step / deviation).into_iter().collect(),
            mean,
            deviation,
            mean_90,
            deviation_90,
            step,
            results,
            counted,
            lead_in: Vec::new(),
            strength_without_lead_in: None,
        }
    }
}

/// Splits the failures and the run-outs into the lead-in and the rest.
///
/// After its first reversal, a staircase rises only from a run-out and falls only from a failure. Failures on
/// two or more levels above every run-out therefore came before it, and so did such run-outs below every failure.
fn split_lead_in(failures: &[f64], run_outs: &[f64]) -> [(Vec<f64>, Vec<f64>); 2] {
    let levels = levels(&[failures, run_outs].concat());
    let step = levels.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min);
    [(failures, run_outs, 1.0), (run_outs, failures, -1.0)].map(|(own, others, sign)| {
        let edge = others.iter().map(|stress| sign * stress).fold(f64::MIN, f64::max);
        let steps_beyond = |stress: &f64| (sign * stress - edge) / step;
        let has_lead_in = own.iter().any(|stress| steps_beyond(stress) > 1.5);
        own.iter().partition(|stress| has_lead_in && steps_beyond(stress) > 0.5)
    })
}

fn in_megapascals(stresses: &[f64]) -> String {
    stresses.iter().map(|stress| format!("{:.1}", stress / 1e6)).collect::<Vec<_>>().join(", ")
}

/// The distinct stresses, in rising order.
fn levels(stresses: &[f64]) -> Vec<f64> {
    let mut levels = stresses.to_vec();
    levels.sort_by(f64::total_cmp);
    let widest = levels.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
    levels.dedup_by(|next, kept| *next - *kept <= OFF_LEVEL * widest);
    levels
}

fn average(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Finds the step. The levels must be evenly spaced, with none left out.
fn step(stresses: &[f64]) -> Result<f64, Refusal> {
    let levels = levels(stresses);
    let step = (levels[levels.len() - 1] - levels[0]) / (levels.len() - 1) as f64;
    if levels.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() <= OFF_LEVEL * step) {
        return Ok(step);
    }
    let cause = format!("the levels, {} MPa, are not evenly spaced", in_megapascals(&levels));
    Err((cause, "give each result at its nominal level; the method needs equal steps"))
}

fn doubt_step(variance: f64, step_over_deviation: f64) -> Option<Warning> {
    match step_over_deviation {
        _ if variance <= LEAST_VARIANCE => Some(warning::study::staircase_too_few_levels()),
        1.5.. => Some(warning::study::staircase_step_too_large()),
        ..=0.5 => Some(warning::study::staircase_step_too_small()),
        _ => None,
    }
}

/// Student's upper quantile. With t = √ν tan θ, the density of θ is proportional to cos^(ν−1) θ.
fn student(freedom: f64) -> f64 {
    freedom.sqrt() * quantile(CONFIDENCE, [-FRAC_PI_2, FRAC_PI_2], |angle| angle.cos().powf(freedom - 1.0)).tan()
}

/// The lower quantile of χ². The density of χ is proportional to χ^(ν−1) exp(−χ²/2), and is scaled to 1 at √ν.
fn chi_squared(freedom: f64) -> f64 {
    let centre = freedom.sqrt();
    let density = |chi: f64| ((freedom - 1.0) * (chi / centre).ln() + (freedom - chi * chi) / 2.0).exp();
    quantile(1.0 - CONFIDENCE, [0.0, centre + 10.0], density).powi(2)
}

/// The point below which `share` of a density's area lies.
fn quantile(share: f64, [low, high]: [f64; 2], density: impl Fn(f64) -> f64) -> f64 {
    const STRIPS: u32 = 20_000;
    let width = (high - low) / f64::from(STRIPS);
    let strips: Vec<f64> = (0..STRIPS).map(|strip| density(low + (f64::from(strip) + 0.5) * width)).collect();
    let mut point = low;
    let mut wanted = share * strips.iter().sum::<f64>();
    for strip in strips {
        if strip >= wanted {
            return point + width * wanted / strip;
        }
        point += width;
        wanted -= strip;
    }
    high
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn the_quantiles_are_those_of_the_printed_tables() {
        for (freedom, t, chi) in
            [(5.0, 1.476, 1.610), (9.0, 1.383, 4.168), (24.0, 1.318, 15.659), (100.0, 1.290, 82.358)]
        {
            assert_near(student(freedom), t, 5e-4);
            assert_near(chi_squared(freedom), chi, 5e-4);
        }
    }

    #[test]
    fn a_modified_staircase_of_five_specimens_meets_a_calculation_by_hand() {
        // F, A and B are 5, 3 and 5.
        let test = Staircase::new(&[375.0, 375.0, 375.0, 400.0, 425.0], &[350.0, 350.0, 350.0, 375.0, 400.0]).unwrap();
        let found =
            [test.mean, test.deviation, test.mean_90, test.deviation_90, test.strength_from_mean, test.strength];
        for (found, expected) in found.into_iter().zip([377.5, 27.09, 365.65, 39.81, 337.69, 325.84]) {
            assert_near(found, expected, 0.006);
        }
        assert!(test.doubts.is_empty());
    }

    #[test]
    fn a_lead_in_from_above_or_below_is_named() {
        let run_outs = [350.0, 350.0, 375.0, 400.0, 350.0, 375.0, 350.0, 375.0];
        let test = Staircase::new(&[500.0, 475.0, 450.0, 425.0, 400.0, 375.0, 375.0], &run_outs).unwrap();
        assert_eq!((test.lead_in, test.doubts[0].code), (vec![500.0, 475.0, 450.0, 425.0], "staircase_lead_in"));
        assert_near(test.strength_without_lead_in.unwrap(), 346.2, 0.05);
        let test = Staircase::new(&[375.0, 400.0, 400.0, 425.0], &[300.0, 325.0, 350.0, 375.0, 375.0, 400.0]).unwrap();
        assert_eq!(test.lead_in, [300.0, 325.0, 350.0]);
        let uneven = Staircase::new(&[550.0, 450.0, 400.0, 375.0, 375.0], &run_outs).unwrap_err();
        assert!(uneven.0.contains("lead-in"));
    }

    #[test]
    fn the_rarer_outcome_is_counted() {
        let test = Staircase::new(&[450.0, 425.0, 400.0, 400.0, 375.0], &[350.0, 375.0, 400.0]).unwrap();
        assert_eq!((test.counted, test.mean), ("run_outs", 387.5));
    }

    #[test]
    fn results_on_two_levels_still_give_a_scatter_and_a_doubt() {
        let test = Staircase::new(&[400.0; 4], &[380.0; 4]).unwrap();
        assert_near(test.deviation, 0.533 * 20.0, 0.01);
        assert_eq!(test.doubts.len(), 1);
    }

    #[test]
    fn results_that_form_no_staircase_are_refused() {
        let cause = |failures: &[f64], run_outs: &[f64]| Staircase::new(failures, run_outs).unwrap_err().0;
        assert!(cause(&[400.0; 2], &[380.0; 2]).contains("too few"));
        assert!(cause(&[380.0; 3], &[400.0; 3]).contains("no higher"));
        assert!(cause(&[400.0, 400.0, 450.0], &[380.0; 3]).contains("evenly"));
    }
}
