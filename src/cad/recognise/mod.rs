//! Recognises a crankshaft in the surface of a solid.

mod axis;
mod details;
mod fit;

use nalgebra::{Matrix3, Rotation3};

pub use details::FILLET_TOLERANCE;
use fit::Cylinder;

use super::geometry::{Across, Barrel, Drilling, Frame, Geometry, Round, ThrowBody, angle_of, at};
use super::surface::Surface;
use crate::solid::Failure;
use crate::solid::mesh::Point;

/// A flange has this many times the radius of the other end.
const FLANGE_RATIO: f64 = 1.2;

/// A solid that has pins, and a journal at each end.
pub struct Crank {
    /// The surface and its cylinders, in the file's frame.
    surface: Surface,
    cylinders: Vec<Cylinder>,
    /// The shaft's axis, which may still point either way.
    frame: Frame,
}

/// The running surfaces of the journals and the pins in turn.
fn parts(cylinders: &[Cylinder], frame: Frame) -> Result<Vec<Vec<Round>>, &'static str> {
    let rounds = axis::rounds(cylinders, frame);
    let pins = axis::pins(&rounds);
    let journal = |index: usize| {
        let ahead = index.checked_sub(1).and_then(|ahead| pins[ahead].last());
        Vec::from_iter(axis::journal_between(&rounds, ahead, pins.get(index).map(|pin| &pin[0])))
    };
    if pins.is_empty() {
        return Err("it has no pin, that is, no whole cylinder beside the axis of its journals");
    }
    if journal(0).is_empty() || journal(pins.len()).is_empty() {
        return Err("it does not end in a journal on both sides, so it is an overhung crank or a part of a shaft");
    }
    let throws = pins.iter().enumerate().flat_map(|(index, pin)| [journal(index), pin.clone()]);
    Ok(throws.chain([journal(pins.len())]).collect())
}

impl Crank {
    /// `scale` is the metres in a unit of the file. Fails with the reason why the solid is no crankshaft.
    pub fn new(surface: Surface, scale: f64) -> Result<Self, &'static str> {
        let cylinders: Vec<Cylinder> = surface.faces().iter().filter_map(Cylinder::fit).collect();
        let frame = axis::frame(&cylinders, scale).ok_or("it has no cylinder that could be a journal")?;
        parts(&cylinders, frame).map(|_| Self { surface, cylinders, frame })
    }

    /// Measures the shaft. `front` is the direction to its free end in the file, if the user gave that.
    pub fn measure(&self, solid: usize, front: Option<Point>) -> Result<Geometry, Failure> {
        let frame = self.own_frame(front)?;
        let surface = self.surface.moved(|point| frame.to_shaft(point));
        let moved = |own: &Cylinder| Cylinder {
            ends: own.ends.map(|end| frame.to_shaft(end)),
            radius: own.radius * frame.scale,
            ..*own
        };
        let cylinders: Vec<Cylinder> = self.cylinders.iter().map(moved).collect();
        let mut parts = self.parts(frame)?;
        let drillings = details::drillings(&cylinders, parts[1][0].radius);
        add_details(&mut parts, &surface, &cylinders, &drillings);

        let positions = || surface.nodes.iter().map(|node| node.x);
        let ends = [positions().fold(f64::MAX, f64::min), positions().fold(f64::MIN, f64::max)];
        let barrels = barrels(&parts, &surface);
        let throws = barrels.windows(3).step_by(2).map(|three| throw_body(three, &surface)).collect();
        Ok(Geometry {
            solid,
            frame,
            ends,
            barrels,
            drillings,
            throws,
            whole: surface.body(ends),
            picture: surface.picture(),
        })
    }

    fn parts(&self, frame: Frame) -> Result<Vec<Vec<Round>>, Failure> {
        parts(&self.cylinders, frame).map_err(|cause| (cause.into(), "check the solid".into()))
    }

    /// Returns the frame with x from the first journal's centre to the rear, and z toward the first pin.
    fn own_frame(&self, front: Option<Point>) -> Result<Frame, Failure> {
        let mut frame = self.frame;
        if !self.points_to_rear(front)? {
            frame.axes *= Matrix3::from_diagonal(&Point::new(-1.0, -1.0, 1.0));
        }
        let parts = self.parts(frame)?;
        frame.origin = frame.to_file(Point::x() * parts[0][0].middle());
        frame.axes *= Rotation3::from_axis_angle(&Point::x_axis(), angle_of(parts[1][0].axis)).matrix();
        Ok(frame)
    }

    fn points_to_rear(&self, front: Option<Point>) -> Result<bool, Failure> {
        let axis: Point = self.frame.axes.column(0).into();
        let ask = || {
            let [one, other] = [axis, -axis].map(in_words);
            format!("set shaft.front to the direction from the flywheel to the free end, {one} or {other}")
        };
        if let Some(cosine) = front.map(|front| front.normalize().dot(&axis)) {
            let crosswise = || ("`front` does not point along the shaft".to_owned(), ask());
            return (cosine.abs() > 0.7).then_some(cosine < 0.0).ok_or_else(crosswise);
        }
        let parts = self.parts(self.frame)?;
        let points: Vec<Point> = self.surface.nodes.iter().map(|&point| self.frame.to_shaft(point)).collect();
        // The flange is the widest thing on the outer half of an end.
        let [first, last] =
            [(-1.0, &parts[0][0]), (1.0, &parts[parts.len() - 1][0])].map(|(outward, journal): (f64, &Round)| {
                let beyond = |point: &Point| outward * (point.x - journal.span[usize::from(outward > 0.0)]);
                let reach = points.iter().map(beyond).fold(0.0, f64::max);
                let outer_half = points.iter().filter(|point| beyond(point) > reach / 2.0);
                outer_half.map(|point| point.yz().norm()).fold(journal.radius, f64::max)
            });
        let unclear = || ("neither end has a clear flange, so the front is not known".to_owned(), ask());
        (first.max(last) > FLANGE_RATIO * first.min(last)).then_some(last > first).ok_or_else(unclear)
    }
}

