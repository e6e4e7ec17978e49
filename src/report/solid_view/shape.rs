//! The shaft as simple solids, in the engine's frame at crank angle zero. A point across the shaft is
//! complex, z − iy, so that its argument is the angle from +z about +x.

use std::f64::consts::{FRAC_PI_2, PI};

use super::outline::{self, Point};
use crate::engine::{self, Engine, Layout, Place, Site};

/// The thickness divided by the radius, for a disc of which only the mass is known.
const DISC_THICKNESS: f64 = 0.2;
/// A marking is raised above its surface by this share of its size.
const RAISED: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// The half of a pin or journal that ends in this fillet, or a ring where this oil hole is.
    Site(Site),
    Steel,
    /// A bore, or the stripe that shows a disc's twist.
    Dark,
    Bearing,
}

/// An outline extruded along x, about an axis.
#[derive(Clone, Debug)]
pub struct Part {
    pub role: Role,
    pub axis: Point,
    /// The corners run counter-clockwise, and each is visible from the axis. `None` means a circle of radius 1.
    pub outline: Option<Vec<Point>>,
    /// Pairs of x and the outline's scale at that x, from front to rear.
    pub profile: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub struct Disc {
    pub x: f64,
    pub radius: f64,
    pub thickness: f64,
}

pub struct Shape<'a> {
    engine: &'a Engine,
    pub layout: Layout,
}

impl Part {
    fn cylinder(role: Role, axis: Point, radius: f64, ends: [f64; 2]) -> Self {
        Self { role, axis, outline: None, profile: ends.map(|x| [x, radius]).into() }
    }

    fn prism(role: Role, axis: Point, outline: Vec<Point>, ends: [f64; 2]) -> Self {
        Self { role, axis, outline: Some(outline), profile: ends.map(|x| [x, 1.0]).into() }
    }

    /// A cylinder from `end` to a web's `face`, which it meets in a fillet.
    fn filleted(role: Role, axis: Point, radius: f64, [end, face]: [f64; 2], [fillet, recess]: [f64; 2]) -> Self {
        let outward = (end - face).signum();
        let centre = face + outward * (fillet - recess).min((end - face).abs());
        let arc = (0..=4).map(|k| (FRAC_PI_2 * f64::from(k) / 4.0).sin_cos());
        let arc = arc.map(|(sin, cos)| [centre - outward * fillet * sin, radius + fillet * (1.0 - cos)]);
        // What lies in a recess is hidden in the web.
        let mut profile: Vec<_> = [[end, radius]].into_iter().chain(arc).collect();
        profile.iter_mut().filter(|[x, _]| (x - face) * outward < 0.0).for_each(|[x, _]| *x = face);
        if outward > 0.0 {
            profile.reverse();
        }
        Self { role, axis, outline: None, profile }
    }
}

impl Disc {
    fn parts(self) -> [Part; 2] {
        let stripe = [(0.5, -0.02), (1.0 + RAISED, -0.02), (1.0 + RAISED, 0.02), (0.5, 0.02)];
        let stripe = stripe.map(|(along, across)| self.radius * Point::new(along - 0.75, across));
        let half = self.thickness / 2.0;
        [
            Part::cylinder(Role::Steel, Point::ZERO, self.radius, about(self.x, half)),
            Part::prism(
                Role::Dark,
                (0.75 * self.radius).into(),
                stripe.into(),
                about(self.x, half + RAISED * self.radius),
            ),
        ]
    }
}

fn about(centre: f64, reach: f64) -> [f64; 2] {
    [centre - reach, centre + reach]
}

impl<'a> Shape<'a> {
    pub fn new(engine: &'a Engine) -> Self {
        Self { engine, layout: engine.layout() }
    }

    /// Returns the parts of the bare shaft.
    pub fn parts(&self) -> Vec<Part> {
        let mut parts: Vec<_> = self.layout.sites.iter().map(|&site| self.at_site(site)).collect();
        parts.extend((0..self.layout.pins.len()).flat_map(|throw| [self.web(throw, 0), self.web(throw, 1)]));
        parts.extend(self.bores());
        parts.extend(self.ends());
        parts
    }

