//! The results of a run: `summary.json`, in SI units.

use serde::{Serialize, Serializer};

use super::caveats::{has_rigid_torques, is_near_resonance};
use super::films::{self, FilmSummary};
use super::findings::{self, Extremes};
use super::hardening::{self, Hardening};
use super::inclusion::Inclusion;
use super::recording::Recording;
use super::run::Run;
use super::sensitivity::{self, Sensitivity};
use super::steady::unmodelled_bending;
use super::sweep::judge_driveline;
use super::vibration::VibrationSummary;
use crate::engine::{Engine, Housing, StructureMethod};
use crate::fatigue::{Envelope, Range, Zone};
use crate::loads::unbalance::Unbalance;
use crate::simulation::{IndicatedValues, Inputs, Signal, Simulation, worst};
use crate::structure::{Span, solid::Shaft};
use crate::torsion::System;
use crate::verdict::{Findings, Judgement};
use crate::warning::{self, Warning};

/// Even a motored engine compresses its air to more than this.
const NO_GAS: f64 = 5e5;

#[derive(Serialize)]
pub struct Summary {
    pub name: String,
    #[serde(flatten)]
    pub judgement: Judgement,
    /// The highest of any cycle.
    pub utilisation: f64,
    pub critical_location: String,
    pub layer: Zone,
    /// From the ranges of the whole run, and where that is.
    pub utilisation_overall: f64,
    #[serde(skip)]
    pub overall_location: String,
    /// The highest in size; `None` where the loads do not include it.
    pub speed: Option<f64>,
    /// That of `utilisation`; `None` where the speed varies and no complete cycle has it.
    pub worst_speed: Option<f64>,
    pub cycles: u32,
    /// Whether the torques were other than a rigid shaft's.
    pub torsional_vibration: bool,
    /// Of the first torsional mode, from every kind of damping; or a coupled shaft's own.
    pub damping_ratio: Option<f64>,
    pub vibration: Option<VibrationSummary>,
    /// These four are of the last complete cycle, where the loads show them.
    pub indicated_power: Option<f64>,
    pub mean_pressure: Option<f64>,
    pub peak_pressure: Option<f64>,
    pub input_error: Option<f64>,
    /// Over the whole run, at the worst location.
    pub damage: f64,
    /// `None` with fewer than two complete cycles.
    pub damage_per_cycle: Option<f64>,
    pub below_fatigue_limit: bool,
    /// `None` below the fatigue limit, and where there is no damage per cycle.
    pub life_hours: Option<f64>,
    pub largest_inclusion: Option<Inclusion>,
    /// Of a hard layer, for M53's margin. `None` if no depth gives that, or there is no layer.
    pub least_depth: Option<f64>,
    #[serde(skip)]
    pub hardening: Option<Hardening>,
    #[serde(serialize_with = "by_name")]
    pub locations: Vec<LocationSummary>,
    pub bearings: Vec<BearingSummary>,
    pub big_ends: Vec<FilmSummary>,
    /// Of both those.
    #[serde(skip)]
    pub films: Vec<FilmSummary>,
    pub journals: Vec<JournalSummary>,
    pub studs: Vec<StudSummary>,
    pub unbalance: Option<Unbalance>,
    pub web_deflections: Vec<WebDeflection>,
    pub sensitivities: Vec<Sensitivity>,
}

#[derive(Serialize)]
pub struct LocationSummary {
    #[serde(skip)]
    pub name: String,
    pub sigma_min: f64,
    pub sigma_max: f64,
    pub tau_min: f64,
    pub tau_max: f64,
    /// The worst over the whole run. The stresses above are the surface's all the same.
    pub layer: Zone,
    /// That layer's σ_w, before any mean stress lowers it.
    pub strength: f64,
    pub utilisation: f64,
    pub utilisation_overall: f64,
    pub damage: f64,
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
    /// With the pin up, less with it down.
    pub vertical: f64,
    /// With the pin toward −y, less with it toward +y.
    pub horizontal: f64,
}

fn by_name<S: Serializer>(locations: &[LocationSummary], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(locations.iter().map(|location| (&location.name, location)))
}

/// Empty unless the structure is by finite elements.
pub fn web_deflections(engine: &Engine) -> Vec<WebDeflection> {
    let spans = Span::all(engine);
    let shaft = Shaft::new(engine, &spans).ok().filter(|_| engine.method.structure == StructureMethod::FiniteElement);
    let readings = shaft.and_then(|shaft| shaft.web_deflections()).into_iter().flatten();
    readings.map(|[vertical, horizontal]| WebDeflection { vertical, horizontal }).collect()
}

