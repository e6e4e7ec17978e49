//! Puts the points of the solved cells on every barrel of the engine, and on its locations.

use nalgebra::{Matrix3, Matrix6, SMatrix, SVector, Vector2};

use super::cells::{CellPoint, Placement, Spot, UnitStresses, von_mises_metric};
use super::geometry::{Geometry, Outlet, Round, angle_of};
use super::measure::into_engine;
use super::solution::Stresses;
use crate::engine::{BARREL_LOADS, BarrelLoad, Criterion, Detail, Engine, Layout, Place, Site, SurfacePoint, wrap};
use crate::solid::mesh::Point;
use crate::structure::{Six, turned};

pub type BarrelLoads = SVector<f64, BARREL_LOADS>;

#[derive(Clone, Debug)]
pub struct PlacedPoint {
    pub point: SurfacePoint,
    /// The whole plane stress, of which the point keeps two components.
    pub tensor: UnitStresses,
    /// Whether the FMU follows it.
    pub is_screened: bool,
}

pub fn all(engine: &Engine, geometry: &Geometry, stresses: &Stresses) -> Vec<PlacedPoint> {
    let layout = engine.layout();
    let turn = into_engine(engine);
    let mut points = Vec::new();
    for placement in &stresses.placements {
        let Some(cell) = stresses.cells.iter().find(|cell| cell.barrel == placement.solved) else { continue };
        let whole_turn = turn * placement.turn;
        let loads = into_cell(whole_turn, placement, engine.material.density);
        let signs = Matrix3::from_diagonal(&Point::new(1.0, 1.0, whole_turn.determinant()));
        let located = Located { geometry, layout: &layout, barrel: placement.barrel };
        for (index, CellPoint { spot, place, gradient, stresses }) in cell.points().enumerate() {
            let place = placement.place(geometry, place);
            let tensor = signs * stresses * loads;
            let (site, detail) = located.site(place, spot);
            let point = SurfacePoint {
                site,
                detail,
                barrel: placement.barrel,
                place: (turn * place).into(),
                angle: located.angle(place, site),
                sizes: located.sizes(place, detail),
                stresses: two_components(&tensor, engine.method.criterion, geometry.diameter()),
                gradient,
            };
            points.push(PlacedPoint { point, tensor, is_screened: cell.screened.contains(&index) });
        }
    }
    points
}

/// Returns the matrix from the loads on a barrel of the engine to those on the solved one. `turn` leads the other way.
fn into_cell(turn: Matrix3<f64>, placement: &Placement, density: f64) -> SMatrix<f64, BARREL_LOADS, BARREL_LOADS> {
    let mut back = Matrix6::zeros();
    back.fixed_view_mut::<3, 3>(0, 0).copy_from(&turn.transpose());
    // A moment changes its sign in a mirror.
    back.fixed_view_mut::<3, 3>(3, 3).copy_from(&(turn.transpose() * turn.determinant()));
    let mut matrix = SMatrix::<f64, BARREL_LOADS, BARREL_LOADS>::zeros();
    matrix
        .fixed_view_mut::<5, 5>(BarrelLoad::ON_BARREL, BarrelLoad::ON_BARREL)
        .copy_from(&back.fixed_view::<5, 5>(1, 1));
    matrix[(BarrelLoad::SPEED_SQUARED, BarrelLoad::SPEED_SQUARED)] = density;
    let mut webs = [BarrelLoad::FRONT_WEB, BarrelLoad::REAR_WEB];
    if placement.is_reversed() {
        // The cell's front is then loaded by the shaft behind the barrel.
        matrix.fixed_view_mut::<6, 6>(0, 0).copy_from(&-back);
        matrix.fixed_view_mut::<6, 5>(0, BarrelLoad::ON_BARREL).copy_from(&-back.fixed_columns::<5>(1));
        webs.reverse();
    } else {
        matrix.fixed_view_mut::<6, 6>(0, 0).copy_from(&back);
    }
    matrix[(BarrelLoad::FRONT_WEB, webs[0])] = back[(3, 3)];
    matrix[(BarrelLoad::REAR_WEB, webs[1])] = back[(3, 3)];
    matrix
}

/// Returns the σ and τ that the criteria take.
///
/// σ₂ is nearly proportional to σ₁ in a notch. For the criteria that rest on the von Mises stress, σ is therefore the
/// von Mises stress of the two in their usual proportion. The others do not depend on σ₂, and take σ₁.
fn two_components(tensor: &UnitStresses, criterion: Criterion, diameter: f64) -> [[f64; 2]; BARREL_LOADS] {
    let metric = von_mises_metric().fixed_view::<2, 2>(0, 0) * tensor.fixed_rows::<2>(0);
    let levers = [0.5, 0.5, diameter, diameter / 2.0, diameter / 2.0];
    let spread: nalgebra::Matrix2<f64> = (1..6)
        .zip(levers)
        .map(|(load, lever)| metric.column(load) * metric.column(load).transpose() * lever * lever)
        .sum();
    let usual = (2.0 * spread.m12).atan2(spread.m11 - spread.m22) / 2.0;
    let sigma = |load: usize| match criterion {
        Criterion::M53 | Criterion::Gough => metric.column(load).dot(&Vector2::new(usual.cos(), usual.sin())),
        _ => tensor[(0, load)],
    };
    std::array::from_fn(|load| [sigma(load), tensor[(2, load)]])
}

