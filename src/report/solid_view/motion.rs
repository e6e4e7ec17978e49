//! Interpolates a mode, which is known only at some stations, over the drawn shaft.
//!
//! The stations are the pulley, the journals and pins in turn, and the flywheel. Each point moves as a
//! blend of two stations' rigid motions: in a stub by its x, and in a web by its position from journal to pin.

use serde_json::{Value, json};

use super::outline::{Point, short, yz};
use super::shape::Shape;
use crate::vibration::{NaturalMode, NaturalModes};

/// This margin, in metres, makes the points on a web's faces count as part of the web.
const SKIN: f64 = 1e-5;

pub fn of(shape: &Shape, modes: &NaturalModes) -> Value {
    let stations = stations(shape);
    let motions = |modes: &[NaturalMode]| modes.iter().map(motions).collect::<Vec<_>>();
    json!({
        "stretches": stretches(shape, &stations),
        "stations": stations,
        "mounted": motions(&modes.mounted),
        "free": motions(&modes.free),
    })
}

/// Returns each station's x, y and z.
fn stations(shape: &Shape) -> Vec<[f64; 3]> {
    let layout = &shape.layout;
    let [pulley, flywheel] = shape.discs().map(|disc| disc.map_or(0.0, |disc| disc.x));
    let place = |x: f64, across: Point| [short(x), yz(across)[0], yz(across)[1]];
    let throws = layout.pins.iter().enumerate().flat_map(|(throw, pin)| {
        [place(pin.x, shape.pin_axes(throw)[0]), place(layout.journals[throw + 1], Point::ZERO)]
    });
    [pulley, 0.0]
        .map(|x| place(x, Point::ZERO))
        .into_iter()
        .chain(throws)
        .chain([place(flywheel, Point::ZERO)])
        .collect()
}

/// Returns each station's displacement and rotation.
fn motions(mode: &NaturalMode) -> Vec<[f32; 6]> {
    let throws = mode.pins.iter().zip(&mode.journals[1..]).flat_map(|(pin, journal)| [pin, journal]);
    let all = [&mode.ends[0], &mode.journals[0]].into_iter().chain(throws).chain([&mode.ends[1]]);
    all.map(|motion| std::array::from_fn(|part| motion[part] as f32)).collect()
}

/// Returns the stretches from front to rear. Up to x = `until`, a point's share of station `to` is the dot product
/// of `along` and its offset from station `from`.
fn stretches(shape: &Shape, stations: &[[f64; 3]]) -> Vec<Value> {
    let stretch = |until: f64, from: usize, to: usize, axes: [f64; 3]| {
        let way: [f64; 3] = std::array::from_fn(|axis| (stations[to][axis] - stations[from][axis]) * axes[axis]);
        let square = way.iter().map(|part| part * part).sum::<f64>().max(SKIN * SKIN);
        json!({ "until": until, "from": from, "to": to, "along": way.map(|part| part / square) })
    };
    let lengthwise = [1.0, 0.0, 0.0];
    let across = [0.0, 1.0, 1.0];
    let last = stations.len() - 1;
    let mut all = vec![stretch(0.0, 1, 0, lengthwise)];
    for throw in 0..shape.layout.pins.len() {
        let [inner, outer] = shape.faces(throw);
        let [front, pin, rear] = [1, 2, 3].map(|step| 2 * throw + step);
        all.extend([
            stretch(outer[0] - SKIN, front, front, across),
            stretch(inner[0] + SKIN, front, pin, across),
            stretch(inner[1] - SKIN, pin, pin, across),
            stretch(outer[1] + SKIN, rear, pin, across),
        ]);
    }
    all.push(stretch(f64::MAX, last - 1, last, lengthwise));
    all
}
