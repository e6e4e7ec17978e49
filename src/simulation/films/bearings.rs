//! The bearings with oil films, and their part of a step.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::notice::FilmNotice;
use super::orbits::{FilmPhase, Orbits};
use crate::engine::{Engine, Fault, Housing};
use crate::film::{Film, FilmLoad, Group, Journal, Oil, Reading, Scratch, Stiffness, Table, WALL};
use crate::linear::LinearModel;
use crate::loads::SliderCrank;
use crate::modal::{ModalState, STANDSTILL_SPEED, Step};
use crate::simulation::signals::Signals;
use crate::structure::{Influence, Vector};

/// Below this share of its lowest speed in service, an engine is starting.
const CRANKING: f64 = 0.25;
/// From this share of that speed on, it is in service.
const IN_SERVICE: f64 = 0.95;

/// The constant data of the films. The main bearings come first in every list, and then the big ends.
#[derive(Debug)]
pub struct Bearings {
    oil: Oil,
    housings: Vec<Housing>,
    films: Vec<Film>,
    mains: usize,
    crank: SliderCrank,
    /// The load vector of a unit offset of each main journal, and its rows for the forces on those journals.
    per_offset: Influence,
    forces_per_offset: DMatrix<f64>,
    /// The quasi-static shaft's stiffness between the journals.
    stiffness: Stiffness,
    /// False where statics alone shares the load among the bearings.
    is_redundant: bool,
    /// The lowest speed in service.
    lowest_speed: f64,
}

/// The films of one simulation.
#[derive(Clone, Debug)]
pub struct OilFilms {
    bearings: Arc<Bearings>,
    pub orbits: Orbits,
    /// Whether the equations of the last step were solved.
    is_solved: bool,

    // The rest is working memory.
    film_loads: Vec<FilmLoad>,
    scratch: Scratch,
    /// A vibrating shaft's stiffness within a step, and the length of that step.
    dynamic_stiffness: Stiffness,
    step_time: f64,
    last_eccentricities: Vec<Vector>,
    offsets: Vec<f64>,
}

/// Returns the force `on` one bearing from an `offset` of the journal that `moved`, in the shaft's frame.
fn static_force(forces_per_offset: &DMatrix<f64>, on: usize, moved: usize, offset: Vector) -> Vector {
    let force = forces_per_offset.fixed_view::<2, 2>(2 * on, 2 * moved) * nalgebra::Vector2::new(offset.re, offset.im);
    Vector::new(force.x, force.y)
}

impl Bearings {
    /// Returns `None` for bearings that are plain springs.
    pub fn new(engine: &Engine, shaft: &LinearModel) -> Result<Option<Self>, Fault> {
        let Some(oil) = engine.lubrication.oil_in_use() else { return Ok(None) };
        let films = films(engine)?;
        let supports = engine.lubrication.mains();
        let rows: Vec<_> = supports.iter().flat_map(|&k| [shaft.rows.bearing(k), shaft.rows.bearing(k) + 1]).collect();
        let forces_per_offset = shaft.supports.select_rows(&rows);
        let clearances = films[..supports.len()].iter().map(|film| film.shape.clearance).collect();
        let stiffness =
            Stiffness::new(clearances, |on, moved, offset| -static_force(&forces_per_offset, on, moved, offset));
        Ok(Some(Self {
            housings: engine.lubrication.films().iter().map(|shell| shell.housing).collect(),
            mains: supports.len(),
            crank: SliderCrank::new(&engine.drive),
            per_offset: Influence::new(&shaft.supports),
            is_redundant: !stiffness.is_zero(),
            lowest_speed: engine.operation.speed_range.map_or(0.0, |[lowest, _]| lowest),
            oil,
            films,
            forces_per_offset,
            stiffness,
        }))
    }

    /// Returns every journal at one offset.
    fn journals_at(&self, offset: Vector) -> impl Iterator<Item = Journal> {
        self.films.iter().map(move |film| Journal::at(film, offset))
    }