    /// Returns the discs and the bearings.
    pub fn mountings(&self) -> Vec<Part> {
        let discs = self.discs().into_iter().chain([self.rotor()]).flatten();
        discs.flat_map(Disc::parts).chain(self.bearings()).collect()
    }

    /// The axes of a pin's front and rear ends.
    pub fn pin_axes(&self, throw: usize) -> [Point; 2] {
        self.layout.pins[throw].angles().map(|angle| Point::from_polar(self.engine.drive.crank_radius(), angle))
    }

    /// The x of the front web's and the rear web's faces: those toward the pin, then the others.
    pub fn faces(&self, throw: usize) -> [[f64; 2]; 2] {
        let t = &self.engine.throws[throw];
        [0.0, t.web_thickness].map(|depth| about(self.layout.pins[throw].x, t.pin_length / 2.0 + depth))
    }

    fn at_site(&self, site: Site) -> Part {
        let (t, pin, role) = (&self.engine.throws[site.throw], &self.layout.pins[site.throw], Role::Site(site));
        let [inner, outer] = self.faces(site.throw);
        let side = usize::from(matches!(site.place, Place::PinRear | Place::JournalRear));
        match site.place {
            Place::PinFront | Place::PinRear => {
                let fillet = [t.pin_fillet_radius, t.pin_fillet_recess];
                Part::filleted(
                    role,
                    self.pin_axes(site.throw)[side],
                    t.pin_diameter / 2.0,
                    [pin.x, inner[side]],
                    fillet,
                )
            }
            Place::JournalFront | Place::JournalRear => {
                let ends = [self.layout.journals[site.throw + side], outer[side]];
                let fillet = [t.journal_fillet_radius, t.journal_fillet_recess];
                Part::filleted(role, Point::ZERO, t.journal_diameter / 2.0, ends, fillet)
            }
            Place::OilHole => {
                let rod = site.rod(&self.layout).expect("an oil hole feeds a rod");
                let axis = Point::from_polar(self.engine.drive.crank_radius(), rod.angle);
                let width = t.oil_hole.map_or(0.0, |hole| hole.length).max(0.15 * t.pin_length);
                Part::cylinder(
                    role,
                    axis,
                    (1.0 + RAISED) * t.pin_diameter / 2.0,
                    about(pin.x + rod.position, width / 2.0),
                )
            }
        }
    }

    /// `side` is 0 for the front and 1 for the rear.
    fn web(&self, throw: usize, side: usize) -> Part {
        let (t, [inner, outer]) = (&self.engine.throws[throw], self.faces(throw));
        let unbalance = t.counterweights[side].map(|_| [t.front_web_unbalance, t.rear_web_unbalance][side]);
        let moment = unbalance.map(|unbalance| unbalance / (self.engine.material.density * t.web_thickness));
        let turn = Point::cis(self.layout.pins[throw].angles()[side]);
        let outline =
            outline::web(t, self.engine.drive.crank_radius(), moment).iter().map(|point| point * turn).collect();
        Part::prism(Role::Steel, Point::ZERO, outline, [inner[side].min(outer[side]), inner[side].max(outer[side])])
    }

    /// Returns the bores, which are visible where they leave a web.
    fn bores(&self) -> Vec<Part> {
        let mut bores = Vec::new();
        for (throw, t) in self.engine.throws.iter().enumerate() {
            let ([inner, outer], raised) = (self.faces(throw), RAISED * t.web_thickness);
            let (pin, journals, axes) = (self.layout.pins[throw].x, &self.layout.journals, self.pin_axes(throw));
            let runs = [
                (axes[0], t.pin_bore, [outer[0] - raised, pin]),
                (axes[1], t.pin_bore, [pin, outer[1] + raised]),
                (Point::ZERO, t.journal_bore, [journals[throw], inner[0] + raised]),
                (Point::ZERO, t.journal_bore, [inner[1] - raised, journals[throw + 1]]),
            ];
            let runs = runs.into_iter().filter(|(_, bore, _)| *bore > 0.0);
            bores.extend(runs.map(|(axis, bore, ends)| Part::cylinder(Role::Dark, axis, bore / 2.0, ends)));
        }
        bores
    }