impl Summary {
    /// `warnings` are those of reading the engine.
    pub fn new(run: &Run, mut warnings: Vec<Warning>) -> Self {
        let Simulation { model, history, guard, .. } = &run.simulation;
        let engine = &model.engine;
        let locations: Vec<_> = (0..model.shaft.locations.len()).map(|index| location(run, index)).collect();
        let critical = worst(&locations.iter().map(|location| location.utilisation).collect::<Vec<_>>());
        let vibration = VibrationSummary::new(model, &run.recording, critical, locations[critical].utilisation);
        let critical = &locations[critical];
        let overall = &locations[model.shaft.points[worst(&history.overall_utilisations)].location];
        let below_fatigue_limit = overall.utilisation_overall <= 1.0;
        let wear = damage_rate(&run.recording, engine);
        let Range { min: slowest, max: fastest } = history.peaks.speed;
        let speed =
            (model.interface.inputs != Inputs::Sections).then_some(if fastest >= -slowest { fastest } else { slowest });
        let indication = (run.simulation.cycle_counter.cycles > 0).then_some(guard.indication);
        let torsion = run.uses_torsion.then(|| System::new(engine).ok()).flatten();
        let studs: Vec<f64> = model.stud_utilisations(&history.overall.studs).collect();
        let hardening = hardening::of_run(run);

        let is_given_rigid = model.interface.torque_input && !run.uses_torsion && has_rigid_torques(run);
        let (vibrates, vibration) = (model.vibrates() && !is_given_rigid, vibration.filter(|_| !is_given_rigid));
        let peak_pressure = indication.and_then(|last| peak_pressure(run, last));

        warnings.extend((is_given_rigid && engine.torsion.is_some()).then(warning::study::rigid_torques_given));
        warnings.extend(run.warnings.iter().cloned());
        warnings.extend(run.tail_governs().then(warning::study::last_cycle_governs));
        if let Some(vibration) = vibration.as_ref().filter(|_| is_near_resonance(run, torsion.as_ref())) {
            warnings.extend(unmodelled_bending(vibration.alternating_torques, critical.utilisation));
        }
        let extremes = Extremes {
            utilisation: overall.utilisation_overall.max(critical.utilisation),
            studs: &studs,
            torque: history.peaks.torques.iter().map(|range| range.peak()).fold(0.0, f64::max),
            vibrates,
            is_steady: run.steady.is_some(),
            has_given_sections: model.interface.inputs == Inputs::Sections,
        };
        let mut findings = findings::of(&run.engine, &extremes, warnings);
        model.add_interface_warnings(&mut findings.warnings);
        findings.left_out.extend(peak_pressure.filter(|&peak| peak < NO_GAS).map(|_| "the gas pressure".into()));
        if model.interface.inputs == Inputs::Speed {
            let speeds = Range::of([slowest.abs(), fastest.abs()]);
            findings.add_new(crate::checks::beyond_load_points(&run.engine.operation, [speeds.min, speeds.max]));
        }
        let steady_speeds = run.steady.as_ref().and(speed).map(|speed| [speed; 2]);
        if let Some((steady, speeds)) = run.steady.as_ref().zip(steady_speeds) {
            findings.warnings.extend(findings::saved_by_films(steady, speeds));
            let has_others = steady.operation.speed_range.is_some_and(|[lowest, highest]| lowest < highest);
            findings.left_out.extend(has_others.then(|| "the other speeds in service".into()));
        }
        judge_driveline(run.steady.as_ref().unwrap_or(engine), steady_speeds, &mut findings);
        let films = judge_films(run, &mut findings);
        let bearing = |(k, force_max)| {
            let film = films.iter().find(|film| film.shell.housing == Housing::Main(k)).cloned();
            BearingSummary { force_max, film }
        };
        let stud = |(stress, &utilisation): (&Range, _)| StudSummary {
            sigma_min: stress.min,
            sigma_max: stress.max,
            utilisation,
        };
        let journal = |torque: &Range| JournalSummary { torque_min: torque.min, torque_max: torque.max };
        Self {
            name: engine.name.clone(),
            judgement: findings.judge(),
            utilisation: critical.utilisation,
            critical_location: critical.name.clone(),
            layer: critical.layer,
            utilisation_overall: overall.utilisation_overall,
            overall_location: overall.name.clone(),
            cycles: run.simulation.cycle_counter.cycles,
            torsional_vibration: vibrates,
            damping_ratio: match engine.modal.filter(|_| engine.is_coupled()) {
                Some(modal) => Some(modal.damping_ratio),
                None => torsion.and_then(|system| system.damped_modes.first().map(|mode| mode.damping_ratio)),
            },
            vibration,
            indicated_power: indication.map(|last| last.power),
            mean_pressure: indication.map(|last| last.mean_pressure),
            peak_pressure,
            input_error: indication.filter(|_| model.interface.inputs.gives_forces()).map(|last| last.input_error),
            damage: locations.iter().map(|location| location.damage).fold(0.0, f64::max),
            damage_per_cycle: wear.map(|(damage, _)| damage),
            life_hours: wear.filter(|&(damage, _)| damage > 1e-200).map(|(damage, time)| time / damage / 3600.0),
            largest_inclusion: Inclusion::tolerated(model, &history.overall.points.iter().collect::<Vec<_>>()),
            bearings: history.peaks.bearing_forces().enumerate().map(bearing).collect(),
            big_ends: films.iter().filter(|film| !film.shell.housing.is_main()).cloned().collect(),
            journals: history.peaks.torques.iter().map(journal).collect(),
            studs: history.overall.studs.iter().zip(&studs).map(stud).collect(),
            unbalance: speed.map(|speed| Unbalance::new(engine, speed)),
            web_deflections: web_deflections(engine),
            sensitivities: sensitivity::rank(model, &run.recording),
            least_depth: hardening.as_ref().and_then(|hardening| hardening.least_depth),
            hardening,
            worst_speed: speed.and_then(|highest| worst_speed(run, highest)),
            speed,
            below_fatigue_limit,
            locations,
            films,
        }
    }
}