    pub fn centred(&self) -> impl Iterator<Item = Reading> {
        self.journals_at(Vector::ZERO).map(|journal| journal.reading)
    }

    /// A shaft that has not yet turned has no oil under its journals. One that starts at speed has them centred.
    fn set_phase(&self, orbits: &mut Orbits, speed: f64) {
        orbits.phase = match (orbits.phase, speed.abs() < STANDSTILL_SPEED) {
            (FilmPhase::Unstarted, true) => {
                // In a big end it is the shell that rests on the journal.
                let mains = self.journals_at((-WALL).into()).take(self.mains);
                let sunk = mains.chain(self.journals_at(WALL.into()).skip(self.mains));
                orbits.journals.iter_mut().zip(sunk).for_each(|(journal, sunk)| *journal = sunk);
                FilmPhase::Resting
            }
            (FilmPhase::Unstarted, false) if speed.abs() < CRANKING * self.lowest_speed => FilmPhase::LiftingOff,
            (FilmPhase::Unstarted, false) => FilmPhase::FromCentre,
            (FilmPhase::Resting, false) => FilmPhase::LiftingOff,
            (phase, _) => phase,
        };
    }

    /// Returns a film's load and speed. A big end is in its rod's frame, with z toward the piston. With β the rod's
    /// angle and α the crank's from the cylinder's axis, the pin points at α + β there, and turns at ω (1 + dβ/dα).
    #[inline]
    fn film_load(&self, housing: Housing, viscosity: f64, now: &Signals) -> FilmLoad {
        match housing {
            Housing::Main(k) => FilmLoad { load: now.bearing_force(k), speed: now.speed, viscosity },
            Housing::BigEnd(j) => {
                let pose = self.crank.pose(j, (now.turn.im, now.turn.re));
                let rod = now.rods[j];
                let toward_pin = Vector::new(pose.radial, pose.tangential) * pose.cos_b;
                let load = Vector::new(rod.radial, -rod.tangential) * toward_pin;
                FilmLoad { load, speed: now.speed * (1.0 + pose.swing), viscosity }
            }
        }
    }
}

impl OilFilms {
    /// Returns the state before the first step.
    pub fn new(bearings: &Arc<Bearings>) -> Self {
        Self {
            orbits: Orbits::new(bearings.journals_at(Vector::ZERO).collect(), bearings.oil),
            is_solved: true,
            film_loads: vec![FilmLoad::default(); bearings.films.len()],
            scratch: Scratch::new(bearings.mains),
            dynamic_stiffness: bearings.stiffness.clone(),
            step_time: f64::NAN,
            last_eccentricities: vec![Vector::ZERO; bearings.mains],
            offsets: vec![0.0; 2 * bearings.mains],
            bearings: Arc::clone(bearings),
        }
    }

    /// Moves the journals on by `time`, under the quasi-static loads in the signals and any `vibration`.
    pub fn solve_bearings(&mut self, mut vibration: Option<&mut ModalState>, time: f64, now: &Signals) {
        self.bearings.set_phase(&mut self.orbits, now.speed);
        let housings = self.bearings.housings.iter().zip(&self.orbits.oil_states);
        for (load, (&housing, oil)) in self.film_loads.iter_mut().zip(housings) {
            *load = self.bearings.film_load(housing, oil.viscosity, now);
        }
        let is_resting = self.orbits.phase == FilmPhase::Resting;
        vibration.iter_mut().filter(|_| is_resting).for_each(|vibration| vibration.make_static());
        let stiffness = match vibration.filter(|vibration| vibration.loads_films()) {
            Some(vibration) => {
                self.add_dynamic_stiffness(vibration, now.turn);
                Some(&self.dynamic_stiffness)
            }
            None => self.bearings.is_redundant.then_some(&self.bearings.stiffness),
        };
        let Bearings { films, mains, .. } = &*self.bearings;
        self.is_solved = true;
        for (range, shaft) in [(0..*mains, stiffness), (*mains..films.len(), None)] {
            let group = Group { films: &films[range.clone()], shaft, turn: now.turn };
            let journals = &mut self.orbits.journals[range.clone()];
            let loads = &self.film_loads[range];
            self.is_solved &= if is_resting {
                group.rest(journals, loads, &mut self.scratch)
            } else {
                group.advance(journals, loads, time, &mut self.scratch)
            };
        }
    }

