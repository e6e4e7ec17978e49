//! The concentration factors by the finite-element procedure of IACS UR M53.
//!
//! The cache stores these results, so a new field needs a default or a new format version.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::cache::{Solvable, Stored};
use super::failure::Failure;
use super::load_cases::{Load, Motion, Quarter, Symmetry, UnitFlexibility};
use super::mesh::{Mesh, Point};
use super::shape::{HoledPin, Round, Shape, Torus};
use super::stress::{self, Stress, principal, shear, von_mises};
use super::{gmsh, vtk};

/// The number of elements per notch radius, in the reported mesh and in the one that checks it.
/// The rule requires at least 4.
pub const FINE: f64 = 4.5;
const COARSE: f64 = 3.0;
/// The spacing in degrees of the profiles around a fillet, which run from 0 to 180.
pub const PROFILE_STEP: f64 = 10.0;
/// The fine meshes of 31 throws had 2440 to 2690 nodes per unit of Σ (ring radius / fillet radius).
const FEWEST_NODES_PER_RADIUS: f64 = 2200.0;
/// A small hole in shear has a factor of 4, and M53's formula is never below this.
const LEAST_HOLE_TORSION: f64 = 3.7;

/// The factors refer to M53's nominal stresses. Angles run around the fillet from the crank plane,
/// starting on the side where pin and journal face each other.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FilletResults {
    /// The factor of the von Mises stress in pure bending.
    pub bending: f64,
    pub bending_angle: f64,
    /// The factor of the largest principal stress in pure bending, which photoelastic tests measure.
    pub principal: f64,
    pub principal_angle: f64,
    /// The factor of the largest shear stress in torsion.
    pub torsion: f64,
    pub torsion_angle: f64,
    /// −(dσ/dn)/σ of the principal stress, over a tenth of the fillet radius below its peak.
    pub gradient: f64,
    pub bending_profile: Vec<f64>,
    pub torsion_profile: Vec<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ThrowResults {
    pub pin: FilletResults,
    pub journal: FilletResults,
    pub beta_q: f64,
    pub span: f64,
    /// Only formats 1 and 2 have the flexibility.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flexibility: Option<UnitFlexibility>,
    /// The largest relative change of a peak stress from the coarse mesh to the fine.
    pub mesh_error: f64,
    pub nodes: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HoleResults {
    pub bending: f64,
    pub torsion: f64,
    pub mesh_error: f64,
}

impl Solvable for Shape {
    fn solve(&self, stage: &dyn Fn(&str)) -> Result<(ThrowResults, Option<String>), Failure> {
        of_throw(self, stage).map(|(results, field)| (results, Some(field)))
    }
}

impl Stored for Shape {
    const KIND: &str = "throw";
    type Results = ThrowResults;

    fn was_finely_meshed(&self, results: &ThrowResults) -> bool {
        let radii: f64 = self.fillets().iter().map(|fillet| fillet.ring / fillet.radius).sum();
        results.nodes as f64 >= FEWEST_NODES_PER_RADIUS * radii
    }
}

impl Solvable for HoledPin {
    fn solve(&self, stage: &dyn Fn(&str)) -> Result<(HoleResults, Option<String>), Failure> {
        of_hole(self, stage).map(|(results, field)| (results, Some(field)))
    }
}

impl Stored for HoledPin {
    const KIND: &str = "hole";
    type Results = HoleResults;

    /// A hole's results have no node count, but a coarse mesh shows as a peak that is too low.
    fn was_finely_meshed(&self, results: &HoleResults) -> bool {
        results.torsion >= LEAST_HOLE_TORSION
    }
}

fn section_modulus(diameter: f64, bore: f64) -> f64 {
    PI * (diameter.powi(4) - bore.powi(4)) / (32.0 * diameter)
}

fn largest_change<const N: usize>(coarse: [f64; N], fine: [f64; N]) -> f64 {
    coarse.iter().zip(fine).map(|(coarse, fine)| (coarse / fine - 1.0).abs()).fold(0.0, f64::max)
}

/// The results, and the stress field as a ParaView file.
pub fn of_throw(shape: &Shape, stage: &dyn Fn(&str)) -> Result<(ThrowResults, String), Failure> {
    stage("meshing");
    let (fine, coarse) = rayon::join(|| gmsh::mesh(&shape.script(FINE)), || gmsh::mesh(&shape.script(COARSE)));
    let fine = fine?;
    let coarse = coarse?;
    stage("solving the coarse mesh");
    let (check, _) = solve_throw(shape, coarse)?;
    stage("solving the fine mesh");
    let (mut results, field) = solve_throw(shape, fine)?;
    let peaks = |r: &ThrowResults| [r.pin.bending, r.pin.torsion, r.journal.bending, r.journal.torsion];
    results.mesh_error = largest_change(peaks(&check), peaks(&results));
    Ok((results, field()))
}

/// Returns the results on one mesh, and a function that writes the stress field.
pub fn solve_throw(shape: &Shape, mesh: Mesh) -> Result<(ThrowResults, impl FnOnce() -> String + use<>), Failure> {
    let quarter = Quarter::new(mesh, shape.span)?;
    let mut cases = Vec::new();
    let in_plane = (Symmetry::InPlaneEven, 0, &["bending", "three_point"][..]);
    for (symmetry, first, names) in [in_plane, (Symmetry::AcrossOdd, 3, &["torsion"])] {
        let response = quarter.solve(symmetry, &quarter.throw_loads(shape, symmetry)[first..][..names.len()])?;
        let stresses = response.displacements.iter().map(|field| stress::at_nodes(&quarter.mesh, field));
        cases.extend(names.iter().copied().zip(stresses));
    }
    let mesh = &quarter.mesh;
    let [bending, three_point, torsion] = [0, 1, 2].map(|case| &cases[case].1);

    let web_area = shape.web_width * shape.web_thickness;
    let web_modulus = shape.web_width * shape.web_thickness.powi(2) / 6.0;
    let [pin_torus, journal_torus] = shape.fillets();
    let pin_fillet = Fillet::new(mesh, pin_torus, -1.0)?;
    let journal_fillet = Fillet::new(mesh, journal_torus, 1.0)?;
    let results = |fillet: &Fillet, round: Round| {
        fillet.results((bending, web_modulus), (torsion, 2.0 * section_modulus(round.diameter, round.bore)))
    };
    let pin = results(&pin_fillet, shape.pin);
    let journal = results(&journal_fillet, shape.journal);
    // σ = β_B M/(B W²/6) + β_Q Q/(B W), with Q = 1 and M its moment at the web's centre. β_Q is at least 0.
    let lever = shape.span + shape.web_centre();
    let (peak, ..) = journal_fillet.peak(three_point, von_mises);
    let beta_q = (peak - journal.bending * lever / web_modulus).max(0.0) * web_area;

    let nodes = mesh.nodes.len();
    let results = ThrowResults { pin, journal, beta_q, span: shape.span, flexibility: None, mesh_error: 0.0, nodes };
    let mesh = quarter.mesh;
    Ok((results, move || vtk::write(&mesh, &cases)))
}

/// The nodes on a fillet's surface, each with its angle around the fillet.
struct Fillet<'a> {
    mesh: &'a Mesh,
    torus: Torus,
    nodes: Vec<(usize, f64)>,
}

