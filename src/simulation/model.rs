//! All that is worked out once from an engine, and never changes.

use super::films::Orbits;
use super::stages::{Bearings, Driveline, HostInputs, Rods, Shaft};
use super::{InputValues, Inputs, Interface, Signals};
use crate::checks;
use crate::engine::{Engine, Fault, Layout, Rod, StructureMethod};
use crate::fatigue::{Assessment, Envelope, Range};
use crate::loads::SliderCrank;
use crate::stress::{Factors, Location, studs};
use crate::torsion::{BladeOrder, Motion, Step};
use crate::vibration::{self, ModalModel, ModalState};
use crate::warning::{self, Warning};

#[derive(Debug)]
pub struct Model {
    pub engine: Engine,
    pub interface: Interface,
    pub layout: Layout,
    pub crank: SliderCrank,
    pub(super) host_inputs: HostInputs,
    pub(super) rods: Rods,
    pub(super) driveline: Driveline,
    pub(super) shaft: Shaft,
    /// `None` without oil films.
    pub(super) bearings: Option<Bearings>,
    pub factors: Vec<Factors>,
    pub locations: Vec<Location>,
    /// One for each location.
    pub assessments: Vec<Assessment>,
    /// Whether any of them needs more than the ranges of σ and τ.
    watches_planes: bool,
}

impl Model {
    pub fn new(engine: Engine, interface: Interface) -> Result<Self, Fault> {
        engine.validate()?;
        if interface.inputs == Inputs::Speed {
            engine.speed()?;
            engine.require_pressure()?;
        }
        let (layout, whole_shaft) = (engine.layout(), interface.inputs != Inputs::Sections);
        let alone = whole_shaft && engine.method.structure == StructureMethod::SingleThrow;
        let factors =
            (0..engine.throws.len()).map(|index| Factors::new(&engine, index)).collect::<Result<Vec<_>, _>>()?;
        let mut locations: Vec<_> =
            layout.sites.iter().map(|&site| Location::new(&engine, site, &factors[site.throw], alone)).collect();
        let seats = if whole_shaft { seat_holes(&layout, &mut locations) } else { Vec::new() };
        let assessments: Vec<_> =
            layout.sites.iter().map(|&site| Assessment::at(&engine, site)).collect::<Result<_, _>>()?;
        Ok(Self {
            host_inputs: HostInputs::new(&engine, interface),
            rods: Rods::new(interface.inputs),
            driveline: Driveline::new(&engine, interface)?,
            shaft: Shaft::new(&engine, interface, &seats)?,
            bearings: if whole_shaft { Bearings::new(&engine, &seats)? } else { None },
            crank: SliderCrank::new(&engine.drive),
            watches_planes: assessments.iter().any(|assessment| !assessment.watched.is_empty()),
            engine,
            interface,
            layout,
            factors,
            locations,
            assessments,
        })
    }

