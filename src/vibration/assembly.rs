//! The whole shaft's stiffness and mass, in the frame that turns with it.

use nalgebra::DMatrix;

use super::bar::Bar;
use super::mounted_throw::MountedThrow;
use super::rigid::{ACROSS, AXIAL, Probe, TILT, round_body};
use super::throw::{Element, INNER};
use crate::engine::{Disc, Engine, Fault, Ports};
use crate::modal::{Attachments, Modes, Pattern};

/// The largest number of elements in a stub. Below it, no element is longer than its diameter.
const MOST_ELEMENTS: f64 = 8.0;
/// A length below this share of the diameter counts as zero.
const NO_LENGTH: f64 = 1e-4;
/// A spring of this multiple of E D is practically rigid, and a stiffer one would only lose precision.
const STIFFEST: f64 = 1e4;

pub struct Assembly {
    pub stiffness: DMatrix<f64>,
    pub mass: DMatrix<f64>,
    pub throws: Vec<MountedThrow>,
    /// The centre of each journal.
    pub journals: Vec<Probe>,
    /// The centres of the pulley and the flywheel.
    pub ends: [Probe; 2],
    /// The first of the six coordinates of each place on the axis.
    pub nodes: Vec<usize>,
    /// The pulley, the flywheel and any outboard rotor.
    pub rotors: Vec<(Probe, Disc)>,
    /// Each of the engine's supports, with its radial stiffness.
    pub supports: Vec<(Probe, f64)>,
    /// The thrust bearing's force, as a function of the motion.
    pub thrust: Pattern,
    pub attachments: Attachments,
    /// The number of the stations' own angles, which are the last coordinates.
    pub station_angles: usize,
    /// An ω² of about the size of the lowest modes'.
    shift: f64,
}

pub fn unsolved() -> Fault {
    Fault::new("method.vibration", "the shaft's masses and stiffnesses differ too much in size to be solved")
        .remedy("check the units of the discs, the bearings and [torsion]")
}

impl Assembly {
    /// Returns the bare shaft with its stubs and without supports.
    #[cfg(feature = "cli")]
    pub fn free(engine: &Engine) -> Result<Self, Fault> {
        let mut shaft = Self::crank(engine, 0.0)?;
        if engine.cad.is_some() {
            return Ok(shaft);
        }
        let ([pulley, flywheel], _) = engine.mounting()?;
        let last = engine.throws.len() - 1;
        shaft.add_nose(engine, &pulley);
        let bar = Bar::journal(engine, &engine.throws[last]);
        shaft.ends[1] = shaft.extend(shaft.journals[last + 1].clone(), bar, flywheel.overhang);
        Ok(shaft)
    }

    /// The shaft on its bearings, with its discs and rods.
    pub(super) fn on_bearings(engine: &Engine) -> Result<Self, Fault> {
        let ([pulley, flywheel], thrust) = engine.mounting()?;
        let mut shaft = Self::crank(engine, engine.drive.rod_rotating_mass + engine.drive.reciprocating_mass / 2.0)?;
        shaft.add_nose(engine, &pulley);
        shaft.add_rotor(shaft.ends[0].clone(), pulley);
        let outboard = shaft.add_tail(engine, flywheel);

        let stiffest = STIFFEST * engine.material.youngs_modulus * engine.throws[0].journal_diameter;
        for (place, bearing) in shaft.journals.clone().into_iter().chain(outboard).zip(engine.supports()) {
            let radial = bearing.stiffness.min(stiffest);
            ACROSS.iter().for_each(|&part| shaft.add_spring(&place.part(part), radial));
            TILT.iter().for_each(|&part| shaft.add_spring(&place.part(part), bearing.rotational_stiffness));
            shaft.supports.push((place, radial));
        }
        let axial = shaft.journals[thrust.bearing].part(AXIAL);
        let stiffness = thrust.stiffness.min(stiffest);
        shaft.add_spring(&axial, stiffness);
        shaft.thrust = Pattern::default().plus(stiffness, &axial);
        Ok(shaft)
    }

    /// Returns the shaft from the first journal's centre to the last, or all of a shaft from CAD.
    fn crank(engine: &Engine, rod_mass: f64) -> Result<Self, Fault> {
        let mut shaft = Self::empty(engine);
        if let Some(whole) = engine.cad_structure() {
            shaft.add_cad_shaft(engine, whole, rod_mass);
            return Ok(shaft);
        }
        let mut journal = shaft.add_node();
        for (index, (throw, pin)) in engine.throws.iter().zip(engine.layout().pins).enumerate() {
            let condensed = throw.condensed.as_ref().filter(|condensed| condensed.is_whole()).ok_or_else(|| {
                Fault::new("method.vibration", "a throw's finite-element results are missing or damaged")
                    .remedy("remove the cache's files that begin with `mass`, and build again")
            })?;
            let element = Element::new(engine, index, condensed, &pin, rod_mass).ok_or_else(unsolved)?;
            let bar = Bar::journal(engine, throw);
            shaft.journals.push(journal.clone());
            let front = shaft.extend(journal, bar, throw.front_span - condensed.span);
            let inner = shaft.add_coordinates(INNER);
            let rear = shaft.add_node();
            let coordinates = [front.coordinates, rear.coordinates.clone(), (inner..inner + INNER).collect()].concat();
            shaft.add(&coordinates, [&element.stiffness, &element.mass]);
            shaft.throws.push(element.mounted(coordinates));
            journal = shaft.extend(rear, bar, throw.rear_span - condensed.span);
        }
        shaft.journals.push(journal);
        Ok(shaft)
    }

