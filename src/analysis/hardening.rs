//! The least depth of the hardened layer, and the stress and strength below the surface.

use super::run::Run;
use crate::Choice;
use crate::engine::{Detail, Engine, Feature, Site, Surface, Treatment};
use crate::fatigue::{Assessment, Envelope, Layer, Zone};
use crate::simulation::{Signal, Simulation};
use crate::stress::Decay;
use crate::verdict::REQUIRED_Q;

/// The resolution of the least depth, in metres.
pub const RESOLUTION: f64 = 1e-5;
/// A profile has this many steps, and goes this many times as deep as the transition.
const STEPS: u32 = 40;
const DEPTH_FACTOR: f64 = 1.6;

/// The [σ, τ] at a stress point over one working cycle.
pub struct Cycle {
    pub site: Site,
    pub point: usize,
    pub stresses: Vec<[f64; 2]>,
}

pub struct Hardening {
    pub treatment: Treatment,
    pub depth: f64,
    /// The depth at which every hardened site has M53's margin. `None` if no depth gives that.
    pub least_depth: Option<f64>,
    /// The profile of the worst hardened site of each kind.
    pub profiles: Vec<Profile>,
}

/// The stress over depth at one site. Each is the criterion's equivalent stress: utilisation times strength.
pub struct Profile {
    pub site: Site,
    /// Pairs of depth and stress.
    pub stresses: Vec<(f64, f64)>,
    /// Each layer that is judged, with its stress.
    pub layers: Vec<(Layer, f64)>,
}

impl Hardening {
    /// Returns `None` unless one of the sites has a hardened layer. A site may appear more than once.
    pub fn new(engine: &Engine, cycles: &[Cycle]) -> Option<Self> {
        let surface = engine.surface.as_ref().filter(|surface| surface.treatment != Treatment::Rolled)?;
        let hardened: Vec<&Cycle> = cycles.iter().filter(|cycle| surface.covers(cycle.site.place)).collect();
        let worst = |feature: &Feature| {
            let of_kind = hardened.iter().filter(|cycle| cycle.site.place.kind() == feature.name());
            let judged = of_kind.filter_map(|cycle| Some((cycle, utilisation(engine, cycle)?)));
            Profile::new(engine, judged.min_by(|a, b| b.1.total_cmp(&a.1))?.0)
        };
        let profiles: Vec<Profile> = Feature::ALL.iter().filter_map(worst).collect();
        let depth = surface.depth.filter(|_| !profiles.is_empty())?;
        let least_depth = least_depth(engine, surface, &hardened);
        Some(Self { treatment: surface.treatment, depth, least_depth, profiles })
    }
}

/// Uses the ranges of the whole run, or its worst cycle if the criterion needs the phase of the stresses.
pub fn of_run(run: &Run) -> Option<Hardening> {
    let Simulation { model, history, .. } = &run.simulation;
    model.engine.surface.as_ref()?;
    let stresses = |index: usize| {
        let Envelope { sigma, tau, planes } = &history.overall.points[index];
        if planes.is_empty() {
            return vec![[sigma.min, tau.min], [sigma.max, tau.max]];
        }
        if index >= model.shaft.locations.len() {
            // Only a location's first point is recorded, so the others are taken at every corner of their ranges.
            return [sigma.min, sigma.max].into_iter().flat_map(|sigma| [[sigma, tau.min], [sigma, tau.max]]).collect();
        }
        let [sigma, tau] = [Signal::Sigma(index), Signal::Tau(index)].map(|signal| run.recording.series(signal));
        sigma.into_iter().zip(tau).map(Into::into).collect()
    };
    let is_notch = |&point: &usize| {
        model.engine.surface_points().get(point).is_none_or(|own| matches!(own.detail, Detail::Fillet | Detail::Outlet))
    };
    let cycle = |point: usize| Cycle { site: model.shaft.site(point), point, stresses: stresses(point) };
    let cycles: Vec<Cycle> = (0..model.shaft.points.len()).filter(is_notch).map(cycle).collect();
    Hardening::new(&model.engine, &cycles)
}

/// Returns `None` if the layer is too deep for the site.
fn utilisation(engine: &Engine, Cycle { site, point, stresses }: &Cycle) -> Option<f64> {
    let assessment = Assessment::at_point(engine, *site, *point).ok()?;
    Some(assessment.utilisation(&assessment.envelope(stresses.iter().copied())))
}

/// Finds the depth by bisection. A deeper layer is never worse, until it is too deep for the formulas.
fn least_depth(engine: &Engine, surface: &Surface, cycles: &[&Cycle]) -> Option<f64> {
    let mut trial = engine.clone();
    let mut holds_at = |steps: u32| {
        trial.surface = Some(Surface { depth: Some(f64::from(steps) * RESOLUTION), ..surface.clone() });
        cycles.iter().try_fold(true, |holds, cycle| Some(holds && utilisation(&trial, cycle)? <= 1.0 / REQUIRED_Q))
    };
    let mut shallow = 0;
    let mut deep = (engine.throws[0].pin_diameter / RESOLUTION) as u32;
    while deep > shallow + 1 {
        let middle = shallow.midpoint(deep);
        if holds_at(middle) == Some(false) { shallow = middle } else { deep = middle }
    }
    holds_at(deep)?.then_some(f64::from(deep) * RESOLUTION)
}

impl Profile {
    fn new(engine: &Engine, Cycle { site, point, stresses }: &Cycle) -> Option<Self> {
        let assessment = Assessment::at_point(engine, *site, *point).ok()?;
        let decay = Decay::new(engine, *site).ok()?;
        let transition = assessment.layers().find(|layer| layer.zone == Zone::Transition)?;
        let stress_in = |layer: Layer| {
            let alone = assessment.of_surface(layer.strength);
            let envelope = alone.envelope(stresses.iter().map(|&stress| layer.stress(stress)));
            alone.utilisation(&envelope) * layer.strength.sigma_w
        };
        let deepest = (DEPTH_FACTOR * transition.depth).min(decay.deepest);
        let depths = (0..=STEPS).map(|step| deepest * f64::from(step) / f64::from(STEPS));
        let at_depth = |depth| (depth, stress_in(Layer { shares: decay.shares(depth), ..transition }));
        Some(Self {
            site: *site,
            stresses: depths.map(at_depth).collect(),
            layers: assessment.layers().map(|layer| (layer, stress_in(layer))).collect(),
        })
    }
}