/// One barrel of the engine. Places are in the shaft's own frame.
struct Located<'a> {
    geometry: &'a Geometry,
    layout: &'a Layout,
    barrel: usize,
}

impl Located<'_> {
    fn round(&self, place: Point) -> &Round {
        let distance = |round: &&Round| (round.middle() - place.x).abs();
        let parts = self.geometry.barrels[self.barrel].parts.iter();
        parts.min_by(|a, b| distance(a).total_cmp(&distance(b))).expect("a solved barrel has a running surface")
    }

    fn outlet(&self, place: Point) -> Option<&Outlet> {
        self.round(place).outlets.iter().min_by(|a, b| (a.place - place).norm().total_cmp(&(b.place - place).norm()))
    }

    /// A point belongs to the fillet on its side of the barrel, or to the oil hole of the throw that its drilling feeds.
    fn site(&self, place: Point, spot: Spot) -> (Site, Detail) {
        let detail = match spot {
            Spot::Fillet { .. } => Detail::Fillet,
            Spot::Outlet { .. } => Detail::Outlet,
            Spot::Drilling => Detail::Drilling,
            Spot::Elsewhere => Detail::Elsewhere,
        };
        let from_centre = place.x - self.geometry.barrels[self.barrel].centre;
        let is_rear = match self.outlet(place).filter(|_| detail == Detail::Outlet && self.barrel.is_multiple_of(2)) {
            Some(outlet) => outlet.inward.x > 0.01,
            None => from_centre > 0.0,
        };
        let index = self.barrel / 2;
        let (throw, fillet) = match (self.barrel % 2, is_rear) {
            (1, _) => (index, if is_rear { Place::PinRear } else { Place::PinFront }),
            _ if index == 0 || is_rear && index < self.layout.pins.len() => (index, Place::JournalFront),
            _ => (index - 1, Place::JournalRear),
        };
        let along_pin = place.x - self.geometry.pin(throw).centre;
        let distance = |site: &&Site| site.rod(self.layout).map_or(0.0, |rod| (rod.position - along_pin).abs());
        let holes = self.layout.sites.iter().filter(|site| site.throw == throw && site.place == Place::OilHole);
        let hole = holes
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .filter(|_| matches!(detail, Detail::Outlet | Detail::Drilling));
        (hole.copied().unwrap_or(Site { throw, place: fillet, seat: 0 }), detail)
    }

    fn angle(&self, place: Point, site: Site) -> f64 {
        let axis = self.round(place).axis;
        let side = usize::from(self.barrel / 2 > site.throw);
        let toward_overlap =
            if self.barrel % 2 == 1 { angle_of(-axis) } else { self.geometry.pin_angles(site.throw)[side] };
        wrap(angle_of(place.yz() - axis) - toward_overlap)
    }

    fn sizes(&self, place: Point, detail: Detail) -> [f64; 2] {
        let round = self.round(place);
        let radius = match detail {
            Detail::Fillet => round.fillet(usize::from(place.x > round.middle())).map(|arc| arc.radius),
            Detail::Outlet | Detail::Drilling => self.outlet(place).map(|outlet| outlet.radius),
            Detail::Elsewhere => None,
        };
        [2.0 * round.radius, radius.unwrap_or(round.radius)]
    }
}

/// Returns the loads on a barrel when a force and a moment pass through it, given in the frame of a pin at `angle`.
pub fn passing(load: Six, angle: f64) -> BarrelLoads {
    let mut loads = BarrelLoads::zeros();
    loads.fixed_rows_mut::<6>(0).copy_from(&(turned(angle) * load));
    loads
}

/// Returns the points that the FMU follows. A site's first point is its most stressed one in bending in the crank plane, or
/// at an oil hole in torsion. A site that the shaft does not have gets a point without stress.
pub fn followed(engine: &Engine, points: &[PlacedPoint]) -> Vec<SurfacePoint> {
    let layout = engine.layout();
    let first = |&site: &Site| {
        let is_hole = site.place == Place::OilHole;
        let is_rear = matches!(site.place, Place::PinRear | Place::JournalRear) || site.seat > 0;
        let loads =
            passing(Six::ith(if is_hole { 3 } else { 4 }, 1.0), layout.pins[site.throw].angles()[usize::from(is_rear)]);
        let height = |own: &&PlacedPoint| (von_mises_metric() * own.tensor * loads).norm();
        let detail = if is_hole { Detail::Outlet } else { Detail::Fillet };
        let own = points.iter().filter(|own| own.point.site == site && own.point.detail == detail);
        let throw = &engine.throws[site.throw];
        own.max_by(|a, b| height(a).total_cmp(&height(b))).map(|own| own.point.clone()).unwrap_or(SurfacePoint {
            site,
            detail: Detail::Elsewhere,
            barrel: 0,
            place: [layout.journals[site.throw + usize::from(is_rear)], 0.0, 0.0],
            angle: 0.0,
            sizes: [throw.journal_diameter, throw.journal_diameter / 2.0],
            gradient: 0.0,
            stresses: [[0.0; 2]; BARREL_LOADS],
        })
    };
    let screened = points.iter().filter(|own| own.is_screened).map(|own| own.point.clone());
    layout.sites.iter().map(first).chain(screened).collect()
}
