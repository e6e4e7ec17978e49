//! Multiaxial criteria (IACS UR M53, section 5; ClassNK joint research 2016, sections 4 and 6).
//!
//! Utilisation is the number u that puts (σ_a/u, τ_a/u) on the criterion's curve, means unchanged.

use std::f64::consts::PI;

use super::layers::{self, Layer};
use super::planes::{self, Weights};
use super::{
    bisect,
    envelope::{Envelope, Range},
    strength::{Notch, Strength, core_method},
};
use crate::engine::{Criterion, Detail, Engine, Fault, Place, Site, Surface, SurfacePoint, Treatment};

/// Planes 2.5° apart miss the worst one's stress by less than 0.1 %.
const PLANES: usize = 72;

/// How one location is judged.
#[derive(Clone, Debug)]
pub struct Assessment {
    pub criterion: Criterion,
    /// The strength at the surface.
    pub strength: Strength,
    /// The layers that a treatment adds to the surface.
    pub others: Vec<Layer>,
    pub is_hole: bool,
    /// M53's σ_add, for misalignment and vibration that a calculation leaves out. It does not decrease with depth.
    pub added_stress: f64,
    /// The weight of τ² in M53's σ_v: 3 by von Mises, or (σ_w/τ_w)² at a rolled fillet.
    pub shear_weight: f64,
    /// The sums of the surface's σ and τ whose ranges give the utilisation, layer by layer. The damage has its own
    /// planes.
    pub planes: Vec<Weights>,
}

impl Assessment {
    /// Returns the assessment of an untreated surface.
    pub fn new(criterion: Criterion, strength: Strength, is_hole: bool, crosshead: bool) -> Self {
        let added_stress = if crosshead { 30e6 } else { 10e6 };
        let planes = planes_watched(criterion, is_hole);
        Self { criterion, strength, others: Vec::new(), is_hole, added_stress, shear_weight: 3.0, planes }
    }

    /// Returns the assessment of a site, from the engine's material, surface and methods.
    pub fn at(engine: &Engine, site: Site) -> Result<Self, Fault> {
        let layers = layers::at(engine, site, Notch::new(&engine.throws[site.throw], site.place))?;
        Ok(Self::with_layers(engine, site, layers, site.place == Place::OilHole))
    }

    /// Returns the assessment of a site's stress point with this index.
    pub fn at_point(engine: &Engine, site: Site, point: usize) -> Result<Self, Fault> {
        engine.surface_points().get(point).map_or_else(|| Self::at(engine, site), |own| Self::on_surface(engine, own))
    }

    /// Returns the assessment of a point of the real surface. Its stress is the real one, also at an outlet, so M53's
    /// formula for a hole does not apply.
    pub fn on_surface(engine: &Engine, point: &SurfacePoint) -> Result<Self, Fault> {
        let [diameter, radius] = point.sizes;
        let is_fillet = point.detail == Detail::Fillet;
        let notch = Notch { diameter, radius, is_hole: !is_fillet };
        let site =
            if point.detail == Detail::Outlet { Site { place: Place::OilHole, ..point.site } } else { point.site };
        // Only the nitriding of the whole shaft reaches the other faces.
        let covers_all = |surface: &Surface| {
            [Place::PinFront, Place::JournalFront, Place::OilHole].into_iter().all(|place| surface.covers(place))
        };
        let is_nitrided =
            engine.surface.as_ref().is_some_and(|own| own.treatment == Treatment::Nitrided && covers_all(own));
        let own = if is_fillet || is_nitrided || point.detail == Detail::Outlet {
            Self::with_layers(engine, site, layers::at(engine, site, notch)?, false)
        } else {
            Self::new(
                engine.method.criterion,
                Strength::new(&engine.material, &core_method(engine), notch)?,
                false,
                false,
            )
        };
        Ok(if is_fillet { own } else { Self { added_stress: 0.0, ..own } })
    }

    fn with_layers(engine: &Engine, site: Site, (strength, others): (Strength, Vec<Layer>), is_hole: bool) -> Self {
        let mut assessment = Self::new(engine.method.criterion, strength, is_hole, engine.has_axial_allowance());
        let planes = assessment.planes.clone();
        assessment.planes.extend(others.iter().flat_map(|layer| planes.iter().map(|&weights| layer.stress(weights))));
        if engine.is_rolled() && engine.surface.as_ref().is_some_and(|surface| surface.covers(site.place)) {
            assessment.shear_weight = (strength.sigma_w / strength.tau_w).powi(2);
        }
        Self { others, ..assessment }
    }

    /// Returns the utilisation of the worst layer.
    pub fn utilisation(&self, envelope: &Envelope) -> f64 {
        self.worst_layer_and_utilisation(envelope).1
    }

    /// M53's σ_v, of amplitudes. The oil hole's is the rule's formula, in a form that holds at σ_a = 0.
    pub fn equivalent_stress(&self, [sigma_a, tau_a]: [f64; 2]) -> f64 {
        if self.is_hole {
            sigma_a / 3.0 + (4.0 * sigma_a * sigma_a / 9.0 + tau_a * tau_a).sqrt()
        } else {
            ((sigma_a + self.added_stress).powi(2) + self.shear_weight * tau_a * tau_a).sqrt()
        }
    }

