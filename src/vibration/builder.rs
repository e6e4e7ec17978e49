//! Builds the modal model from the mounted shaft.

use super::assembly::{Assembly, unsolved};
use super::driveline;
use super::mounted_throw::MountedThrow;
use super::readings::Statics;
use super::rigid::{ACROSS, Probe, Six, TILT, about, force};
use crate::engine::{Engine, Fault, Pin, Rod, SideLoad, Throw};
use crate::modal::{Case, ForceElement, ModalModel, Parts, Pattern, STANDSTILL_SPEED};
use crate::structure::{GRAVITY, LoadRows, Vector};
use crate::warning::Warning;

/// Below the lowest frequency divided by this order, nothing is excited, and the shaft counts as being barred.
const BARRING_ORDER: f64 = 100.0;

/// Returns the shaft on its bearings with its driveline, and the warnings about how its stations fit the solid.
pub fn mounted_shaft(engine: &Engine) -> Result<(Assembly, Vec<Warning>), Fault> {
    let mut shaft = Assembly::on_bearings(engine)?;
    driveline::attach(engine, &mut shaft).map(|warnings| (shaft, warnings))
}

/// `seats` are the rods, with their throws, under which the pin's loads are wanted. `moving` are the supports
/// whose journals move in oil films.
pub fn modal_model(
    engine: &Engine,
    rows: LoadRows,
    seats: &[(usize, Rod)],
    moving: &[usize],
) -> Result<ModalModel, Fault> {
    let settings = engine.modal()?;
    let (shaft, _) = mounted_shaft(engine)?;
    let statics = Statics::new(engine, &shaft, rows, seats)?;
    let rigid = shaft.attachments.rigid_modes();
    let modes = shaft.modes(rigid + settings.modes.unwrap_or(shaft.usual_modes()))?;
    let lowest = modes.squares.get(rigid).ok_or_else(unsolved)?.sqrt();
    let parts = Parts {
        mass: &shaft.mass,
        modes: &modes,
        damping_ratio: settings.damping_ratio,
        attachments: &shaft.attachments,
        disc_elements: disc_elements(&shaft),
        inputs: inputs(engine, &shaft, moving),
        rotation: statics.rotation(),
        moving: moving.iter().map(|&support| (support, shaft.supports[support].1)).collect(),
        barring_speed: STANDSTILL_SPEED.max(lowest / BARRING_ORDER),
    };
    ModalModel::new(engine, rows, parts, |case| statics.column(case)).ok_or_else(unsolved)
}

/// In the turning frame, a disc of mass m, polar inertia J_p and tilt inertia J_d, with its offset u and its tilt θ
/// as complex numbers y + iz, has these inertia forces (Genta, Dynamics of Rotating Systems):
///
/// ```text
/// m (u'' + 2iΩ u' − Ω² u)        J_d θ'' + iΩ (2 J_d − J_p) θ' + Ω² (J_p − J_d) θ
/// ```
///
/// All but the first terms are force elements.
fn disc_elements(shaft: &Assembly) -> Vec<(ForceElement, Case)> {
    let mut elements = Vec::new();
    for (place, disc) in &shaft.rotors {
        let polar = disc.inertia.unwrap_or(0.0);
        let across = (ACROSS, 2.0 * disc.mass, -disc.mass);
        let tilt = (TILT, 2.0 * disc.tilt_inertia - polar, polar - disc.tilt_inertia);
        for (parts, coriolis, stiffening) in [across, tilt] {
            let first = elements.len();
            for (part, partner, sign) in [(parts[0], first + 1, 1.0), (parts[1], first, -1.0)] {
                let element =
                    ForceElement { coriolis: sign * coriolis, partner, stiffening, ..ForceElement::default() };
                elements.push((element, Case::of_forces(place.part(part).dense(shaft.size()))));
            }
        }
    }
    elements
}

/// Returns the forces of a unit of each of the journals' offsets and of the host's inputs.
fn inputs(engine: &Engine, shaft: &Assembly, moving: &[usize]) -> Vec<Pattern> {
    let offset = |support: usize, offset: Vector| {
        let (place, stiffness) = &shaft.supports[support];
        place.loaded(force(offset * stiffness))
    };
    let mut loads: Vec<Pattern> = moving.iter().flat_map(|&k| [offset(k, Vector::ONE), offset(k, Vector::I)]).collect();
    loads.extend([Vector::ONE, Vector::I].map(|turn| standing(engine, shaft, turn.conj())));
    loads.push(centrifugal(engine, shaft));
    loads.extend(rods(engine, shaft));
    loads
}

fn sum(loads: impl Iterator<Item = Pattern>) -> Pattern {
    loads.fold(Pattern::default(), |sum, load| sum.plus(1.0, &load))
}

/// Returns the loads of the weights, side loads and bearing offsets, which `into_shaft` turns into the shaft's frame.
fn standing(engine: &Engine, shaft: &Assembly, into_shaft: Vector) -> Pattern {
    let on = |place: &Probe, arm: f64, across: Vector| place.loaded(about(&force(across * into_shaft), -arm, 0.0));
    let weights = shaft.rotors.iter().map(|(place, disc)| on(place, 0.0, (-disc.mass * GRAVITY).into()));
    let offsets = shaft.supports.iter().zip(engine.supports()).map(|((place, stiffness), bearing)| {
        on(place, 0.0, Vector::new(bearing.offset_z, -bearing.offset_y) * stiffness)
    });
    // A side load acts on the nearer of the end journal and the disc, by a rigid arm.
    let pull = |load: SideLoad, end: usize, outward: f64| {
        let disc = &shaft.ends[end];
        let overhang = shaft.rotors[end].1.overhang;
        let journal = &shaft.journals[end * engine.throws.len()];
        let (place, from) = if load.overhang > overhang / 2.0 { (disc, overhang) } else { (journal, 0.0) };
        on(place, outward * (load.overhang - from), Vector::from_polar(load.force, load.direction))
    };
    let pulls = [engine.front_load.map(|load| pull(load, 0, -1.0)), engine.rear_load.map(|load| pull(load, 1, 1.0))];
    sum(weights.chain(offsets).chain(pulls.into_iter().flatten()))
}

/// Returns the centrifugal forces of the pins and the webs at unit speed.
fn centrifugal(engine: &Engine, shaft: &Assembly) -> Pattern {
    let radius = engine.drive.crank_radius();

    let of_throw = |(element, throw): (&MountedThrow, &Throw)| {
        [
            element.web(0, -throw.web_distance()).loaded(force(throw.web_unbalance(0))),
            element.seat(0.0, radius).loaded(force((throw.pin_mass * radius).into())),
            element.web(1, throw.web_distance()).loaded(force(throw.web_unbalance(1))),
        ]
    };
    sum(shaft.throws.iter().zip(&engine.throws).flat_map(of_throw))
}

/// A unit radial and tangential force of each cylinder.
fn rods(engine: &Engine, shaft: &Assembly) -> Vec<Pattern> {
    let units: [Six; 2] = [-Vector::ONE, Vector::I].map(force);
    let mut loads = vec![Pattern::default(); 2 * engine.drive.cylinders.len()];
    for (element, Pin { rods, .. }) in shaft.throws.iter().zip(engine.layout().pins) {
        for rod in rods {
            let seat = element.seat(rod.position, engine.drive.crank_radius());
            loads[2 * rod.cylinder..][..2].clone_from_slice(&units.map(|unit| seat.loaded(unit)));
        }
    }
    loads
}