    /// Adds the vibration to the films' loads and to the shaft's stiffness. Within a step it is linear in the
    /// offsets. So it is tried with the last offsets, and extrapolated from there to centred journals.
    fn add_dynamic_stiffness(&mut self, vibration: &mut ModalState, turn: Vector) {
        let bearings = &*self.bearings;
        if self.step_time != vibration.step_time() {
            self.step_time = vibration.step_time();
            self.dynamic_stiffness.refill(|on, moved, offset| {
                -static_force(&bearings.forces_per_offset, on, moved, offset)
                    - vibration.bearing_change(on, moved, offset)
            });
        }
        for ((own, offset), film) in
            self.last_eccentricities.iter_mut().zip(vibration.last_offsets()).zip(&bearings.films)
        {
            *own = offset / film.shape.clearance;
        }
        let forces = vibration.try_bearing_forces();
        for (k, (film, force)) in self.film_loads[..bearings.mains].iter_mut().zip(forces).enumerate() {
            film.load += (force + self.dynamic_stiffness.fall(k, &self.last_eccentricities)
                - bearings.stiffness.fall(k, &self.last_eccentricities))
                * turn;
        }
    }

    /// Puts the films into the signals, and adds the quasi-static loads of the journals' offsets.
    #[inline(always)]
    pub fn add_loads(&mut self, now: &mut Signals) {
        now.films.iter_mut().zip(&self.orbits.journals).for_each(|(reading, journal)| *reading = journal.reading);
        let films = now.films.iter().zip(&self.bearings.films);
        for (parts, (reading, film)) in self.offsets.as_chunks_mut().0.iter_mut().zip(films) {
            let offset = reading.offset * film.shape.clearance * now.turn.conj();
            *parts = [offset.re, offset.im];
        }
        self.bearings.per_offset.add(&self.offsets, &mut now.loads);
    }

    /// Returns the two parts of each main journal's offset, in metres and in the shaft's frame.
    #[inline(always)]
    pub fn offsets(&self) -> &[f64] {
        &self.offsets
    }

    /// Adds the last step to the statistics, and returns its notices.
    #[inline]
    pub fn record(&mut self, step: Step, ends_cycle: bool, is_past_settling: bool) -> [Option<FilmNotice>; 3] {
        let speed = step.speed.abs();
        let is_in_service = speed >= IN_SERVICE * self.bearings.lowest_speed;
        let is_stopping = speed < STANDSTILL_SPEED || !is_in_service && self.orbits.phase == FilmPhase::InService;
        let notices = self.orbits.notices(self.is_solved, step.speed, is_stopping);
        self.orbits.record(step.time, is_past_settling && !(is_stopping && self.orbits.has_reached_speed()));
        if ends_cycle {
            self.orbits.close_cycle(self.bearings.oil, is_in_service);
        }
        notices
    }
}

/// Returns the engine's films. Films with the same L/D share their table.
fn films(engine: &Engine) -> Result<Vec<Film>, Fault> {
    let mut tables: Vec<Arc<Table>> = Vec::new();
    let film = |shell| {
        let shape = engine.film_shape(shell);
        let known = tables.iter().position(|table| table.is_for(shape.slenderness()));
        if known.is_none() {
            tables.push(Arc::new(engine.film_table(shell)?));
        }
        Ok(Film::new(shape, tables[known.unwrap_or(tables.len() - 1)].clone()))
    };
    engine.lubrication.films().iter().map(film).collect()
}