    /// Returns the warnings of the engine and of the interface, which do not depend on the loads.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = checks::run(&self.engine);
        self.add_interface_warnings(&mut warnings);
        warnings
    }

    /// Adapts the engine's `warnings` to what the host supplies.
    pub fn add_interface_warnings(&self, warnings: &mut Vec<Warning>) {
        if self.interface.inputs == Inputs::Sections {
            warnings.retain(|warning| !checks::concerns_load_sharing(warning));
            let is_off_centre = |at: &Location| at.site.rod(&self.layout).is_some_and(|rod| rod.position != 0.0);
            warnings
                .extend(self.locations.iter().any(is_off_centre).then(warning::running::oil_hole_loads_approximate));
            warnings.extend(
                self.engine.lubrication.oil_in_use().map(|_| warning::engine::key_unused("[oil]", "--inputs sections")),
            );
        }
        if self.driveline.follower().is_some() {
            warnings.extend(notes_on_time_steps(&self.engine));
        }
    }

    /// Whether the torques are other than a rigid shaft's.
    pub fn vibrates(&self) -> bool {
        !matches!(self.driveline, Driveline::Rigid) || self.modes().is_some()
    }

    /// `None` unless the shaft is coupled.
    pub fn modes(&self) -> Option<&ModalModel> {
        self.shaft.modes()
    }

    /// See [`ModalModel::take_blades`].
    pub fn take_blades(&mut self) -> Vec<BladeOrder> {
        if let Shaft::Coupled(_, modes) = &mut self.shaft { modes.take_blades() } else { Vec::new() }
    }

    pub fn has_films(&self) -> bool {
        self.bearings.is_some()
    }

    /// How many bearings have a stud stress.
    pub fn studs(&self) -> usize {
        if self.engine.studs.is_some() && self.shaft.has_bearings() { self.engine.bearings.len() } else { 0 }
    }

    /// Works out an instant from its crank angle, speed and loads, with no memory of any other. The
    /// journals lie where the signals have them: in new ones, centred.
    pub fn evaluate(&self, now: &mut Signals) {
        self.recall(None, None, now);
    }

    /// The same, for an instant at which the driveline and the shaft moved so.
    pub(super) fn recall(&self, motion: Option<&Motion>, quiver: Option<&mut ModalState>, now: &mut Signals) {
        self.drive(motion, now);
        self.shaft.advance(now);
        self.bearings.iter().for_each(|bearings| bearings.displace(now));
        if let Some(mut flexing) = self.shaft.flexing(quiver) {
            flexing.recall(now);
            flexing.show(now);
        }
        self.stress(now);
    }

    /// The same on springs, with the loads that [`ModalModel::periodic`] has found for this instant.
    #[inline(always)]
    pub fn evaluate_vibrating(&self, loads: &[f64], now: &mut Signals) {
        self.drive(None, now);
        self.shaft.advance(now);
        self.add_vibration(loads, now);
    }

    /// Adds such loads to those in the signals, and finds the stresses of both.
    #[inline(always)]
    pub fn add_vibration(&self, loads: &[f64], now: &mut Signals) {
        vibration::add_loads(loads, now.turn, &mut now.shaft, &mut now.torques);
        self.stress(now);
    }

    /// As far as the rods' forces and the journals' torques, without a step.
    pub(super) fn drive(&self, motion: Option<&Motion>, now: &mut Signals) {
        now.turn_to(now.crank_angle);
        self.rods.advance(&self.engine, &self.crank, now);
        self.driveline.recall(motion, now);
    }

    /// Takes the shaft and its bearings through a step. Returns whether the films' equations were solved.
    #[inline(always)]
    pub(super) fn bear(
        &self,
        quiver: Option<&mut ModalState>,
        orbits: Option<&mut Orbits>,
        step: Step,
        now: &mut Signals,
    ) -> bool {
        self.shaft.advance(now);
        let mut flexing = self.shaft.flexing(quiver);
        if let Some(flexing) = &mut flexing {
            flexing.begin(step, now);
        }
        let films = self.bearings.as_ref().zip(orbits);
        let is_solved =
            films.is_none_or(|(bearings, orbits)| bearings.advance(orbits, flexing.as_mut(), step.time, now));
        if let Some(mut flexing) = flexing {
            flexing.end(self.bearings.iter().flat_map(|bearings| bearings.offsets(&now.films)), now.turn);
            flexing.show(now);
        }
        is_solved
    }

    pub fn take_inputs(&self, given: &InputValues, now: &mut Signals) {
        self.host_inputs.advance(given, now);
    }

    #[inline(always)]
    pub(super) fn stress(&self, now: &mut Signals) {
        for (stress, location) in now.stresses.iter_mut().zip(&self.locations) {
            *stress = location.stress(&now.shaft, &now.torques);
        }
        if let Some(joint) = &self.engine.studs {
            for (stud, force) in now.studs.iter_mut().zip(&now.shaft.bearings) {
                *stud = studs::stress(joint, force.re);
            }
        }
    }

    /// An empty envelope for each location.
    pub fn envelopes(&self) -> Vec<Envelope> {
        self.assessments.iter().map(|assessment| Envelope::new(&assessment.watched)).collect()
    }

    /// Adds one instant's stresses to each location's envelope.
    #[inline(always)]
    pub fn widen(&self, envelopes: &mut [Envelope], stresses: &[[f64; 2]]) {
        if !self.watches_planes {
            for (envelope, &stress) in envelopes.iter_mut().zip(stresses) {
                envelope.add_unwatched(stress);
            }
            return;
        }
        for ((envelope, assessment), &stress) in envelopes.iter_mut().zip(&self.assessments).zip(stresses) {
            envelope.add(&assessment.watched, stress);
        }
    }

    pub fn utilisations(&self, envelopes: &[Envelope]) -> Vec<f64> {
        self.assessments.iter().zip(envelopes).map(|(assessment, envelope)| assessment.utilisation(envelope)).collect()
    }

    /// From the range of each bearing's stud stress.
    pub fn stud_utilisations(&self, ranges: &[Range]) -> impl Iterator<Item = f64> {
        let of_joint = |joint| ranges.iter().map(move |range| studs::utilisation(joint, range.amplitude(), range.max));
        self.engine.studs.iter().flat_map(of_joint)
    }
}

/// Gives a seat of its own to each oil hole that the loads at its pin's centre would not serve, and
/// returns those seats' throws and rods.
fn seat_holes(layout: &Layout, locations: &mut [Location]) -> Vec<(usize, Rod)> {
    let mut seats = Vec::new();
    for location in locations {
        let throw = location.site.throw;
        if let Some(rod) = location.site.rod(layout).filter(|rod| rod.position != 0.0 || layout.pins[throw].is_split())
        {
            location.seat = Some(seats.len());
            seats.push((throw, rod));
        }
    }
    seats
}

/// Returns the notes on where the stations' response in time differs from their periodic state.
pub(super) fn notes_on_time_steps(engine: &Engine) -> Vec<Warning> {
    let Some(torsion) = &engine.torsion else { return Vec::new() };
    let has_loss = torsion.stations.iter().any(|station| station.loss_factor > 0.0);
    let has_blades = torsion.propellers.iter().flat_map(|propeller| &propeller.excitation).any(|&share| share > 0.0);
    let notes =
        [has_loss.then(warning::running::loss_factor_as_viscous), has_blades.then(warning::running::blade_phase_fixed)];
    notes.into_iter().flatten().collect()
}