impl<'a> Fillet<'a> {
    /// `facing` is the sign of the z direction from this fillet's axis to the other axis.
    fn new(mesh: &'a Mesh, torus: Torus, facing: f64) -> Result<Self, Failure> {
        let on_surface = |(_, point): &(usize, &Point)| from_ring(torus, **point).norm() < 1.01 * torus.radius;
        let angle = |(node, point): (usize, &Point)| (node, point.y.abs().atan2(facing * (point.z - torus.axis)));
        let nodes: Vec<_> = mesh.nodes.iter().enumerate().filter(on_surface).map(angle).collect();
        if nodes.is_empty() {
            return Err(("the mesh has no fillet".into(), "check that the web is wide enough to hold one".into()));
        }
        Ok(Self { mesh, torus, nodes })
    }

    /// The largest value of a measure, its angle and its node.
    fn peak(&self, stresses: &[Stress], measure: fn(&Stress) -> f64) -> (f64, f64, usize) {
        let values = self.nodes.iter().map(|&(node, angle)| (measure(&stresses[node]), angle, node));
        values.fold((0.0, 0.0, self.nodes[0].0), |best, next| if next.0 > best.0 { next } else { best })
    }

    fn profile(&self, stresses: &[Stress], measure: fn(&Stress) -> f64, section_modulus: f64) -> Vec<f64> {
        let mut profile = vec![0.0; (180.0 / PROFILE_STEP) as usize + 1];
        for &(node, angle) in &self.nodes {
            let sector = &mut profile[(angle.to_degrees() / PROFILE_STEP).round() as usize];
            *sector = (measure(&stresses[node]) * section_modulus).max(*sector);
        }
        profile
    }

