//! The solids to be meshed, and their Gmsh scripts in millimetres.

use serde::{Deserialize, Serialize};

use super::failure::Failure;
use super::mesh::Point;
use crate::engine::{Engine, HoleShape, OilHole, Throw};

/// How fast elements grow with their distance from a notch.
const GROWTH: f64 = 0.55;

/// A pin or a journal, with the fillet that joins it to the web.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round {
    pub diameter: f64,
    pub bore: f64,
    pub fillet_radius: f64,
    pub recess: f64,
}

/// The dimensions that determine a throw's results. They are also its cache key.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    pub pin: Round,
    pub journal: Round,
    pub crank_radius: f64,
    pub pin_length: f64,
    pub rod_spacing: f64,
    pub web_thickness: f64,
    pub web_width: f64,
    pub web_overhang: f64,
    pub web_corner_radius: f64,
    /// The shorter of the throw's two spans.
    pub span: f64,
}

/// A fillet's surface, which lies at `radius` from a circle about the line y = 0, z = `axis`.
#[derive(Clone, Copy, Debug)]
pub struct Torus {
    pub x: f64,
    pub axis: f64,
    pub ring: f64,
    pub radius: f64,
    /// The x of the web's face, and the sign of its outward normal.
    pub face: f64,
    pub outward: f64,
}

fn mm(length: f64) -> f64 {
    (length * 1e9).round() / 1e6
}

/// The settings that every script ends with. `size` is an expression in x, y and z.
fn meshing(size: &str) -> String {
    format!(
        "Field[1] = MathEval; Field[1].F = \"{size}\"; Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0;
Mesh.ElementOrder = 2; Mesh.MshFileVersion = 2.2;
Physical Volume(1) = Volume{{:}};
"
    )
}

/// The script that cuts a bore along x from the body.
fn bore(diameter: f64, axis: f64, length: f64) -> String {
    if diameter == 0.0 {
        return String::new();
    }
    let [length, axis, radius] = [length, axis, diameter / 2.0].map(mm);
    format!(
        "v = newv; Cylinder(v) = {{-2 * {length}, 0, {axis}, 3 * {length}, 0, 0, {radius}}};
Rotate {{{{1, 0, 0}}, {{0, 0, {axis}}}, Pi / 2}} {{ Volume{{v}}; }}
body() = BooleanDifference{{ Volume{{body()}}; Delete; }}{{ Volume{{v}}; Delete; }};
"
    )
}

impl Shape {
    pub fn new(engine: &Engine, index: usize) -> Result<Self, Failure> {
        let t = &engine.throws[index];
        let shape = Self {
            pin: Round {
                diameter: t.pin_diameter,
                bore: t.pin_bore,
                fillet_radius: t.pin_fillet_radius,
                recess: t.pin_fillet_recess,
            },
            journal: Round {
                diameter: t.journal_diameter,
                bore: t.journal_bore,
                fillet_radius: t.journal_fillet_radius,
                recess: t.journal_fillet_recess,
            },
            crank_radius: engine.drive.crank_radius(),
            pin_length: t.pin_length,
            rod_spacing: engine.layout().pins[index].rod_spacing(),
            web_thickness: t.web_thickness,
            web_width: t.web_width,
            web_overhang: t.web_overhang,
            web_corner_radius: t.web_corner_radius,
            span: t.front_span.min(t.rear_span),
        };
        let [pin, journal] = shape.fillets();
        let (cause, remedy) = if journal.x <= -shape.span || journal.face <= -shape.span {
            ("the journal's fillet reaches the bearing's centre", "check `front_span` and `rear_span`")
        } else if pin.x >= 0.0 {
            ("the pin's fillets meet", "check `pin_length`")
        } else if t.web_width <= t.pin_diameter.max(t.journal_diameter) {
            ("the web is no wider than the pin or the journal", "check `web_width`")
        } else if pin.radius.min(journal.radius) < 0.005 * t.pin_diameter {
            ("a fillet below 0.5 % of the pin's diameter is too sharp to be meshed", "check the fillet radii")
        } else {
            return Ok(shape);
        };
        Err((cause.into(), remedy.into()))
    }

    /// Fails unless Gmsh can resolve the stress in the fillets.
    pub fn with_fine_fillets(self) -> Result<Self, Failure> {
        if self.pin.fillet_radius.min(self.journal.fillet_radius) < 0.012 * self.pin.diameter {
            let cause = "a fillet below 1.2 % of the pin's diameter needs too fine a mesh";
            return Err((cause.into(), "check the fillet radii".into()));
        }
        Ok(self)
    }

