//! All that is calculated once from an engine, and never changes.

use std::sync::Arc;

use super::films::Bearings;
use super::history::PointGroup;
use super::host_inputs::HostInputs;
use super::interface::{Inputs, Interface};
use super::signals::Signals;
use crate::checks;
use crate::engine::{Engine, Fault, Layout};
use crate::fatigue::{Assessment, Envelope, Range};
use crate::linear::{LinearModel, LoadInputs};
use crate::loads::SliderCrank;
use crate::modal::ModalModel;
use crate::stress::{Location, studs};
use crate::structure::write_inputs;
use crate::warning::{self, Warning};

#[derive(Clone, Debug)]
pub struct Model {
    /// The engine, whose `operation` is the load case.
    pub engine: Engine,
    pub interface: Interface,
    pub layout: Layout,
    pub host_inputs: HostInputs,
    pub crank: SliderCrank,
    /// The structure.
    pub shaft: Arc<LinearModel>,
    /// `None` without oil films.
    pub(super) bearings: Option<Arc<Bearings>>,
    /// The material: how each stress point is judged.
    pub assessments: Vec<Assessment>,
    /// The points that are not the first of their location.
    pub(super) groups: Vec<PointGroup>,
    /// Whether any assessment needs more than the ranges of σ and τ.
    has_planes: bool,
}

impl Model {
    pub fn new(engine: Engine, interface: Interface) -> Result<Self, Fault> {
        engine.validate()?;
        let inputs = match interface {
            Interface { inputs: Inputs::Sections, .. } => LoadInputs::Sections,
            Interface { torque_input: true, .. } => LoadInputs::RodsAndTorques,
            _ => LoadInputs::Rods,
        };
        let shaft = LinearModel::new(&engine, inputs)?;
        let bearings = if inputs == LoadInputs::Sections { None } else { Bearings::new(&engine, &shaft)? };
        Self::on_structure(engine, interface, Arc::new(shaft), bearings.map(Arc::new))
    }

    /// Reuses the structure for an engine that differs only in its operation, or in how its fatigue is judged.
    #[cfg(feature = "cli")]
    pub fn with_same_structure(&self, engine: Engine) -> Result<Self, Fault> {
        Self::on_structure(engine, self.interface, self.shaft.clone(), self.bearings.clone())
    }

