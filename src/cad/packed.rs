//! Long lists of numbers in the cache, in single precision and in Base64. They take a third of the room of JSON's numbers.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Packed(pub Vec<f32>);

impl FromIterator<f64> for Packed {
    fn from_iter<T: IntoIterator<Item = f64>>(numbers: T) -> Self {
        Self(numbers.into_iter().map(|number| number as f32).collect())
    }
}

impl From<Packed> for String {
    fn from(Packed(numbers): Packed) -> Self {
        BASE64_STANDARD.encode(numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<u8>>())
    }
}

impl TryFrom<String> for Packed {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let bytes = BASE64_STANDARD.decode(text).map_err(|_| "this is not Base64")?;
        let numbers: Vec<f32> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        numbers.iter().all(|number| number.is_finite()).then_some(Self(numbers)).ok_or("a number is not finite")
    }
}
