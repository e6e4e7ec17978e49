//! The verdict and the results of a run: `summary.json`, in SI units.

use serde::{Serialize, Serializer};

use super::films::FilmSummary;
use super::hardening::{self, Hardening};
use super::inclusion::Inclusion;
use super::recording::Recording;
use super::run::Run;
use super::run_findings;
use super::sensitivity::{self, Sensitivity};
use super::surface::{Field, Peak};
use super::vibration::VibrationSummary;
use crate::cad;
use crate::engine::{Engine, Housing, StructureMethod};
use crate::fatigue::{Envelope, Range, Zone};
use crate::loads::unbalance::Unbalance;
use crate::simulation::{Simulation, worst};
use crate::structure::{Span, solid::Shaft};
use crate::verdict::{Judgement, WorstPlace};
use crate::warning::Warning;

/// Two utilisations that differ by less than this share belong to the same cycle.
const SAME_UTILISATION: f64 = 2e-3;

#[derive(Serialize)]
pub struct Summary {
    pub name: String,
    #[serde(flatten)]
    pub judgement: Judgement,
    /// The highest utilisation of any cycle.
    pub utilisation: f64,
    pub critical_location: String,
    pub layer: Zone,
    /// The utilisation from the stress ranges of the whole run, and its location.
    pub utilisation_overall: f64,
    #[serde(skip)]
    pub overall_location: String,
    /// The speed of the largest magnitude. `None` where the loads do not include the speed.
    pub speed: Option<f64>,
    /// The speed of the worst cycle. `None` where the speed varies and the worst cycle is incomplete.
    pub worst_speed: Option<f64>,
    pub cycles: u32,
    /// Whether the torques differed from those of a rigid shaft.
    pub torsional_vibration: bool,
    /// The damping of the crankshaft's own mode, from every source; or `vibration.damping_ratio` if it is coupled.
    pub damping_ratio: Option<f64>,
    pub vibration: Option<VibrationSummary>,
    /// These four values describe the last complete cycle, where the loads show them.
    pub indicated_power: Option<f64>,
    pub mean_pressure: Option<f64>,
    pub peak_pressure: Option<f64>,
    pub input_error: Option<f64>,
    /// The damage of the whole run, at the worst location.
    pub damage: f64,
    /// `None` with fewer than two complete cycles.
    pub damage_per_cycle: Option<f64>,
    pub below_fatigue_limit: bool,
    /// `None` below the fatigue limit, and where there is no damage per cycle.
    pub life_hours: Option<f64>,
    pub largest_inclusion: Option<Inclusion>,
    /// The depth of a hardened layer that gives M53's margin. `None` if no depth does, or there is no layer.
    pub least_depth: Option<f64>,
    #[serde(skip)]
    pub hardening: Option<Hardening>,
    #[serde(serialize_with = "by_name")]
    pub locations: Vec<LocationSummary>,
    pub bearings: Vec<BearingSummary>,
    pub big_ends: Vec<FilmSummary>,
    /// The films of the main bearings and of the big ends.
    #[serde(skip)]
    pub films: Vec<FilmSummary>,
    pub journals: Vec<JournalSummary>,
    pub studs: Vec<StudSummary>,
    pub unbalance: Option<Unbalance>,
    pub web_deflections: Vec<WebDeflection>,
    pub sensitivities: Vec<Sensitivity>,
    #[serde(skip)]
    pub field: Field,
}

#[derive(Serialize)]
pub struct LocationSummary {
    #[serde(skip)]
    pub name: String,
    pub sigma_min: f64,
    pub sigma_max: f64,
    pub tau_min: f64,
    pub tau_max: f64,
    /// The worst layer over the whole run. The stresses above are always those of the surface.
    pub layer: Zone,
    /// That layer's σ_w, before any mean stress lowers it.
    pub strength: f64,
    pub utilisation: f64,
    pub utilisation_overall: f64,
    pub damage: f64,
    #[serde(flatten)]
    pub peak: Peak,
}

#[derive(Serialize)]
pub struct BearingSummary {
    pub force_max: f64,
    #[serde(flatten)]
    pub film: Option<FilmSummary>,
}

