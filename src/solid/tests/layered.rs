//! The mesh that needs no Gmsh, against Gmsh's.

use proptest::prelude::*;

use super::*;
use crate::solid::layered::mesh;
use crate::vibration::NaturalModes;

prop_compose! {
    /// A throw with a pin of 100 mm, across the ranges of M53's formulas. Whole millimetres make some edges coincide.
    fn any_shape()(
        journal in 100..130, fillets in [3..13, 4..13], web in 20..80, overlap in -50..50, width in 110..220_i32,
        bores in [-60..80, -60..80], recesses in [-10..15_i32, -10..15], corner in -30..50_i32,
        pin_length in 40..90, half_journal in 18..50, is_vee: bool,
    ) -> Shape {
        let mm = |length: i32| f64::from(length) / 1e3;
        let round = |side: usize, diameter: i32| Round {
            diameter: mm(diameter),
            bore: mm(if bores[side] < 10 { 0 } else { bores[side] }),
            fillet_radius: mm(fillets[side]),
            recess: mm(recesses[side].clamp(0, web / 4)),
        };
        Shape {
            pin: round(0, 100),
            journal: round(1, journal),
            crank_radius: mm(100 + journal) / 2.0 - mm(overlap),
            pin_length: mm(pin_length),
            rod_spacing: f64::from(is_vee) * mm(pin_length) / 2.0,
            web_thickness: mm(web),
            web_width: mm(width.max(journal + 4)),
            web_overhang: mm(20),
            web_corner_radius: mm(corner.max(0)),
            span: mm(pin_length) / 2.0 + mm(web + half_journal),
        }
    }
}

fn flexibility(shape: &Shape, mesh: Mesh) -> UnitFlexibility {
    Quarter::new(mesh, shape.span).unwrap().flexibility(shape).unwrap()
}

/// Compares each entry that the shaft uses, relative to the diagonal entries of its row and its column.
fn assert_within_3_percent(shape: &Shape, expected: UnitFlexibility) {
    let found = flexibility(shape, mesh(shape).unwrap());
    // The gauge's own entry is that of a point load, which has no limit.
    assert_close(found[0][0][3], expected[0][0][3], 0.03);
    for (symmetry, (found, expected)) in found.iter().zip(expected).enumerate() {
        // A rod at the pin's centre has no odd part.
        let is_used =
            |&load: &usize| (symmetry, load) != (0, 3) && (load != 1 || symmetry % 2 == 0 || shape.rod_spacing > 0.0);
        for (a, b) in (0..4).filter(is_used).flat_map(|a| (0..4).filter(is_used).map(move |b| (a, b))) {
            assert_near(found[a][b], expected[a][b], 0.03 * (expected[a][a] * expected[b][b]).sqrt());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(6) })]

    #[test]
    fn flexibilities_are_within_3_percent_of_those_on_gmshs_mesh(shape in any_shape()) {
        if slow() {
            assert_within_3_percent(&shape, flexibility(&shape, gmsh::mesh(&shape.script(1.8)).unwrap()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_shape_in_the_rules_range_is_meshed(shape in any_shape()) {
        prop_assert!(mesh(&shape).unwrap().is_sound());
    }
}

#[test]
fn the_trucks_throw_solved_afresh_is_within_3_percent_of_the_stored_one() {
    let stored = vibrating_truck(&[]);
    let shape = Shape::new(&stored, 0).unwrap();
    let kept = Cache::new(in_repository("tests/data/truck-solids")).get(&shape).unwrap();
    assert_within_3_percent(&shape, kept.flexibility.unwrap());

    let [stored, fresh] =
        [stored, solved(example("truck-vibrating", &[]))].map(|own| NaturalModes::new(&own, 8).unwrap());
    assert_close(fresh.free_mass, stored.free_mass, 0.015);
    for (fresh, stored) in fresh.mounted.iter().zip(&stored.mounted) {
        assert_close(fresh.frequency, stored.frequency, 0.015);
    }
}

#[test]
fn a_throw_in_two_pieces_is_refused() {
    let shape = Shape::new(&example("truck-six", &[]), 0).unwrap();
    let cut = Shape { journal: Round { bore: 0.25, ..shape.journal }, ..shape };
    assert_eq!(mesh(&cut).err().unwrap().0, "the bores cut the throw into pieces");
}

#[test]
fn a_throws_inertia_from_its_dimensions_is_that_of_its_mesh() {
    let changes = ["throws.web_corner_radius=40 mm", "throws.pin_bore=20 mm"];
    let engine = example("truck-vibrating", &changes);
    let mesh = mesh(&Shape::new(&engine, 1).unwrap()).unwrap();
    let samples = mesh.elements.iter().flat_map(|nodes| element::samples(&mesh.points(nodes)));
    let quarter: f64 = samples.map(|sample| sample.volume * sample.place.yz().norm_squared()).sum();
    let density = engine.material.density;
    // The formula leaves out the fillets.
    assert_close(engine.throws[1].inertia(engine.drive.crank_radius(), density), 4.0 * density * quarter, 0.02);
}
