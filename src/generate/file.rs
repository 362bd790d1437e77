//! Family files: a model, its options, its default densities, and what it is for.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::density::Densities;
use super::family::Family;
use crate::input::text::{TomlText, scalar_text};
use crate::input::{InputError, unknown_name};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FamilyFile {
    model: Spanned<String>,
    #[serde(default)]
    why: String,
    #[serde(default)]
    options: BTreeMap<String, Spanned<toml::Value>>,
    #[serde(default)]
    density: Densities,
}

/// Reads the family `name` from the `stored` bytes of the file `file_name`. The file may name the
/// model of any `known` family, and starts from that model's defaults.
pub(super) fn parse(
    name: &str,
    file_name: &str,
    stored: Vec<u8>,
    known: &[Family],
) -> Result<Family, InputError> {
    let text = TomlText::new(file_name, stored)?;
    let file: FamilyFile = text.parse()?;
    let mut family = family_of_model(file.model.get_ref(), known)
        .map_err(|cause| text.error(file.model.span(), cause))?;
    family.name = name.into();
    family.why = file.why;
    for (key, value) in &file.options {
        let blame = |cause| text.error(value.span(), cause);
        let value = scalar_text(value.get_ref()).map_err(blame)?;
        family.set(key, &value).map_err(blame)?;
    }
    for (&problem, by_length) in &file.density {
        for (k, density) in by_length {
            let Ok(k) = k.parse() else {
                return Err(text.error(density.span(), format!("`{k}` is not a clause length")));
            };
            if !(0.0..f64::INFINITY).contains(density.get_ref()) {
                return Err(text.error(density.span(), "a density must be a number from 0 up"));
            }
            family.densities.insert((problem, k), *density.get_ref());
        }
    }
    Ok(family)
}

fn family_of_model(name: &str, known: &[Family]) -> Result<Family, String> {
    let mut names = Vec::new();
    for family in known {
        let model_name = family.model_info.name.as_str();
        if model_name == name {
            return Ok(Family::of(family.model.clone()));
        }
        if !names.contains(&model_name) {
            names.push(model_name);
        }
    }
    Err(unknown_name("model", name, names))
}