    /// The pin's fillet and the journal's.
    pub fn fillets(&self) -> [Torus; 2] {
        let inner = -self.pin_length / 2.0;
        [(self.pin, self.crank_radius, inner, 1.0), (self.journal, 0.0, inner - self.web_thickness, -1.0)].map(
            |(round, axis, face, outward)| Torus {
                x: face + outward * (round.fillet_radius - round.recess),
                axis,
                ring: round.diameter / 2.0 + round.fillet_radius,
                radius: round.fillet_radius,
                face,
                outward,
            },
        )
    }

    pub fn web_centre(&self) -> f64 {
        -(self.pin_length + self.web_thickness) / 2.0
    }

    /// The weight of the front rod's force at a point. The force is distributed through a slice of the pin.
    pub fn seat_weight(&self, point: Point) -> f64 {
        (1.0 - (point.x + self.rod_spacing / 2.0).abs() / self.seat_reach()).max(0.0)
    }

    /// Returns how far a rod's force extends to each side of the rod's centre.
    pub fn seat_reach(&self) -> f64 {
        (self.pin_length - self.rod_spacing) / 4.0
    }

    /// Returns the lowest and the highest z of the web.
    pub fn web_ends(&self) -> [f64; 2] {
        let pin = self.pin.diameter / 2.0;
        let journal = self.journal.diameter / 2.0;
        [
            (-journal).min(self.crank_radius - pin) - self.web_overhang,
            journal.max(self.crank_radius + pin) + self.web_overhang,
        ]
    }

    /// Extrudes the web's outline over the whole length, and cuts away the space around pin and journal.
    /// The element size in a fillet is its radius divided by `divisions`.
    pub fn script(&self, divisions: f64) -> String {
        let [bottom, top] = self.web_ends().map(mm);
        let height = top - bottom;
        let [width, span, corner] = [self.web_width, self.span, self.web_corner_radius].map(mm);
        let outline = match corner {
            _ if 2.0 * corner >= width.max(height) => {
                format!("Disk(1) = {{{}, 0, 0, {corner}}};", bottom + height / 2.0)
            }
            0.0 => format!("Rectangle(1) = {{{bottom}, -{width} / 2, 0, {height}, {width}}};"),
            _ => format!("Rectangle(1) = {{{bottom}, -{width} / 2, 0, {height}, {width}, {corner}}};"),
        };
        let far = 3.0 * (height + width + span);
        let mut script = format!(
            "SetFactory(\"OpenCASCADE\");
{outline}
Rotate {{{{0, 1, 0}}, {{0, 0, 0}}, -Pi / 2}} {{ Surface{{1}}; }}
prism[] = Extrude {{-{span}, 0, 0}} {{ Surface{{1}}; }};
v = newv; Box(v) = {{-{far}, -{far}, -{far}, 2 * {far}, {far}, 2 * {far}}};
body() = BooleanDifference{{ Volume{{prism[1]}}; Delete; }}{{ Volume{{v}}; Delete; }};
"
        );
        let fillets = self.fillets();
        fillets.iter().for_each(|fillet| script += &fillet.air(far));
        script += &bore(self.pin.bore, self.crank_radius, self.span);
        script += &bore(self.journal.bore, 0.0, self.span);

        let largest = mm(self.pin.diameter.min(self.journal.diameter)) / 5.0;
        let [at_pin, at_journal] = fillets.map(|fillet| fillet.size(divisions));
        script + &meshing(&format!("Min({largest}, Min({at_pin}, {at_journal}))"))
    }
}

impl Torus {
    /// Revolves the profile of the space beside the web about the axis, and cuts it from the body.
    fn air(&self, far: f64) -> String {
        let [x, ring, r, face] = [self.x, self.ring, self.radius, self.face].map(mm);
        let out = self.outward;
        let recess = r - (x - face) * out;
        // (x, distance from the axis, whether an arc about the fillet's centre leads here)
        let mut profile = vec![(out * far, ring - r, false), (x, ring - r, false), (x - out * r, ring, true)];
        if recess > r + 1e-6 {
            profile.extend([(x, ring + r, true), (face, ring + r, false)]);
        } else if recess > 1e-6 {
            profile.push((face, ring + (r * r - (r - recess).powi(2)).max(0.0).sqrt(), true));
        }
        profile.extend([(face, far, false), (out * far, far, false)]);

        // The profile is drawn at negative y, so that the seam lies outside the quarter.
        let axis = mm(self.axis);
        let count = profile.len();
        let mut script = format!("p = newp; c = newc; Point(p + {count}) = {{{x}, -{ring}, {axis}}};\n");
        for (index, (x, distance, _)) in profile.iter().enumerate() {
            script += &format!("Point(p + {index}) = {{{x}, -{distance}, {axis}}};\n");
        }
        for index in 0..count {
            let next = (index + 1) % count;
            script += &match profile[next].2 {
                true => format!("Circle(c + {index}) = {{p + {index}, p + {count}, p + {next}}};\n"),
                false => format!("Line(c + {index}) = {{p + {index}, p + {next}}};\n"),
            };
        }
        script
            + &format!(
                "l = newll; Curve Loop(l) = {{c:c + {count} - 1}}; s = news + 1; Plane Surface(s) = {{l}};
air[] = Extrude {{{{1, 0, 0}}, {{0, 0, {axis}}}, 2 * Pi}} {{ Surface{{s}}; }};
body() = BooleanDifference{{ Volume{{body()}}; Delete; }}{{ Volume{{air[1]}}; Delete; }};
"
            )
    }