#[derive(Serialize)]
pub struct JournalSummary {
    pub torque_min: f64,
    pub torque_max: f64,
}

#[derive(Serialize)]
pub struct StudSummary {
    pub sigma_min: f64,
    pub sigma_max: f64,
    pub utilisation: f64,
}

/// What a dial gauge between a throw's webs shows at rest, positive when they open.
#[derive(Serialize)]
pub struct WebDeflection {
    /// The reading with the pin up, minus that with the pin down.
    pub vertical: f64,
    /// The reading with the pin toward −y, minus that with the pin toward +y.
    pub horizontal: f64,
}

fn by_name<S: Serializer>(locations: &[LocationSummary], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(locations.iter().map(|location| (&location.name, location)))
}

/// Returns each throw's web deflection. The list is empty unless the structure is by finite elements.
pub fn web_deflections(engine: &Engine) -> Vec<WebDeflection> {
    let spans = Span::all(engine);
    let shaft = Shaft::new(engine, &spans).ok().filter(|_| engine.method.structure == StructureMethod::FiniteElement);
    let readings = shaft.and_then(|shaft| shaft.web_deflections()).into_iter().flatten();
    readings.map(|[vertical, horizontal]| WebDeflection { vertical, horizontal }).collect()
}

impl Summary {
    /// `read_warnings` are those from reading the files.
    pub fn new(run: &Run, shaft: Option<&cad::Shaft>, read_warnings: Vec<Warning>) -> Self {
        let Simulation { model, history, .. } = &run.simulation;
        let engine = &model.engine;
        let field = Field::new(model, &run.recording, shaft);
        let locations: Vec<_> =
            field.peaks.iter().enumerate().map(|(index, &peak)| location(run, index, peak)).collect();
        let critical_index = worst(&locations.iter().map(|location| location.utilisation).collect::<Vec<_>>());
        let critical = &locations[critical_index];
        let overall = &locations[model.shaft.points[worst(&history.overall_utilisations)].location];
        let vibration = VibrationSummary::new(model, &run.recording, critical_index, critical.utilisation);
        let vibration = vibration.filter(|_| run.vibrates());

        let crankshaft = worst_place(run, critical, overall);
        let judgement = run_findings::find(run, crankshaft, vibration.as_ref(), read_warnings).judge();

        let indication = run.indication();
        let damage_rate = damage_rate(&run.recording, engine);
        let hardening = hardening::of_run(run);
        let films = run.films();
        Self {
            name: engine.name.clone(),
            judgement,
            utilisation: critical.utilisation,
            critical_location: critical.name.clone(),
            layer: critical.layer,
            utilisation_overall: overall.utilisation_overall,
            overall_location: overall.name.clone(),
            speed: run.highest_speed(),
            worst_speed: run.worst_speed(),
            cycles: run.simulation.cycle_counter.cycles,
            torsional_vibration: run.vibrates(),
            damping_ratio: damping_ratio(run),
            vibration,
            indicated_power: indication.map(|last| last.power),
            mean_pressure: indication.map(|last| last.mean_pressure),
            peak_pressure: run.peak_pressure(),
            input_error: indication.filter(|_| model.interface.inputs.gives_forces()).map(|last| last.input_error),
            damage: locations.iter().map(|location| location.damage).fold(0.0, f64::max),
            damage_per_cycle: damage_rate.map(|rate| rate.damage),
            below_fatigue_limit: overall.utilisation_overall <= 1.0,
            life_hours: damage_rate.filter(|rate| rate.damage > 1e-200).map(|rate| rate.time / rate.damage / 3600.0),
            largest_inclusion: Inclusion::tolerated(model, &history.overall.points.iter().collect::<Vec<_>>()),
            least_depth: hardening.as_ref().and_then(|hardening| hardening.least_depth),
            hardening,
            bearings: bearings(run, &films),
            big_ends: films.iter().filter(|film| !film.shell.housing.is_main()).cloned().collect(),
            films,
            journals: history.peaks.torques.iter().map(journal).collect(),
            studs: studs(run),
            unbalance: run.highest_speed().map(|speed| Unbalance::new(engine, speed)),
            web_deflections: web_deflections(engine),
            sensitivities: sensitivity::rank(model, &run.recording),
            locations,
            field,
        }
    }
}