    /// The x of the first and the last journal's centre, and how far each is from its web.
    fn end_journals(&self) -> [(f64, f64); 2] {
        let (throws, last) = (self.layout.pins.len(), self.layout.journals[self.layout.pins.len()]);
        [(0.0, self.faces(0)[1][0]), (last, last - self.faces(throws - 1)[1][1])]
    }

    /// The end journals' outer halves, extended to their discs, and the shaft to an outboard bearing.
    fn ends(&self) -> Vec<Part> {
        let [(first, front), (last, rear)] = self.end_journals();
        let [pulley, flywheel] = self.discs().map(|disc| disc.map(|disc| disc.x));
        let stubs = [
            (&self.engine.throws[0], [pulley.unwrap_or(first).min(first - front), first]),
            (&self.engine.throws[self.layout.pins.len() - 1], [last, flywheel.unwrap_or(last).max(last + rear)]),
        ];
        let mut parts = Vec::new();
        for (t, [from, to]) in stubs {
            parts.push(Part::cylinder(Role::Steel, Point::ZERO, t.journal_diameter / 2.0, [from, to]));
            let raised = RAISED * t.web_thickness;
            let bore = Part::cylinder(Role::Dark, Point::ZERO, t.journal_bore / 2.0, [from - raised, to + raised]);
            parts.extend((t.journal_bore > 0.0).then_some(bore));
        }
        parts.extend(self.engine.outboard.map(|outboard| {
            let end = last + outboard.distance.max(outboard.rotor_position) + rear;
            Part::cylinder(Role::Steel, Point::ZERO, outboard.shaft_diameter / 2.0, [last + rear, end])
        }));
        parts
    }

    /// The pulley and the flywheel.
    pub fn discs(&self) -> [Option<Disc>; 2] {
        let [_, (last, _)] = self.end_journals();
        let disc = |disc: engine::Disc, journal: f64, outward: f64| {
            self.disc(journal, outward * disc.overhang, disc.mass, disc.inertia)
        };
        [
            self.engine.pulley.map(|pulley| disc(pulley, 0.0, -1.0)),
            self.engine.flywheel.map(|wheel| disc(wheel, last, 1.0)),
        ]
    }

    fn rotor(&self) -> Option<Disc> {
        let ([_, (last, _)], outboard) = (self.end_journals(), self.engine.outboard?);
        Some(self.disc(last, outboard.rotor_position, outboard.rotor_mass, None))
    }

    /// A plain disc of this mass and inertia, thinner if it would come near the journal's centre.
    fn disc(&self, journal: f64, offset: f64, mass: f64, inertia: Option<f64>) -> Disc {
        let volume = mass / self.engine.material.density;
        if volume == 0.0 {
            return Disc { x: journal + offset, radius: 0.0, thickness: 0.0 };
        }
        let by_inertia = inertia.filter(|&inertia| inertia > 0.0).map(|inertia| (2.0 * inertia / mass).sqrt());
        let radius = by_inertia.unwrap_or((volume / (PI * DISC_THICKNESS)).cbrt());
        let thickness = (volume / (PI * radius * radius)).min(offset.abs()).max(RAISED * radius);
        Disc { x: journal + offset, radius, thickness }
    }

    /// Returns a wedge under each bearing.
    fn bearings(&self) -> Vec<Part> {
        let (throws, [_, (last, _)]) = (&self.engine.throws, self.end_journals());
        let diameters = throws.iter().chain(throws.last()).map(|throw| throw.journal_diameter);
        let seats = self.layout.journals.iter().copied().zip(diameters);
        let seats =
            seats.chain(self.engine.outboard.map(|outboard| (last + outboard.distance, outboard.shaft_diameter)));
        let wedge = |(x, diameter): (f64, f64)| {
            let corners = (0..3).map(|k| Point::from_polar(0.2 * diameter, f64::from(k) * 2.0 * PI / 3.0));
            Part::prism(Role::Bearing, (-0.7 * diameter).into(), corners.collect(), about(x, 0.06 * diameter))
        };
        seats
            .zip(self.engine.supports())
            .filter(|(_, bearing)| bearing.is_present())
            .map(|(seat, _)| wedge(seat))
            .collect()
    }
}