    fn empty(engine: &Engine) -> Self {
        let length: f64 = engine.throws.iter().map(|throw| throw.length()).sum();
        Self {
            stiffness: DMatrix::zeros(0, 0),
            mass: DMatrix::zeros(0, 0),
            throws: Vec::new(),
            journals: Vec::new(),
            ends: [Probe::node(0), Probe::node(0)],
            nodes: Vec::new(),
            rotors: Vec::new(),
            supports: Vec::new(),
            thrust: Pattern::default(),
            attachments: Attachments::default(),
            station_angles: 0,
            shift: 0.01 * engine.material.youngs_modulus / (engine.material.density * length * length),
        }
    }

    /// Moves the front end to the pulley's centre. On a real nose, the pulley's hub is rigid.
    fn add_nose(&mut self, engine: &Engine, pulley: &Disc) {
        self.ends[0] = match engine.cad_structure() {
            Some(whole) => self.ends[0].carried(-pulley.overhang - whole.positions[Ports::NOSE]),
            None => self.extend(self.journals[0].clone(), Bar::journal(engine, &engine.throws[0]), -pulley.overhang),
        };
    }

    /// Adds everything behind the last journal's centre, and returns the outboard bearing's place.
    fn add_tail(&mut self, engine: &Engine, flywheel: Disc) -> Option<Probe> {
        let mut bar = Bar::journal(engine, &engine.throws[engine.throws.len() - 1]);
        let mut stops = vec![flywheel.overhang];
        let mut rotor = None;
        if let Some(outboard) = engine.outboard {
            stops.push(outboard.distance);
            bar = Bar { diameter: outboard.shaft_diameter, bore: 0.0, ..bar };
            if outboard.rotor_mass > 0.0 {
                // The rotor's mass includes its shaft's.
                bar.density = 0.0;
                stops.push(outboard.rotor_position);
                rotor = Some(Disc { mass: outboard.rotor_mass, overhang: outboard.rotor_position, ..Disc::default() });
            }
        }
        stops.sort_by(f64::total_cmp);
        let last = engine.throws.len();
        let (start, first) = match engine.cad_structure() {
            Some(whole) => {
                (whole.positions[Ports::flange(last)] - whole.positions[Ports::journal(last)], self.ends[1].clone())
            }
            None => (0.0, self.journals[last].clone()),
        };
        // A flywheel is bolted to a real flange, and needs no stub.
        stops.retain(|&stop| stop > start && (engine.cad.is_none() || engine.outboard.is_some()));
        let mut places = vec![(start, first.clone())];
        for stop in stops {
            let (from, place) = places[places.len() - 1].clone();
            places.push((stop, self.extend(place, bar, stop - from)));
        }
        let at = |x: f64| {
            places
                .iter()
                .find(|(stop, _)| *stop == x)
                .map_or_else(|| first.carried(x - start), |(_, place)| place.clone())
        };
        self.ends[1] = at(flywheel.overhang);
        [flywheel].into_iter().chain(rotor).for_each(|disc| self.add_rotor(at(disc.overhang), disc));
        engine.outboard.map(|outboard| at(outboard.distance))
    }

    /// Adds a length of shaft, forward if that is negative, and returns its far end.
    fn extend(&mut self, mut end: Probe, bar: Bar, length: f64) -> Probe {
        let diameters = length.abs() / bar.diameter;
        if diameters < NO_LENGTH {
            return end;
        }
        let elements = (diameters - NO_LENGTH).ceil().clamp(1.0, MOST_ELEMENTS);
        let [stiffness, mass] = bar.matrices(length.abs() / elements);
        for _ in 0..elements as usize {
            let next = self.add_node();
            let [front, rear] = if length > 0.0 { [&end, &next] } else { [&next, &end] };
            self.add(&[&front.coordinates[..], &rear.coordinates].concat(), [&stiffness, &mass]);
            end = next;
        }
        end
    }

    fn add_rotor(&mut self, place: Probe, disc: Disc) {
        let body = round_body(disc.mass, disc.inertia.unwrap_or(0.0), disc.tilt_inertia);
        (0..6).for_each(|part| self.add_inertia(&place.part(part), body[(part, part)]));
        self.rotors.push((place, disc));
    }

    pub fn size(&self) -> usize {
        self.mass.nrows()
    }

    /// Adds `count` coordinates, and returns the index of the first.
    pub(super) fn add_coordinates(&mut self, count: usize) -> usize {
        let first = self.size();
        self.stiffness.resize_mut(first + count, first + count, 0.0);
        self.mass.resize_mut(first + count, first + count, 0.0);
        first
    }

    fn add_node(&mut self) -> Probe {
        let first = self.add_coordinates(6);
        self.nodes.push(first);
        Probe::node(first)
    }

    fn add(&mut self, coordinates: &[usize], [stiffness, mass]: [&DMatrix<f64>; 2]) {
        for (i, &row) in coordinates.iter().enumerate() {
            for (j, &column) in coordinates.iter().enumerate() {
                self.stiffness[(row, column)] += stiffness[(i, j)];
                self.mass[(row, column)] += mass[(i, j)];
            }
        }
    }

    pub(super) fn add_spring(&mut self, stretch: &Pattern, stiffness: f64) {
        stretch.add_square(stiffness, &mut self.stiffness);
    }

    pub(super) fn add_inertia(&mut self, motion: &Pattern, inertia: f64) {
        motion.add_square(inertia, &mut self.mass);
    }

    /// Returns the lowest modes, including the rigid ones.
    pub fn modes(&self, count: usize) -> Result<Modes, Fault> {
        Modes::lowest(&self.stiffness, &self.mass, self.shift, count).ok_or_else(unsolved)
    }

    /// Returns how many elastic modes are dynamic, unless the user gives a number.
    pub fn usual_modes(&self) -> usize {
        3 * self.throws.len() + 10 + self.station_angles
    }
}
