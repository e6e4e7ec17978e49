//! Vectors and linear maps in the plane normal to the shaft.

pub type Vector = nalgebra::Complex<f64>;

/// The eccentricity at which a journal touches its shell. The film is then far thinner than any surface roughness.
pub const WALL: f64 = 0.999;

/// A 2 × 2 matrix, as the images of 1 and of i.
#[derive(Clone, Copy, Debug, Default)]
pub struct Map(pub Vector, pub Vector);

#[inline]
pub fn dot(a: Vector, b: Vector) -> f64 {
    a.re * b.re + a.im * b.im
}

/// The component of `b` that is 90° ahead of `a`, times |a|.
#[inline]
pub fn cross(a: Vector, b: Vector) -> f64 {
    a.re * b.im - a.im * b.re
}

/// A vector's length and direction. A zero vector gets the direction `otherwise`.
#[inline]
pub fn polar(vector: Vector, otherwise: Vector) -> (f64, Vector) {
    let length = vector.norm_sqr().sqrt();
    (length, if length > 1e-100 { vector * (1.0 / length) } else { otherwise })
}

impl Map {
    /// The matrix of a linear function.
    #[inline]
    pub fn of(linear: impl Fn(Vector) -> Vector) -> Self {
        Self(linear(Vector::ONE), linear(Vector::I))
    }

    #[inline]
    pub fn apply(&self, vector: Vector) -> Vector {
        Vector::new(self.0.re * vector.re + self.1.re * vector.im, self.0.im * vector.re + self.1.im * vector.im)
    }

    #[inline]
    pub fn inverse(&self) -> Self {
        let scale = 1.0 / cross(self.0, self.1);
        Self(Vector::new(self.1.im, -self.0.im) * scale, Vector::new(-self.1.re, self.0.re) * scale)
    }

    /// The Frobenius norm, which is an upper bound on the gain.
    pub fn bound(&self) -> f64 {
        (self.0.norm_sqr() + self.1.norm_sqr()).sqrt()
    }
}

/// Serialises a vector as its two components.
pub mod as_pair {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Vector;

    pub fn serialize<S: Serializer>(vector: &Vector, serializer: S) -> Result<S::Ok, S::Error> {
        [vector.re, vector.im].serialize(serializer)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Vector, D::Error> {
        <[f64; 2]>::deserialize(deserializer).map(|[re, im]| Vector::new(re, im))
    }
}