    fn worst_layer_and_utilisation(&self, envelope: &Envelope) -> (Layer, f64) {
        let each = self.planes.len() / (1 + self.others.len());
        let judged = |index: usize, layer: Layer| {
            (layer, self.layer_utilisation(&layer, envelope, &envelope.planes[index * each..][..each]))
        };
        let others = (1..).zip(&self.others).map(|(index, &layer)| judged(index, layer));
        others.fold(judged(0, Layer::surface(self.strength)), |worst, next| if next.1 > worst.1 { next } else { worst })
    }

    /// `planes` are this layer's part of the planes ranges.
    fn layer_utilisation(&self, layer: &Layer, envelope: &Envelope, planes: &[Range]) -> f64 {
        let strength = &layer.strength;
        let [sigma_a, tau_a] = layer.stress([envelope.sigma.amplitude(), envelope.tau.amplitude()]);
        let s = || sigma_a / strength.limit_at(layer.shares[0] * envelope.sigma.mean());
        let t = tau_a / strength.tau_w;
        let phi = strength.tau_w / strength.sigma_w;
        match self.criterion {
            Criterion::M53 => self.equivalent_stress([sigma_a, tau_a]) / strength.sigma_w,
            // A hole's edge is in uniaxial stress, on which all criteria agree.
            _ if self.is_hole => worst_normal_stress(strength, planes),
            Criterion::Gough => s().hypot(t),
            Criterion::Findley => findley(s(), t, phi),
            Criterion::NishiharaKawamoto => nishihara_kawamoto(s(), t, phi),
            Criterion::MaxPrincipal => worst_normal_stress(strength, planes),
            Criterion::BrownMiller => brown_miller(strength, planes, &self.planes[..planes.len()]),
        }
    }
}

/// The methods that only the reports and the rule check use.
#[cfg(feature = "cli")]
impl Assessment {
    /// Returns this assessment with a surface of this strength and no other layers.
    pub fn of_surface(&self, strength: Strength) -> Self {
        Self { strength, others: Vec::new(), planes: planes_watched(self.criterion, self.is_hole), ..*self }
    }

    /// Returns all layers, with the surface first.
    pub fn layers(&self) -> impl Iterator<Item = Layer> {
        [Layer::surface(self.strength)].into_iter().chain(self.others.iter().copied())
    }

    /// The envelope of a history of [σ, τ] at the surface.
    pub fn envelope(&self, history: impl IntoIterator<Item = [f64; 2]>) -> Envelope {
        let mut envelope = Envelope::new(&self.planes);
        history.into_iter().for_each(|stress| envelope.add(&self.planes, stress));
        envelope
    }

    pub fn worst_layer(&self, envelope: &Envelope) -> Layer {
        self.worst_layer_and_utilisation(envelope).0
    }
}

fn planes_watched(criterion: Criterion, is_hole: bool) -> Vec<Weights> {
    let angles = (0..PLANES).map(|index| PI * index as f64 / PLANES as f64);
    match criterion {
        Criterion::M53 => Vec::new(),
        _ if is_hole => angles.map(planes::hole_edge).collect(),
        Criterion::MaxPrincipal => angles.map(planes::normal_stress).collect(),
        Criterion::BrownMiller => angles
            .flat_map(|angle| [planes::normal_stress(angle), planes::normal_strain(angle), planes::shear_strain(angle)])
            .collect(),
        Criterion::Gough | Criterion::Findley | Criterion::NishiharaKawamoto => Vec::new(),
    }
}

fn worst_normal_stress(strength: &Strength, planes: &[Range]) -> f64 {
    planes.iter().map(|plane| plane.amplitude() / strength.limit_at(plane.mean())).fold(0.0, f64::max)
}

/// Shear plus normal strain on the worst plane, over the same in a uniaxial test at the limit.
/// Strains at the fatigue limit are elastic, so only the equation's first term remains.
fn brown_miller(strength: &Strength, planes: &[Range], weights: &[Weights]) -> f64 {
    let uniaxial = weights.chunks_exact(3).map(|w| w[1][0].abs() + w[2][0].abs()).fold(0.0, f64::max);
    let on_plane = |p: &[Range]| (p[1].amplitude() + p[2].amplitude()) / strength.limit_at(p[0].mean());
    planes.chunks_exact(3).map(on_plane).fold(0.0, f64::max) / uniaxial
}

/// s^(1/φ) + t² = 1
fn findley(s: f64, t: f64, phi: f64) -> f64 {
    if s == 0.0 || t == 0.0 {
        return s + t;
    }
    bisect(s.max(t), s + t, |u| 1.0 - (s / u).powf(1.0 / phi) - (t / u).powi(2))
}

/// ½(1/φ² − 1) s² + ½(3 − 1/φ²) s + t² = 1, which is Gough's ellipse for φ ≤ 1/√3.
fn nishihara_kawamoto(s: f64, t: f64, phi: f64) -> f64 {
    let linear = ((3.0 - phi.powi(-2)) / 2.0).max(0.0);
    let half = linear * s / 2.0;
    half + (half * half + (1.0 - linear) * s * s + t * t).sqrt()
}
