//! One throw: a pin, two webs and the journals either side.

use std::f64::consts::PI;

use nalgebra::Complex;
use serde::{Deserialize, Serialize};

use super::{Condensed, Counterweight, Measured};
use crate::choices;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Throw {
    pub pin_diameter: f64,
    pub pin_bore: f64,
    /// The length from web face to web face.
    pub pin_length: f64,
    pub pin_fillet_radius: f64,
    pub pin_fillet_recess: f64,
    pub pin_mass: f64,
    pub journal_diameter: f64,
    pub journal_bore: f64,
    pub journal_fillet_radius: f64,
    pub journal_fillet_recess: f64,
    pub web_thickness: f64,
    pub web_width: f64,
    /// How far the web reaches beyond pin and journal. Only the finite-element model uses it.
    pub web_overhang: f64,
    pub web_corner_radius: f64,
    /// The distance from the bearing's centre to the pin's centre.
    pub front_span: f64,
    pub rear_span: f64,
    /// Mass × radius, positive toward the pin.
    pub front_web_unbalance: f64,
    pub rear_web_unbalance: f64,
    /// The front and the rear counterweight. The unbalances above include them.
    pub counterweights: [Option<Counterweight>; 2],
    pub oil_hole: Option<OilHole>,
    /// The user's own concentration factors, in the order of [`Factor`].
    pub own_factors: [Option<f64>; 7],
    /// The finite-element results, once they have been calculated.
    pub solid: Option<Solid>,
    /// The condensed stiffness and mass, for coupled vibration.
    pub condensed: Option<Condensed>,
    /// `None` unless the throw comes from a CAD file.
    pub measured: Option<Measured>,
}

impl Throw {
    /// Returns the distance between the bearings' centres.
    pub fn length(&self) -> f64 {
        self.front_span + self.rear_span
    }

    /// Returns the mass × radius of the front (0) or the rear (1) web: toward its pin, and toward the leading side.
    pub fn web_unbalance(&self, side: usize) -> Complex<f64> {
        let leading = self.measured.map_or(0.0, |measured| measured.leading_unbalances[side]);
        Complex::new([self.front_web_unbalance, self.rear_web_unbalance][side], leading)
    }

    /// Returns the distance from the pin's centre to a web's centre.
    pub fn web_distance(&self) -> f64 {
        (self.pin_length + self.web_thickness) / 2.0
    }

    /// How far pin and journal overlap, seen along the shaft.
    pub fn overlap(&self, crank_radius: f64) -> f64 {
        (self.pin_diameter + self.journal_diameter) / 2.0 - crank_radius
    }

    /// The pin's section modulus in bending; twice that in torsion.
    pub fn pin_modulus(&self) -> f64 {
        2.0 * second_moment(self.pin_diameter, self.pin_bore) / self.pin_diameter
    }

    /// The journal's section modulus in bending; twice that in torsion.
    pub fn journal_modulus(&self) -> f64 {
        2.0 * self.journal_second_moment() / self.journal_diameter
    }

    pub fn journal_second_moment(&self) -> f64 {
        second_moment(self.journal_diameter, self.journal_bore)
    }

    /// Returns the lowest and the highest z of a web, as the block that finite elements draw.
    #[cfg(feature = "cli")]
    fn web_ends(&self, crank_radius: f64) -> [f64; 2] {
        let pin = self.pin_diameter / 2.0;
        let journal = self.journal_diameter / 2.0;
        [(-journal).min(crank_radius - pin) - self.web_overhang, journal.max(crank_radius + pin) + self.web_overhang]
    }

    /// The mass × radius of that block, positive toward the pin.
    #[cfg(feature = "cli")]
    pub fn block_unbalance(&self, crank_radius: f64, density: f64) -> f64 {
        let [bottom, top] = self.web_ends(crank_radius);
        let outline = (top - bottom) * self.web_width;
        let corners = (4.0 - PI) * self.web_corner_radius.powi(2);
        let bore = PI / 4.0 * self.pin_bore.powi(2);
        density * self.web_thickness * ((outline - corners) * (top + bottom) / 2.0 - bore * crank_radius)
    }

