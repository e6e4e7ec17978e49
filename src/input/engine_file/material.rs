//! The `[material]` table: its keys, and how they are read.

use super::declaration::{IF_NEEDED, LIMIT, STRENGTH, Table, key, table};
use super::declaration::{Kind::*, Need::*};
use super::section::Section;
use crate::Choice;
use crate::engine::*;
use crate::error::Result;
use crate::input::units::Dimension::*;

#[rustfmt::skip]
pub const MATERIAL: Table = Table { required: true, ..table("material", &[
    key("tensile_strength", STRENGTH, Required, "Minimum specified tensile strength, σ_B"),
    key("forging", Choice(Forging::NAMES), Required, "Method of manufacture, which sets M53's K to 1.05, 1.0 or 0.93"),
    key("youngs_modulus", Quantity(Stress, 1e9, 1e12), Default("205 GPa"), "Young's modulus, E"),
    key("density", Quantity(Density, 100.0, 3e4), Default("7850 kg/m3"), "Density, which gives the pin's mass, and the shaft's in coupled vibration"),
    key("sn_slope", Number(1.0, 40.0), Default("5"), "Slope k of the S-N line above its knee; below it the slope is 2k − 1"),
    key("sn_knee", Number(1e3, 1e10), Default("1e6"), "Number of cycles at the knee of the S-N line"),
    key("steel", Choice(Steel::NAMES), IF_NEEDED, "Family of the steel, for `classnk` and `stress_ratio`"),
    key("inclusion_size", Quantity(Length, 1e-7, 0.1), IF_NEEDED, "Size of the largest inclusion as √area, for `m53_inclusion`, `classnk` and `murakami`"),
    key("hardness_hv", Number(50.0, 1000.0), IF_NEEDED, "The core's Vickers hardness, for `murakami`"),
    key("k_factor_limit", Number(0.5, 3.0), IF_NEEDED, "Upper limit of the factor K, for `m53_inclusion`"),
    key("bending_fatigue_limit", LIMIT, IF_NEEDED, "Fatigue limit in bending, σ_w, for `tested` and rolled fillets"),
    key("torsion_fatigue_limit", LIMIT, IF_NEEDED, "Fatigue limit in torsion, τ_w, for `tested` and rolled fillets"),
]) };

pub fn read(s: &Section) -> Result<Material> {
    Ok(Material {
        tensile_strength: s.value("tensile_strength")?,
        forging: s.choice("forging", Forging::ALL)?,
        youngs_modulus: s.value("youngs_modulus")?,
        density: s.value("density")?,
        sn_slope: s.value("sn_slope")?,
        sn_knee: s.value("sn_knee")?,
        steel: s.maybe_choice("steel", Steel::ALL)?,
        inclusion_size: s.maybe("inclusion_size")?,
        hardness_hv: s.maybe("hardness_hv")?,
        k_factor_limit: s.maybe("k_factor_limit")?,
        bending_fatigue_limit: s.maybe("bending_fatigue_limit")?,
        torsion_fatigue_limit: s.maybe("torsion_fatigue_limit")?,
    })
}