/// Returns a direction as the engine file takes it.
pub fn in_words(direction: Point) -> String {
    let axis = direction.iamax();
    if direction[axis].abs() > 0.9999 {
        return format!("\"{}{}\"", if direction[axis] > 0.0 { '+' } else { '-' }, ['x', 'y', 'z'][axis]);
    }
    format!("[{:.3}, {:.3}, {:.3}]", direction.x, direction.y, direction.z)
}

fn add_details(parts: &mut [Vec<Round>], surface: &Surface, cylinders: &[Cylinder], drillings: &[Drilling]) {
    let faces = surface.faces();
    for round in parts.iter_mut().flatten() {
        round.fillets = details::fillets(round, &faces);
        round.outlets = details::outlets(round, drillings);
        round.bore = details::bore(round, cylinders);
    }
}

/// Finds the webs' faces, each on the side where pin and journal overlap.
fn barrels(parts: &[Vec<Round>], surface: &Surface) -> Vec<Barrel> {
    let face = |index: usize, side: usize| {
        let round = if side == 0 { parts[index].first()? } else { parts[index].last()? };
        let toward = match (index % 2, side) {
            (1, _) => -round.axis,
            (_, 0) => parts[index.max(2) - 1].last()?.axis,
            _ => parts.get(index + 1).unwrap_or_else(|| &parts[index - 1])[0].axis,
        };
        Some(details::web_face(surface, round, side, toward))
    };
    let barrel = |(index, own): (usize, &Vec<Round>)| {
        let between_pins = || Some([face(index - 1, 1)?.midpoint(face(index + 1, 0)?); 2]);
        let faces = face(index, 0).zip(face(index, 1)).map(Into::into).or_else(between_pins).unwrap_or_default();
        let journal = own.first().filter(|_| index % 2 == 0);
        Barrel { centre: journal.map_or(faces[0].midpoint(faces[1]), Round::middle), parts: own.clone(), faces }
    };
    parts.iter().enumerate().map(barrel).collect()
}

fn throw_body(barrels: &[Barrel], surface: &Surface) -> ThrowBody {
    let [front, pin, rear] = barrels else { unreachable!("a throw has a pin between two journals") };
    let width = |side: usize| {
        let (journal, x) =
            [(front, front.faces[1].midpoint(pin.faces[0])), (rear, pin.faces[1].midpoint(rear.faces[0]))][side];
        let own = pin.end(side)?;
        let journal_radius = journal.parts.first().map_or(own.radius, |journal| journal.radius);
        let up = own.axis.normalize();
        let overlap = (own.axis.norm() - own.radius + journal_radius) / 2.0;
        let crossings = surface.crossings(at(x, up * overlap), at(0.0, Across::new(up.y, -up.x)));
        Some(crossings.last()? - crossings.first()?)
    };
    ThrowBody {
        parts: [[front.centre, pin.faces[0]], pin.faces, [pin.faces[1], rear.centre]].map(|span| surface.body(span)),
        web_width: [0, 1].into_iter().filter_map(width).reduce(f64::min).unwrap_or(2.0 * pin.parts[0].radius),
    }
}