    /// Each argument holds the stresses under a unit moment, and the section modulus of the nominal stress.
    fn results(&self, bending: (&[Stress], f64), torsion: (&[Stress], f64)) -> FilletResults {
        let (mises, bending_angle, _) = self.peak(bending.0, von_mises);
        let (largest, principal_angle, node) = self.peak(bending.0, principal);
        let (twist, torsion_angle, _) = self.peak(torsion.0, shear);
        let below = self.mesh.nodes[node] + from_ring(self.torus, self.mesh.nodes[node]) / 10.0;
        let deeper: Stress = self.mesh.interpolation(below).map(|(node, weight)| bending.0[node] * weight).sum();
        FilletResults {
            bending: mises * bending.1,
            principal: largest * bending.1,
            torsion: twist * torsion.1,
            gradient: (1.0 - principal(&deeper) / largest) / (self.torus.radius / 10.0),
            bending_profile: self.profile(bending.0, von_mises, bending.1),
            torsion_profile: self.profile(torsion.0, shear, torsion.1),
            bending_angle,
            principal_angle,
            torsion_angle,
        }
    }
}

/// The vector from the nearest point of the fillet's centre line to `point`.
fn from_ring(torus: Torus, point: Point) -> Point {
    let across = Point::new(0.0, point.y, point.z - torus.axis);
    Point::x() * (point.x - torus.x) + across * (1.0 - torus.ring / across.norm().max(1e-12))
}

/// The largest principal stress at the hole, divided by the plain pin's nominal stress.
pub fn of_hole(pin: &HoledPin, stage: &dyn Fn(&str)) -> Result<(HoleResults, String), Failure> {
    stage("the oil hole");
    let solve = |divisions: f64| {
        let quarter = Quarter::new(gmsh::mesh(&pin.script(divisions))?, pin.half_length())?;
        let stresses = |symmetry, motion| {
            let response = quarter.solve(symmetry, &[Load::End(motion)]);
            response.map(|response| stress::at_nodes(&quarter.mesh, &response.displacements[0]))
        };
        let cases = [
            ("bending", stresses(Symmetry::InPlaneEven, Motion::TiltInPlane)?),
            ("torsion", stresses(Symmetry::AcrossOdd, Motion::Twist)?),
        ];
        let peak = |stresses: &[Stress]| {
            let near = quarter.mesh.nodes.iter().zip(stresses).filter(|(point, _)| point.x > -pin.hole_length);
            near.map(|(_, stress)| principal(stress)).fold(0.0, f64::max) * section_modulus(pin.diameter, pin.bore)
        };
        Ok::<_, Failure>(([peak(&cases[0].1), 2.0 * peak(&cases[1].1)], vtk::write(&quarter.mesh, &cases)))
    };
    let (fine, coarse) = rayon::join(|| solve(1.5 * FINE), || solve(1.5 * COARSE));
    let ([bending, torsion], field) = fine?;
    Ok((HoleResults { bending, torsion, mesh_error: largest_change(coarse?.0, [bending, torsion]) }, field))
}
