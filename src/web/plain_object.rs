//! A JavaScript object as JSON text, with a way back from a line to the item on it.

use crate::model::Error;
use js_sys::{Array, JSON, Map, Object, Reflect};
use wasm_bindgen::prelude::*;

pub struct PlainObject {
    pub text: String,
    /// What each line holds, such as `arcs[2]`.
    places: Vec<String>,
}

impl PlainObject {
    /// Whether it is meant as a network, unlike a promise or a `File`.
    pub fn is_network(value: &JsValue) -> bool {
        value.is_object() && ["nodes", "arcs", "features"].iter().any(|key| has(value, key))
    }

    pub fn new(value: &JsValue) -> Result<Self, Error> {
        let replacer = Closure::<dyn Fn(JsValue, JsValue) -> JsValue>::new(|_, it| for_json(it));
        let json = |value: &JsValue, place: &str| {
            let text = JSON::stringify_with_replacer(value, replacer.as_ref());
            let text = text.map_err(|_| Error::new("this is no plain data").at(place))?;
            Ok::<String, Error>(JsValue::from(text).as_string().unwrap_or("null".into()))
        };
        let start = if has(value, "version") { "{" } else { "{\"version\": 1," };
        let mut lines = vec![(start.to_owned(), "the network".to_owned())];
        for key in Object::keys(value.unchecked_ref::<Object>()).iter() {
            let (name, field) = (
                key.as_string().unwrap_or_default(),
                Reflect::get(value, &key).unwrap_or_default(),
            );
            let (key, comma) = (json(&key, &name)?, if lines.len() > 1 { "," } else { "" });
            let Some(items) = field.dyn_ref::<Array>() else {
                lines.push((format!("{comma}{key}: {}", json(&field, &name)?), name));
                continue;
            };
            lines.push((format!("{comma}{key}: ["), name.clone()));
            for (at, item) in items.iter().enumerate() {
                let (place, comma) = (format!("{name}[{at}]"), if at > 0 { "," } else { "" });
                lines.push((format!("{comma}{}", json(&item, &place)?), place));
            }
            lines.push(("]".into(), name));
        }
        let (texts, places): (Vec<String>, Vec<String>) = lines.into_iter().unzip();
        Ok(Self { text: texts.join("\n") + "}", places })
    }

    /// The error with the item in place of its line.
    pub fn relocate(&self, error: Error) -> Error {
        let message = error.to_string();
        let relocated = message.strip_prefix("line ").and_then(|rest| {
            let (line, rest) = rest.split_at(rest.find([':', ','])?);
            Some(self.places.get(line.parse::<usize>().ok()?.checked_sub(1)?)?.clone() + rest)
        });
        relocated.map_or(error, Error::new)
    }
}

/// JSON would turn NaN into null and a `Map` into `{}`, and so either into no limit.
fn for_json(value: JsValue) -> JsValue {
    if value.is_instance_of::<Map>() {
        return Object::from_entries(&value).map_or(value, Into::into);
    }
    value.as_f64().filter(|it| !it.is_finite()).map_or(value, |it| it.to_string().into())
}

fn has(object: &JsValue, key: &str) -> bool {
    Reflect::has(object, &key.into()).unwrap_or(false)
}
