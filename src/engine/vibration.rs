//! The data for coupled torsional, bending and axial vibration.

use serde::{Deserialize, Serialize};

use super::{Disc, Engine, Fault, StructureMethod, Vibration};

const COUPLED: &str = "the shaft's coupled vibration";

/// The `[vibration]` table.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Modal {
    /// The damping ratio of every mode of the mounted shaft at rest.
    pub damping_ratio: f64,
    /// The number of dynamic modes. The higher ones are quasi-static.
    pub modes: Option<usize>,
    /// Whether a crosshead engine keeps M53's added stress for axial vibration.
    pub axial_allowance: bool,
}

/// The main bearing that also holds the shaft along its axis.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Thrust {
    pub bearing: usize,
    pub stiffness: f64,
}

/// The mass on a web opposite its pin, without the web's block in the finite-element model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Counterweight {
    pub mass: f64,
    /// The radius of its centre of gravity.
    pub radius: f64,
    /// The moment of inertia about the shaft's axis.
    pub inertia: f64,
    /// Whether only its mass × radius is known.
    pub is_guessed: bool,
}

/// A throw's stiffness and mass in a few coordinates, after Craig and Bampton (1968), for E = 1
/// and ρ = 1. x is zero at the pin's centre, and z points from the shaft's axis to the pin.
///
/// The cache stores this: a new field needs a default, or a new format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Condensed {
    /// The model's distance from bearing centre to pin centre. Any more journal is added as a beam.
    pub span: f64,
    /// The four kinds of symmetry, in the order of [`Flexibility`](super::Flexibility)'s matrices.
    pub symmetries: [HalfThrow; 4],
}

/// The front half of a throw, in one kind of symmetry. Its first three coordinates are motions of
/// the journal's rigid face, and the others leave that at rest.
///
/// A motion is a displacement and a rotation, along and about x, y and z. The lists have one for a
/// unit of each coordinate, or a momentum and its moment, all at the origin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HalfThrow {
    pub stiffness: Vec<Vec<f64>>,
    pub mass: Vec<Vec<f64>>,
    /// The mean motion of the pin under the front rod.
    pub seat: Vec<[f64; 6]>,
    /// The mean motion of the journal, with the web up to its centre.
    pub foot: Vec<[f64; 6]>,
    pub foot_momentum: Vec<[f64; 6]>,
    pub momentum: Vec<[f64; 6]>,
}

impl HalfThrow {
    /// Which parts of the face's motion are the first coordinates, in each kind of symmetry.
    pub const FACE: [[usize; 3]; 4] = [[0, 2, 4], [0, 2, 4], [1, 3, 5], [1, 3, 5]];
}

impl Engine {
    pub fn is_coupled(&self) -> bool {
        self.vibration == Vibration::Coupled
    }

    pub fn has_guessed_counterweights(&self) -> bool {
        self.throws.iter().flat_map(|throw| throw.counterweights).flatten().any(|weight| weight.is_guessed)
    }

    /// Whether M53's added stress includes its 20 MPa for the axial vibration of a crosshead engine.
    pub fn has_axial_allowance(&self) -> bool {
        self.drive.crosshead && !(self.is_coupled() && self.modal.is_some_and(|modal| !modal.axial_allowance))
    }

    /// The pulley, the flywheel and the thrust bearing, without which the shaft has no mounted modes.
    pub fn mounting(&self) -> Result<([Disc; 2], Thrust), Fault> {
        let disc = |name: &str, disc: Option<Disc>| match disc {
            None => Err(Fault::missing(name, COUPLED)
                .remedy(format!("add [{name}] with `mass`, `inertia` and `overhang`, which are 0 for a bare end"))),
            Some(Disc { inertia: None, .. }) => Err(Fault::missing(&format!("{name}.inertia"), COUPLED)),
            Some(disc) => Ok(disc),
        };
        let discs = [disc("pulley", self.pulley)?, disc("flywheel", self.flywheel)?];
        let remedy = "under [bearings], give the thrust bearing's number as `thrust`, and its `thrust_stiffness`";
        Ok((discs, self.thrust.ok_or_else(|| Fault::missing("bearings.thrust", COUPLED).remedy(remedy))?))
    }

    pub(super) fn validate_vibration(&self) -> Result<(), Fault> {
        let is_there = |thrust: &Thrust| self.bearings.get(thrust.bearing).is_some_and(|bearing| bearing.is_present());
        if let Some(thrust) = self.thrust.filter(|thrust| !is_there(thrust)) {
            return Err(Fault::new("bearings.thrust", format!("there is no main bearing {}", thrust.bearing + 1))
                .remedy(format!("choose one from 1 to {} that has a stiffness", self.bearings.len())));
        }
        match self.vibration {
            Vibration::Torsional if self.torsion.is_none() => {
                Err(Fault::new("method.vibration", "torsional vibration needs a [torsion] table")
                    .remedy("add one with `damping_ratio` and `stations`, or choose \"none\""))
            }
            Vibration::Coupled if self.method.structure != StructureMethod::FiniteElement => {
                Err(Fault::new("method.structure", "vibration = \"coupled\" needs the throws as solids")
                    .remedy("remove this key, or choose \"finite_element\""))
            }
            Vibration::Coupled => self.mounting().and_then(|_| self.modal()).map(drop),
            _ => Ok(()),
        }
    }

    pub fn modal(&self) -> Result<Modal, Fault> {
        let remedy = "add `damping_ratio` under [vibration]; 0.02 is a cautious value";
        self.modal.ok_or_else(|| Fault::missing("vibration.damping_ratio", COUPLED).remedy(remedy))
    }
}
