//! The concentration factors of IACS UR M53, section 3.

use super::formula::{Ratio, polynomial as p};
use crate::engine::{Engine, Throw};

/// The overlap below which the rule holds s constant.
const LEAST_OVERLAP: f64 = -0.5;

/// A throw's dimensions over its pin diameter D.
#[derive(Clone, Copy, Debug)]
pub struct Ratios {
    pub r_pin: f64,
    pub r_journal: f64,
    /// The journal's fillet radius over its own diameter, for β_T.
    pub r_journal_torsion: f64,
    pub s: f64,
    pub w: f64,
    pub b: f64,
    pub d_g: f64,
    pub d_h: f64,
    pub d_o: f64,
    pub t_g: f64,
    pub t_h: f64,
}

impl Ratios {
    pub fn new(engine: &Engine, throw: &Throw) -> Self {
        let d = throw.pin_diameter;
        Self {
            r_pin: throw.pin_fillet_radius / d,
            r_journal: throw.journal_fillet_radius / d,
            r_journal_torsion: throw.journal_fillet_radius / throw.journal_diameter,
            s: throw.overlap(engine.drive.crank_radius()) / d,
            w: engine.effective_web_thickness(throw) / d,
            b: throw.web_width / d,
            d_g: throw.journal_bore / d,
            d_h: throw.pin_bore / d,
            d_o: throw.oil_hole.map_or(0.0, |hole| hole.enclosing_diameter() / d),
            t_g: throw.journal_fillet_recess / d,
            t_h: throw.pin_fillet_recess / d,
        }
    }

    /// The ranges in which the fillet formulas hold.
    pub fn fillet_ranges(&self) -> Vec<Ratio> {
        vec![
            Ratio::new("r", "pin fillet radius / D", self.r_pin, 0.03, 0.13),
            Ratio::new("r", "journal fillet radius / D", self.r_journal, 0.03, 0.13),
            Ratio::new("r", "journal fillet radius / D_G", self.r_journal_torsion, 0.03, 0.13),
            Ratio::new("s", "overlap / D", self.s, f64::NEG_INFINITY, 0.5),
            Ratio::new("w", "web thickness / D", self.w, 0.2, 0.8),
            Ratio::new("b", "web width / D", self.b, 1.1, 2.2),
            Ratio::new("dG", "journal bore / D", self.d_g, 0.0, 0.8),
            Ratio::new("dH", "pin bore / D", self.d_h, 0.0, 0.8),
        ]
    }

    pub fn hole_range(&self) -> Ratio {
        Ratio::new("do", "oil hole diameter / D", self.d_o, 0.0, 0.2)
    }

    /// The rule holds s at −0.5 in α_B, β_B and α_T. β_Q would turn negative, so it is held too.
    pub fn is_overlap_limited(&self) -> bool {
        self.s < LEAST_OVERLAP
    }

    fn u(&self) -> f64 {
        1.0 - self.s.max(LEAST_OVERLAP)
    }

    pub fn recess_factor(&self) -> f64 {
        (1.0 + (self.t_h + self.t_g) * (1.8 + 3.2 * self.s)).max(1.0)
    }

    pub fn alpha_b(&self) -> f64 {
        let w = self.w;
        let overlap = [
            p(w, [-4.1883, 29.2004, -77.5925, 91.9454, -40.0416]),
            p(w, [9.5440, -58.3480, 159.3415, -192.5846, 85.2916]),
            p(w, [-3.8399, 25.0444, -70.5571, 87.0328, -39.1832]),
        ];
        2.6914
            * p(self.u(), overlap)
            * (2.1790 * w.powf(0.7171))
            * p(self.b, [0.6840, -0.0077, 0.1473])
            * (0.2081 * self.r_pin.powf(-0.5231))
            * p(self.d_g, [0.9993, 0.27, -1.0211, 0.5306])
            * p(self.d_h, [0.9978, 0.3145, -1.5241, 2.4147])
            * self.recess_factor()
    }

    pub fn beta_b(&self) -> f64 {
        let w = self.w;
        let overlap =
            [p(w, [-1.7625, 2.9821, -1.5276]), p(w, [5.1169, -5.8089, 3.1391]), p(w, [-2.1567, 2.3297, -1.2952])];
        2.7146
            * p(self.u(), overlap)
            * (2.2422 * w.powf(0.7548))
            * p(self.b, [0.5616, 0.1197, 0.1176])
            * (0.1908 * self.r_journal.powf(-0.5568))
            * p(self.d_g, [1.0012, -0.6441, 1.2265])
            * p(self.d_h, [1.0022, -0.1903, 0.0073])
            * self.recess_factor()
    }

    pub fn beta_q(&self) -> f64 {
        3.0128
            * p(self.u(), [0.4368, 2.1630, -1.5212])
            * (self.w / (0.0637 + 0.9369 * self.w))
            * (self.b - 0.5)
            * (0.5331 * self.r_journal.powf(-0.2038))
            * p(self.d_h, [0.9937, -1.1949, 1.7373])
            * self.recess_factor()
    }

    fn torsion(&self, r: f64) -> f64 {
        0.8 * r.powf(-0.322 + 0.1015 * self.u()) * self.torsion_width(-0.857) * self.w.powf(-0.145)
    }

    /// f(b) of the torsion factors, with this coefficient of b³.
    fn torsion_width(&self, cubic: f64) -> f64 {
        p(self.b, [7.8955, -10.654, 5.3482, cubic])
    }

    /// Returns the ratio of α_T and β_T with the −0.85 of the Korean Register's reprint to those used here.
    #[cfg(feature = "cli")]
    pub fn torsion_as_reprinted(&self) -> f64 {
        self.torsion_width(-0.85) / self.torsion_width(-0.857)
    }

    /// Returns all seven factors, in the order of [`Factor`](crate::engine::Factor).
    pub fn factors(&self) -> [f64; 7] {
        [
            self.alpha_b(),
            self.torsion(self.r_pin),
            self.beta_b(),
            self.beta_q(),
            self.torsion(self.r_journal_torsion),
            p(self.d_o, [3.0, -5.88, 34.6]),
            p(self.d_o, [4.0, -6.0, 30.0]),
        ]
    }
}
