//! The places where a crankshaft cracks, and the stresses there (IACS UR M53, section 2).

use super::Factors;
use crate::engine::{Engine, Factor, Throw, choices};
use crate::structure::Sections;

choices! {
    Place {
        PinFront = "pin_fillet_front", PinRear = "pin_fillet_rear",
        JournalFront = "journal_fillet_front", JournalRear = "journal_fillet_rear", OilHole = "oil_hole",
    }
}

impl Place {
    /// The places that a throw has.
    pub fn of(throw: &Throw) -> &'static [Self] {
        &Self::ALL[..if throw.oil_hole.is_some() { 5 } else { 4 }]
    }

    /// The name without its side, as the rule uses it.
    pub fn kind(self) -> &'static str {
        match self {
            Self::PinFront | Self::PinRear => "pin_fillet",
            Self::JournalFront | Self::JournalRear => "journal_fillet",
            Self::OilHole => "oil_hole",
        }
    }

    /// The name of this place on a throw, such as `throw[5].pin_fillet_rear`.
    pub fn name_at(self, throw: usize) -> String {
        format!("throw[{}].{}", throw + 1, self.name())
    }
}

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
    /// `alone` says that the loads come from a throw standing alone on two supports. For a
    /// two-stroke, Ke = 0.8 then stands in for the restraint of its neighbours.
    pub fn new(engine: &Engine, throw: &Throw, alone: bool) -> Self {
        let ke = Self::ke(engine, alone);
        let (width, thickness) = (throw.web_width, engine.effective_web_thickness(throw));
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

#[derive(Clone, Debug)]
pub struct Location {
    pub throw: usize,
    pub place: Place,
    /// σ per unit of (M, Q) at a fillet, or of (M_tangential, M_radial) at the oil hole.
    pub bending: [f64; 2],
    /// τ per unit of torque.
    pub torsion: f64,
}

impl Location {
    /// All locations of one throw.
    pub fn of(engine: &Engine, index: usize, factors: &Factors, alone: bool) -> impl Iterator<Item = Self> {
        let throw = &engine.throws[index];
        let n = Nominal::new(engine, throw, alone);
        Place::of(throw).iter().map(move |&place| {
            let (bending, torsion) = match place {
                Place::PinFront | Place::PinRear => {
                    ([factors[Factor::AlphaB] * n.web_bending, 0.0], factors[Factor::AlphaT] * n.pin_torsion)
                }
                Place::JournalFront | Place::JournalRear => (
                    [-factors[Factor::BetaB] * n.web_bending, -factors[Factor::BetaQ] * n.web_compression],
                    factors[Factor::BetaT] * n.journal_torsion,
                ),
                Place::OilHole => {
                    let (sin, cos) = throw.oil_hole.map_or(0.0, |hole| hole.angle).sin_cos();
                    (
                        [cos, sin].map(|share| share * factors[Factor::GammaB] * n.pin_bending),
                        factors[Factor::GammaT] * n.pin_torsion,
                    )
                }
            };
            Self { throw: index, place, bending, torsion }
        })
    }

    pub fn name(&self) -> String {
        self.place.name_at(self.throw)
    }

    /// [σ, τ] at all locations, given every throw's section loads and every journal's torque.
    #[inline(always)]
    pub fn stresses(locations: &[Self], sections: &[Sections], torques: &[f64], stresses: &mut [[f64; 2]]) {
        let mut next = 0;
        for (s, journals) in sections.iter().zip(torques.windows(2)) {
            // In the order of `Place`.
            let fillets = [
                [s.front.moment, s.front.force, s.pin_torque],
                [s.rear.moment, s.rear.force, s.pin_torque],
                [s.front.moment, s.front.force, journals[0]],
                [s.rear.moment, s.rear.force, journals[1]],
            ];
            for ((stress, location), loads) in
                stresses[next..][..4].iter_mut().zip(&locations[next..][..4]).zip(fillets)
            {
                *stress = location.stress(loads);
            }
            next += 4;
            if let Some(hole) = locations.get(next).filter(|location| location.place == Place::OilHole) {
                stresses[next] = hole.stress([s.pin_tangential, s.pin_radial, s.pin_torque]);
                next += 1;
            }
        }
    }

    #[inline]
    fn stress(&self, [first, second, torque]: [f64; 3]) -> [f64; 2] {
        [self.bending[0] * first + self.bending[1] * second, self.torsion * torque]
    }
}
