//! The places where a crankshaft cracks, and the stresses there (IACS UR M53, section 2).

use super::factors::Factors;
use super::point::StressPoint;
use crate::engine::{Engine, Factor, Place, Site, Throw};
use crate::structure::{LoadRows, Section};

/// The nominal stresses of unit loads.
#[derive(Clone, Copy, Debug)]
pub struct Nominal {
    /// Ke/(B W²/6)
    pub web_bending: f64,
    /// Ke/(B W)
    pub web_compression: f64,
    /// 1/W_e
    pub pin_bending: f64,
    /// 1/(2 W_e)
    pub pin_torsion: f64,
    pub journal_torsion: f64,
}

impl Nominal {
    /// `alone` says that the loads come from a single throw on two supports. In a two-stroke,
    /// Ke = 0.8 then represents the restraint by its neighbours.
    pub fn new(engine: &Engine, throw: &Throw, alone: bool) -> Self {
        let ke = Self::ke(engine, alone);
        let width = throw.web_width;
        let thickness = engine.effective_web_thickness(throw);
        Self {
            web_bending: ke / (width * thickness * thickness / 6.0),
            web_compression: ke / (width * thickness),
            pin_bending: 1.0 / throw.pin_modulus(),
            pin_torsion: 0.5 / throw.pin_modulus(),
            journal_torsion: 0.5 / throw.journal_modulus(),
        }
    }

    pub fn ke(engine: &Engine, alone: bool) -> f64 {
        if alone && engine.drive.strokes == 2 { 0.8 } else { 1.0 }
    }
}

/// A site, and how its loads stress it.
#[derive(Clone, Debug)]
pub struct Location {
    pub site: Site,
    /// The rows of the two loads of [`Self::bending`], and of the torque.
    pub rows: [usize; 3],
    /// σ per unit of (M, Q) at a fillet, or of (M_tangential, M_radial) at an oil hole.
    pub bending: [f64; 2],
    /// τ per unit of torque.
    pub torsion: f64,
}

impl Location {
    /// `seat` is the cut that loads an oil hole away from its pin's centre.
    pub fn new(
        engine: &Engine,
        site: Site,
        factors: &Factors,
        alone: bool,
        rows: LoadRows,
        seat: Option<usize>,
    ) -> Self {
        let throw = &engine.throws[site.throw];
        let n = Nominal::new(engine, throw, alone);
        let (bending, torsion) = match site.place {
            Place::PinFront | Place::PinRear => {
                ([factors[Factor::AlphaB] * n.web_bending, 0.0], factors[Factor::AlphaT] * n.pin_torsion)
            }
            Place::JournalFront | Place::JournalRear => (
                [-factors[Factor::BetaB] * n.web_bending, -factors[Factor::BetaQ] * n.web_compression],
                factors[Factor::BetaT] * n.journal_torsion,
            ),
            Place::OilHole => {
                let (sin, cos) = throw.oil_hole.map_or(0.0, |hole| hole.angle).sin_cos();
                let bending = [cos, sin].map(|share| share * factors[Factor::GammaB] * n.pin_bending);
                (bending, factors[Factor::GammaT] * n.pin_torsion)
            }
        };
        Self { site, rows: load_rows(site, rows, seat), bending, torsion }
    }

    #[cfg(feature = "cli")]
    pub fn name(&self) -> String {
        self.site.name()
    }

    /// Returns M53's one stress point, for the location with this index.
    pub fn stress_point(&self, location: usize) -> StressPoint {
        let stresses = [[self.bending[0], 0.0], [self.bending[1], 0.0], [0.0, self.torsion]];
        let matrix = self.rows.into_iter().zip(stresses).filter(|(_, stress)| *stress != [0.0; 2]).collect();
        StressPoint { location, matrix }
    }
}

fn load_rows(Site { throw, place, .. }: Site, rows: LoadRows, seat: Option<usize>) -> [usize; 3] {
    let section = |section| rows.section(throw, section);
    let front = |torque| [section(Section::FrontMoment), section(Section::FrontForce), torque];
    let rear = |torque| [section(Section::RearMoment), section(Section::RearForce), torque];
    match place {
        Place::PinFront => front(rows.pin_torques(throw)[0]),
        Place::PinRear => rear(rows.pin_torques(throw)[1]),
        Place::JournalFront => front(throw),
        Place::JournalRear => rear(throw + 1),
        Place::OilHole => {
            let centre = [Section::PinRadial, Section::PinTangential, Section::PinTorque].map(section);
            let [radial, tangential, torque] = seat.map_or(centre, |seat| rows.seat(seat));
            [tangential, radial, torque]
        }
    }
}
