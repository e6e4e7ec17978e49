//! The acceptability factor Q of a location, from the amplitudes of its loads.

use serde::Serialize;

use crate::analysis::hardening::Cycle;
use crate::analysis::steady::SteadyState;
use crate::engine::{Place, Site};
use crate::fatigue::{Assessment, Layer, Notch, Range, Zone};
use crate::simulation::Model;
use crate::stress::{Location, Nominal};

/// One location's line of the calculation.
#[derive(Clone, Debug, Serialize)]
pub struct Line {
    pub location: String,
    #[serde(skip)]
    pub site: Site,
    /// The speed of the load point that bends the location most.
    pub speed: f64,
    /// The amplitudes of moment and force at the web's centre. At the oil hole, the moment is that of the pin.
    pub moment: f64,
    pub radial_force: f64,
    pub nominal_bending: f64,
    pub nominal_compression: f64,
    pub nominal_torsion: f64,
    pub sigma_add: f64,
    #[serde(rename = "K")]
    pub k: f64,
    /// The layer with the lowest Q.
    #[serde(flatten)]
    pub worst: LayerLine,
    /// Every layer, starting with the surface.
    pub layers: Vec<LayerLine>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct LayerLine {
    pub layer: Zone,
    pub depth: f64,
    pub sigma_a: f64,
    pub tau_a: f64,
    pub sigma_v: f64,
    pub strength: f64,
    #[serde(rename = "Q")]
    pub q: f64,
}

impl LayerLine {
    fn new(assessment: &Assessment, layer: Layer, at_surface: [f64; 2]) -> Self {
        let [sigma_a, tau_a] = layer.stress(at_surface);
        let sigma_v = assessment.equivalent_stress([sigma_a, tau_a]);
        let strength = layer.strength.sigma_w;
        // An unloaded hole has no stress at all. A floor of 1 Pa keeps its Q finite.
        let q = strength / sigma_v.max(1.0);
        Self { layer: layer.zone, depth: layer.depth, sigma_a, tau_a, sigma_v, strength, q }
    }
}

impl Line {
    pub fn q(&self) -> f64 {
        self.worst.q
    }

    /// Returns the surface's stress amplitudes as a fully reversed cycle.
    pub fn cycle(&self) -> Cycle {
        let LayerLine { sigma_a, tau_a, .. } = self.layers[0];
        Cycle { site: self.site, point: 0, stresses: vec![[sigma_a, tau_a], [-sigma_a, -tau_a]] }
    }
}

/// Returns the line with the lowest Q. Of several that differ only by rounding, it is the first.
pub fn lowest<'a>(lines: impl IntoIterator<Item = &'a Line>) -> Option<&'a Line> {
    lines.into_iter().reduce(|lowest, next| if next.q() < lowest.q() * (1.0 - 1e-9) { next } else { lowest })
}

/// Returns the line of each location at its own worst load point.
pub fn at_worst(model: &Model, bendings: &[Bending], torque: f64) -> Vec<Line> {
    let worst = |index: usize| {
        bendings.iter().map(|bending| bending.line(model, index, torque)).min_by(|a, b| a.q().total_cmp(&b.q()))
    };
    assessed(model).filter_map(worst).collect()
}

/// The rule judges a semi-built shaft's journals by their shrink fit, and not by their fillets.
fn assessed(model: &Model) -> impl Iterator<Item = usize> {
    let is_shrunk_in = |place: Place| model.engine.shrink_fit.is_some() && place.kind() == "journal_fillet";
    (0..model.shaft.locations.len()).filter(move |&index| !is_shrunk_in(model.shaft.locations[index].site.place))
}

/// How the shaft is bent at one speed.
pub struct Bending {
    pub speed: f64,
    /// The amplitudes of the bending moment and of the radial force at each location.
    amplitudes: Vec<[f64; 2]>,
}

impl Bending {
    pub fn new(steady: &SteadyState, speed: f64) -> Self {
        let (loads, _) = steady.at(speed).loads();
        let amplitudes = |location: &Location| {
            let [first, second, _] = location.rows.map(|row| &loads[row]);
            let hole = steady.model.engine.throws[location.site.throw].oil_hole;
            let Some(hole) = hole.filter(|_| location.site.place == Place::OilHole) else {
                return [first, second].map(|load| load.range().amplitude());
            };
            let components = first.samples.iter().zip(&second.samples);
            [Range::of(components.map(|(a, b)| a * hole.angle.cos() + b * hole.angle.sin())).amplitude(), 0.0]
        };
        Self { speed, amplitudes: steady.model.shaft.locations.iter().map(amplitudes).collect() }
    }

    /// Returns the lowest Q of any location under this alternating torque.
    pub fn q(&self, model: &Model, torque: f64) -> f64 {
        assessed(model).map(|index| self.line(model, index, torque).q()).fold(f64::INFINITY, f64::min)
    }

    fn line(&self, model: &Model, index: usize, torque: f64) -> Line {
        let engine = &model.engine;
        let location = &model.shaft.locations[index];
        let assessment = &model.assessments[index];
        let throw = &engine.throws[location.site.throw];
        let place = location.site.place;
        let [moment, radial_force] = self.amplitudes[index];
        let nominal = Nominal::new(engine, throw, true);
        let sigma_a = match place {
            Place::OilHole => location.bending[0].hypot(location.bending[1]) * moment,
            _ => location.bending[0].abs() * moment + location.bending[1].abs() * radial_force,
        };
        let at_surface = [sigma_a, location.torsion * torque];
        let layers: Vec<_> = assessment.layers().map(|layer| LayerLine::new(assessment, layer, at_surface)).collect();
        Line {
            location: location.name(),
            site: location.site,
            speed: self.speed,
            nominal_bending: moment * if assessment.is_hole { nominal.pin_bending } else { nominal.web_bending },
            nominal_compression: radial_force * nominal.web_compression,
            nominal_torsion: torque
                * if place.kind() == "journal_fillet" { nominal.journal_torsion } else { nominal.pin_torsion },
            k: Notch::new(throw, place).k_factor(engine.material.forging.k_factor()),
            sigma_add: if assessment.is_hole { 0.0 } else { assessment.added_stress },
            worst: layers.iter().fold(layers[0], |worst, &next| if next.q < worst.q { next } else { worst }),
            layers,
            moment,
            radial_force,
        }
    }
}