/// A shaft that never turned has no films to judge, though its journals' places are shown.
fn judge_films(run: &Run, findings: &mut Findings) -> Vec<FilmSummary> {
    let (engine, orbits) = (&run.simulation.model.engine, run.simulation.orbits());
    let all = orbits.map_or(Vec::new(), |orbits| FilmSummary::all(engine, orbits.overall(), |film| orbits.shown(film)));
    films::judge(engine, if orbits.is_some_and(|orbits| orbits.has_turned()) { &all } else { &[] }, findings);
    all
}

fn location(run: &Run, index: usize) -> LocationSummary {
    let Simulation { model, history, .. } = &run.simulation;
    let Envelope { sigma, tau, .. } = history.overall.points[index];
    let layer = model.assessments[index].worst_layer(&history.overall.points[index]);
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
    }
}

/// The mean speed of the worst cycle. That is timed only to a step, so a steady speed stands as given.
fn worst_speed(run: &Run, highest: f64) -> Option<f64> {
    if run.simulation.history.peaks.speed.amplitude() <= 1e-3 * highest.abs() {
        return Some(highest);
    }
    run.recording.worst.filter(|_| !run.tail_governs()).map(|end| end.speed)
}

/// The guard looks at the pressure less often than the rows may hold it.
fn peak_pressure(run: &Run, last: IndicatedValues) -> Option<f64> {
    let cylinders = 0..run.simulation.model.engine.drive.cylinders.len();
    let in_rows = cylinders.flat_map(|cylinder| run.recording.series(Signal::Pressure(cylinder)));
    Some(in_rows.fold(last.peak_pressure, f64::max)).filter(|&peak| peak > 0.0)
}

/// The worst location's damage per cycle, and the time of a cycle, were the run to repeat. The first
/// cycle has half cycles that later ones close, so it counts only where it does more than they.
fn damage_rate(recording: &Recording, engine: &Engine) -> Option<(f64, f64)> {
    let [(first, early), (last, late)] =
        recording.ends.as_ref().filter(|[first, last]| last.0.cycles > first.0.cycles)?;
    let (later, all) = (f64::from(last.cycles - first.cycles), f64::from(last.cycles) - engine.operation.settle_cycles);
    let rates = early.iter().zip(late).map(|(early, late)| ((late - early) / later).max(late / all));
    Some((rates.fold(0.0, f64::max), (last.time - first.time) / later))
}