    /// The element size near this fillet. It grows with depth, and beyond the ends of the arc.
    fn size(&self, divisions: f64) -> String {
        let [r, x, ring] = [self.radius, self.x, self.ring].map(mm);
        let out = self.outward;
        let along = format!("({out}) * (x - ({x}))");
        let across = format!("(Sqrt(y^2 + (z - ({}))^2) - {ring})", mm(self.axis));
        let distance = format!("Max(Sqrt(({along})^2 + {across}^2) - {r}, Max({along}, {across}))");
        format!("{} + {GROWTH} * Max(0, {distance} - {})", r / divisions, 0.1 * r)
    }
}

/// A straight length of pin with the oil hole across it. The hole is solved separately, because it would
/// break the throw's symmetry, and M53 relates its stresses to those of a plain pin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HoledPin {
    pub diameter: f64,
    pub bore: f64,
    pub hole_shape: HoleShape,
    pub hole_width: f64,
    pub hole_length: f64,
    pub hole_corner_radius: f64,
}

impl HoledPin {
    pub fn new(throw: &Throw) -> Option<Self> {
        let OilHole { shape, diameter, length, corner_radius, .. } = throw.oil_hole?;
        Some(Self {
            diameter: throw.pin_diameter,
            bore: throw.pin_bore,
            hole_shape: shape,
            hole_width: diameter,
            hole_length: length,
            hole_corner_radius: corner_radius,
        })
    }

    pub fn half_length(&self) -> f64 {
        1.25 * self.diameter + self.hole_length
    }

    /// The element size at the hole's outlet is its smallest radius divided by `divisions`.
    pub fn script(&self, divisions: f64) -> String {
        let radius = mm(self.diameter / 2.0);
        let length = mm(self.half_length());
        let along = mm(self.hole_length / 2.0);
        let around = mm(self.hole_width / 2.0);
        let short = along.min(around);
        let long = along.max(around);
        let (outline, sharpest, distance) = if self.hole_shape == HoleShape::Rectangle {
            let corner = mm(self.hole_corner_radius).min(0.98 * short);
            let outline =
                format!("Rectangle(s) = {{-{along}, -{around}, -2 * {radius}, 2 * {along}, 2 * {around}, {corner}}};");
            let [flat_x, flat_y] = [along - corner, around - corner];
            (outline, corner, format!("Abs(Sqrt(Max(0, Abs(x) - {flat_x})^2 + Max(0, y - {flat_y})^2) - {corner})"))
        } else {
            let turn = if around > along { "Rotate {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Surface{s}; }" } else { "" };
            let outline = format!("Disk(s) = {{0, 0, -2 * {radius}, {long}, {short}}}; {turn}");
            (outline, short * short / long, format!("{short} * Abs(Sqrt((x / {along})^2 + (y / {around})^2) - 1)"))
        };
        let size = format!(
            "Min({radius} / 3, Min({sharpest} / 1.5, {sharpest} / {divisions} + 0.15 * Max(0, {radius} - {short} - Sqrt(y^2 + z^2))) + {GROWTH} * {distance})"
        );
        format!(
            "SetFactory(\"OpenCASCADE\");
Cylinder(1) = {{-{length}, 0, 0, {length}, 0, 0, {radius}, Pi}};
Rotate {{{{1, 0, 0}}, {{0, 0, 0}}, Pi}} {{ Volume{{1}}; }}
s = news; {outline}
hole[] = Extrude {{0, 0, 4 * {radius}}} {{ Surface{{s}}; }};
body() = BooleanDifference{{ Volume{{1}}; Delete; }}{{ Volume{{hole[1]}}; Delete; }};
{}{}",
            bore(self.bore, 0.0, self.half_length()),
            meshing(&size)
        )
    }
}