/// Returns the worst cycle's location, unless the ranges of the whole run are clearly worse.
fn worst_place(run: &Run, critical: &LocationSummary, overall: &LocationSummary) -> WorstPlace {
    if overall.utilisation_overall > (1.0 + SAME_UTILISATION) * critical.utilisation {
        return WorstPlace { utilisation: overall.utilisation_overall, location: overall.name.clone(), speed: None };
    }
    let utilisation = critical.utilisation.max(overall.utilisation_overall);
    WorstPlace { utilisation, location: critical.name.clone(), speed: run.worst_speed() }
}

fn journal(torque: &Range) -> JournalSummary {
    JournalSummary { torque_min: torque.min, torque_max: torque.max }
}

fn bearings(run: &Run, films: &[FilmSummary]) -> Vec<BearingSummary> {
    let bearing = |(index, force_max)| {
        let film = films.iter().find(|film| film.shell.housing == Housing::Main(index)).cloned();
        BearingSummary { force_max, film }
    };
    run.simulation.history.peaks.bearing_forces().enumerate().map(bearing).collect()
}

fn studs(run: &Run) -> Vec<StudSummary> {
    let stresses = &run.simulation.history.overall.studs;
    let stud = |(stress, utilisation): (&Range, f64)| StudSummary {
        sigma_min: stress.min,
        sigma_max: stress.max,
        utilisation,
    };
    stresses.iter().zip(run.simulation.model.stud_utilisations(stresses)).map(stud).collect()
}

/// Returns the damping ratio of the crankshaft's own torsional mode. A driveline's modes are often lower.
fn damping_ratio(run: &Run) -> Option<f64> {
    if let Some(modal) = run.engine.modal.filter(|_| run.engine.is_coupled()) {
        return Some(modal.damping_ratio);
    }
    let system = run.stations()?;
    let own = system.crankshaft_mode();
    let mode = system.damped_modes.iter().find(|mode| Some(mode.mode) == own).or(system.damped_modes.first())?;
    Some(mode.damping_ratio)
}

fn location(run: &Run, index: usize, peak: Peak) -> LocationSummary {
    let Simulation { model, history, .. } = &run.simulation;
    let Envelope { sigma, tau, .. } = history.overall.points[index];
    let point = model.shaft.worst_at(index, |point| history.overall_utilisations[point]);
    let layer = model.assessments[point].worst_layer(&history.overall.points[point]);
    LocationSummary {
        name: model.shaft.locations[index].name(),
        sigma_min: sigma.min,
        sigma_max: sigma.max,
        tau_min: tau.min,
        tau_max: tau.max,
        layer: layer.zone,
        strength: layer.strength.sigma_w,
        utilisation: model.shaft.highest_at(index, |point| history.highest[point]).max(run.tail[index]),
        utilisation_overall: model.shaft.highest_at(index, |point| history.overall_utilisations[point]),
        damage: history.damage(model, index),
        peak,
    }
}

/// The damage of one cycle at the worst location, and the time of that cycle.
#[derive(Clone, Copy)]
struct DamageRate {
    damage: f64,
    time: f64,
}

/// Returns the rate at which the run would do damage if it were repeated.
///
/// The first cycle has half cycles that later ones close. So it counts only where it does more damage than they do.
fn damage_rate(recording: &Recording, engine: &Engine) -> Option<DamageRate> {
    let [(first, early), (last, late)] = recording.ends.as_ref()?;
    if last.cycles <= first.cycles {
        return None;
    }
    let later_cycles = f64::from(last.cycles - first.cycles);
    let all_cycles = f64::from(last.cycles) - engine.operation.settle_cycles;
    let rates = early.iter().zip(late).map(|(early, late)| ((late - early) / later_cycles).max(late / all_cycles));
    Some(DamageRate { damage: rates.fold(0.0, f64::max), time: (last.time - first.time) / later_cycles })
}