    fn on_structure(
        engine: Engine,
        interface: Interface,
        shaft: Arc<LinearModel>,
        bearings: Option<Arc<Bearings>>,
    ) -> Result<Self, Fault> {
        if interface.inputs == Inputs::Speed {
            engine.speed()?;
            engine.require_pressure()?;
        }
        let assessments: Vec<_> = (0..shaft.points.len())
            .map(|point| Assessment::at_point(&engine, shaft.site(point), point))
            .collect::<Result<_, _>>()?;
        Ok(Self {
            layout: engine.layout(),
            groups: PointGroup::all(&shaft),
            host_inputs: HostInputs::new(&engine, interface),
            crank: SliderCrank::new(&engine.drive),
            has_planes: assessments.iter().any(|assessment| !assessment.planes.is_empty()),
            engine,
            interface,
            shaft,
            bearings,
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
            warnings.extend(
                self.shaft.locations.iter().any(is_off_centre).then(warning::running::oil_hole_loads_approximate),
            );
            warnings.extend((!self.groups.is_empty()).then(warning::running::surface_from_sections));
            warnings.extend(
                self.engine.lubrication.oil_in_use().map(|_| warning::engine::key_unused("[oil]", "--inputs sections")),
            );
        }
        if self.modes().is_some() && !self.engine.is_coupled() {
            warnings.extend(notes_on_time_steps(&self.engine));
        }
    }

    /// Whether the torques differ from those of a rigid shaft.
    pub fn vibrates(&self) -> bool {
        self.interface.torque_input || self.modes().is_some()
    }

    /// `None` unless the model finds the vibration itself.
    pub fn modes(&self) -> Option<&ModalModel> {
        self.shaft.modes.as_deref()
    }

    #[cfg(feature = "cli")]
    pub fn has_films(&self) -> bool {
        self.bearings.is_some()
    }

    /// Returns how many bearings have a force. A host that gives section loads has the bearings itself.
    pub fn loaded_bearings(&self) -> usize {
        if self.interface.inputs == Inputs::Sections { 0 } else { self.shaft.rows.bearings }
    }

    /// Returns how many bearings have a stud stress.
    pub fn studs(&self) -> usize {
        if self.engine.studs.is_some() { self.loaded_bearings().min(self.engine.bearings.len()) } else { 0 }
    }

    /// Returns signals of zero, with every journal centred.
    pub fn signals(&self) -> Signals {
        let films = self.bearings.iter().flat_map(|bearings| bearings.centred()).collect();
        Signals { films, ..Signals::new(&self.engine, &self.shaft, self.studs()) }
    }

    /// Finds the rods' forces, and the quasi-static loads with every journal centred.
    #[inline(always)]
    pub fn find_static_loads(&self, now: &mut Signals) {
        match self.interface.inputs {
            Inputs::Sections => return,
            Inputs::Speed => self.engine.play_pressures(now.crank_angle, now.speed, &mut now.pressures),
            _ => {}
        }
        if !self.interface.inputs.gives_forces() {
            for (cylinder, (rod, &pressure)) in now.rods.iter_mut().zip(&now.pressures).enumerate() {
                *rod = self.crank.force(cylinder, (now.turn.im, now.turn.re), now.speed, pressure);
            }
        }
        let given_torques = if self.interface.torque_input { &now.loads[..now.rows.journals()] } else { &[] };
        write_inputs(now.turn, now.speed, &now.rods, given_torques, &mut now.linear_inputs);
        self.shaft.fast_statics.apply(&now.linear_inputs, &mut now.loads);
    }

    /// Finds the stresses of the shaft and the studs from the load vector.
    #[inline(always)]
    pub fn find_stresses(&self, now: &mut Signals) {
        for (stress, point) in now.stresses.iter_mut().zip(&self.shaft.points) {
            *stress = point.stress(|row| now.loads[row]);
        }
        if let Some(joint) = &self.engine.studs {
            for bearing in 0..now.studs.len() {
                now.studs[bearing] = studs::stress(joint, now.bearing_force(bearing).re);
            }
        }
    }

    /// Returns an empty envelope for each stress point.
    pub fn envelopes(&self) -> Vec<Envelope> {
        self.assessments.iter().map(|assessment| Envelope::new(&assessment.planes)).collect()
    }

    /// Adds one instant to the envelope of every stress point.
    #[cfg(feature = "cli")]
    pub fn widen_all(&self, envelopes: &mut [Envelope], now: &Signals) {
        let stresses: Vec<_> = self.shaft.points.iter().map(|point| point.stress(|row| now.loads[row])).collect();
        self.widen(0, envelopes, &stresses);
    }

    /// Adds one instant's stresses to the envelopes of the stress points from `first` on.
    #[inline(always)]
    pub fn widen(&self, first: usize, envelopes: &mut [Envelope], stresses: &[[f64; 2]]) {
        let envelopes = &mut envelopes[first..];
        if !self.has_planes {
            for (envelope, &stress) in envelopes.iter_mut().zip(stresses) {
                envelope.add_sigma_tau(stress);
            }
            return;
        }
        for ((envelope, assessment), &stress) in envelopes.iter_mut().zip(&self.assessments[first..]).zip(stresses) {
            envelope.add(&assessment.planes, stress);
        }
    }

    /// Returns each location's utilisation, given each stress point's envelope.
    #[cfg(feature = "cli")]
    pub fn utilisations(&self, envelopes: &[Envelope]) -> Vec<f64> {
        let of_point = |point: usize| self.assessments[point].utilisation(&envelopes[point]);
        (0..self.shaft.locations.len()).map(|location| self.shaft.highest_at(location, of_point)).collect()
    }

    /// Returns the studs' utilisations, given the range of each bearing's stud stress.
    pub fn stud_utilisations(&self, ranges: &[Range]) -> impl Iterator<Item = f64> {
        let of_joint = |joint| ranges.iter().map(move |range| studs::utilisation(joint, range.amplitude(), range.max));
        self.engine.studs.iter().flat_map(of_joint)
    }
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
