//! The oil films as `run` and `sweep` report and judge them.

use serde::{Serialize, Serializer};

use crate::engine::{Engine, Housing, Shell};
use crate::simulation::{FilmFigure, FilmStatistics};
use crate::verdict::{Findings, PartStatus};

#[derive(Clone, Debug, Serialize)]
pub struct FilmSummary {
    #[serde(rename = "name", serialize_with = "by_name")]
    pub shell: Shell,
    pub film_min: f64,
    pub pressure_max: f64,
    /// The friction power and the flow are means over the last cycle.
    pub friction_power: f64,
    pub flow: f64,
    /// The highest temperature. `None` without a heat balance.
    pub temperature: Option<f64>,
    /// The speed of these figures, if it is constant.
    #[serde(skip)]
    pub speed: Option<f64>,
}

fn by_name<S: Serializer>(shell: &Shell, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&shell.housing.name())
}

impl FilmSummary {
    /// Summarises each film from its statistics over the whole run and over the last cycle.
    pub fn all(
        engine: &Engine,
        whole: &[FilmStatistics],
        last: impl Fn(usize) -> FilmStatistics,
        speed: Option<f64>,
    ) -> Vec<Self> {
        let summary = |(film, (&shell, whole)): (usize, (&Shell, &FilmStatistics))| Self {
            shell,
            film_min: whole.film_min,
            pressure_max: whole.pressure_max,
            friction_power: last(film).get(FilmFigure::FrictionPower),
            flow: last(film).get(FilmFigure::Flow),
            temperature: Some(whole.temperature).filter(|&temperature| temperature > 0.0),
            speed,
        };
        engine.lubrication.films().iter().zip(whole).enumerate().map(summary).collect()
    }

    /// Returns the limit over the film's thickness, or 0 if there is no limit.
    fn thickness_utilisation(&self) -> f64 {
        self.shell.film_limit.map_or(0.0, |limit| limit / self.film_min)
    }

    fn pressure_utilisation(&self) -> f64 {
        self.shell.pressure_limit.map_or(0.0, |limit| self.pressure_max / limit)
    }

    /// Returns the higher of the utilisations of thickness and pressure.
    pub fn utilisation(&self) -> f64 {
        self.thickness_utilisation().max(self.pressure_utilisation())
    }
}

/// Compares the films with the user's limits, and names what could not be checked. `judged` may hold a film
/// several times, for example once for each speed.
pub fn judge(engine: &Engine, judged: &[FilmSummary], findings: &mut Findings) {
    let shells = engine.lubrication.films();
    if judged.is_empty() {
        return findings.leave_out_if(!engine.lubrication.shells.is_empty(), "the oil films");
    }
    for (part, is_main) in [("main bearings", true), ("big ends", false)] {
        let films: Vec<_> = judged.iter().filter(|film| film.shell.housing.is_main() == is_main).collect();
        judge_limits(part, shells, &films, findings);
    }

    let has = |housing: Housing| shells.iter().any(|shell| shell.housing == housing);
    let lacks_film_limit = shells.iter().any(|shell| shell.film_limit.is_none());
    let lacks_pressure_limit = shells.iter().any(|shell| shell.pressure_limit.is_none());
    let limits = match [lacks_film_limit, lacks_pressure_limit] {
        [true, true] => Some("limits on the oil films"),
        [true, false] => Some("a limit on the films' thickness"),
        [false, true] => Some("a limit on the films' pressure"),
        [false, false] => None,
    };
    let omissions = [
        (!has(Housing::BigEnd(0))).then_some("the big ends' films"),
        (engine.outboard.is_some() && !has(Housing::Main(engine.bearings.len())))
            .then_some("the outboard bearing's film"),
        limits,
    ];
    findings.left_out.extend(omissions.into_iter().flatten().map(str::to_owned));
}

/// Adds the row of the main bearings or of the big ends, unless none of their films has a limit.
fn judge_limits(part: &str, shells: &[Shell], films: &[&FilmSummary], findings: &mut Findings) {
    let limited = films.iter().filter(|film| film.shell.film_limit.or(film.shell.pressure_limit).is_some());
    let Some(worst) = limited.max_by(|a, b| a.utilisation().total_cmp(&b.utilisation())) else { return };
    let failure = |what: &str, share: fn(&FilmSummary) -> f64| {
        let is_over = |housing: &Housing| films.iter().any(|film| film.shell.housing == *housing && share(film) > 1.0);
        named(shells.iter().map(|shell| shell.housing).filter(is_over)).map(|names| format!("the {what} of {names}"))
    };
    let failures = [
        failure("oil film", FilmSummary::thickness_utilisation),
        failure("oil pressure", FilmSummary::pressure_utilisation),
    ];
    let limit =
        if worst.thickness_utilisation() >= worst.pressure_utilisation() { "film thickness" } else { "film pressure" };
    let place = format!("{}, {limit}", worst.shell.housing);
    let status = PartStatus::new(part, Some(worst.utilisation())).at(place, worst.speed);
    findings.add_part(status, failures.into_iter().flatten());
}

/// Names housings of one kind, as in "bearing 2, 3".
fn named(mut housings: impl Iterator<Item = Housing>) -> Option<String> {
    let first = housings.next()?;
    let number = |(Housing::Main(index) | Housing::BigEnd(index)): Housing| format!(", {}", index + 1);
    Some(format!("{first}{}", housings.map(number).collect::<String>()))
}