    /// Returns the inertia about the shaft's axis from bearing centre to bearing centre, without the fillets.
    #[cfg(feature = "cli")]
    pub fn inertia(&self, crank_radius: f64, density: f64) -> f64 {
        let [bottom, top] = self.web_ends(crank_radius);
        let height = top - bottom;
        let width = self.web_width;
        let middle = (top + bottom) / 2.0;
        let rectangle = height * width * ((height * height + width * width) / 12.0 + middle * middle);
        // What a rounded corner removes has its centroid 0.223 radii from each side.
        let inset = 0.223 * self.web_corner_radius;
        let corner_distance = (width / 2.0 - inset).hypot(height / 2.0 - inset).hypot(middle);
        let corners = (4.0 - PI) * (self.web_corner_radius * corner_distance).powi(2);
        let circle =
            |diameter: f64, offset: f64| PI / 4.0 * diameter.powi(2) * (diameter.powi(2) / 8.0 + offset.powi(2));
        let web = rectangle - corners - circle(self.pin_bore, crank_radius) - circle(self.journal_bore, 0.0);

        let journal_length = self.length() - self.pin_length - 2.0 * self.web_thickness;
        let about_own_axes = 2.0 * self.journal_second_moment() * journal_length
            + 2.0 * second_moment(self.pin_diameter, self.pin_bore) * self.pin_length;
        let counterweights: f64 = self.counterweights.iter().flatten().map(|weight| weight.inertia).sum();
        density * (2.0 * self.web_thickness * web + about_own_axes)
            + self.pin_mass * crank_radius.powi(2)
            + counterweights
    }

    pub fn journal_area(&self) -> f64 {
        PI / 4.0 * (self.journal_diameter.powi(2) - self.journal_bore.powi(2))
    }
}

pub fn second_moment(diameter: f64, bore: f64) -> f64 {
    PI / 64.0 * (diameter.powi(4) - bore.powi(4))
}

/// A hole across the pin, under each rod.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct OilHole {
    pub shape: HoleShape,
    /// Its size around the pin.
    pub diameter: f64,
    /// Its size along the pin.
    pub length: f64,
    pub corner_radius: f64,
    /// ψ: zero on the leading side, a right angle facing the shaft's axis.
    pub angle: f64,
}

impl OilHole {
    /// The diameter of the circle around the hole.
    pub fn enclosing_diameter(&self) -> f64 {
        match self.shape {
            HoleShape::Round | HoleShape::Ellipse => self.diameter.max(self.length),
            HoleShape::Rectangle => {
                let corners = 2.0 * self.corner_radius;
                (self.diameter - corners).hypot(self.length - corners) + corners
            }
        }
    }
}

choices! {
    HoleShape { Round = "round", Ellipse = "ellipse", Rectangle = "rectangle" }
}

choices! {
    /// M53's concentration factors: α at the pin fillet, β at the journal fillet, γ at the oil
    /// hole; B for bending, Q for radial force, T for torsion.
    Factor {
        AlphaB = "alpha_B", AlphaT = "alpha_T", BetaB = "beta_B", BetaQ = "beta_Q", BetaT = "beta_T",
        GammaB = "gamma_B", GammaT = "gamma_T",
    }
}

/// The finite-element results that an FMU carries.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solid {
    /// The factors, in the order of [`Factor`]. There is no γ without an oil hole.
    pub factors: [Option<f64>; 7],
    /// `None` in a shaft from CAD, which is solved as a whole.
    pub flexibility: Option<Flexibility>,
}

/// The condensed flexibility of half a throw, simply supported at its bearing's centre.
///
/// Loads split into parts in and across the crank plane, and into parts that are even and odd
/// about the pin's centre. The four parts do not couple, and each has the complementary energy
/// ½ sᵀ G s per half, with s = (end moment, rod force, web force, extra). The extra load is a
/// dial gauge's spreading force in `in_plane_even`, and the torque in `across_odd`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flexibility {
    /// The model's distance from bearing centre to pin centre. Any more journal is added as a beam.
    pub span: f64,
    pub in_plane_even: [[f64; 4]; 4],
    pub in_plane_odd: [[f64; 4]; 4],
    pub across_even: [[f64; 4]; 4],
    pub across_odd: [[f64; 4]; 4],
}
