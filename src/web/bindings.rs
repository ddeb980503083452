//! The functions of the JavaScript package. `npm/types.d.ts` documents them.

use super::plain_object::PlainObject;
use crate::formats::import::{self, Imported, Source};
use crate::formats::{self, geojson_export::write_geojson, model_file};
use crate::generate::{self, Parameters, parse_levels};
use crate::model::{self, Error, Instance, Solution, check_alpha, gap_percent};
use crate::solve::{Monitor, Progress, Settings};
use js_sys::{ArrayBuffer, Function, JSON, Object, Reflect, Uint8Array};
use serde::{Serialize, de::DeserializeOwned};
use std::str::FromStr;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        js_sys::Error::new(&error.to_string()).into()
    }
}

#[wasm_bindgen(start)]
fn start() {
    // With panics reported as themselves, a bare trap can only be a failed allocation.
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// Solves the instance in a file.
#[wasm_bindgen]
pub fn solve(file: &JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    let mut options = Options::new(options)?;
    let defaults = Settings::default();
    let settings = Settings {
        method: options.parse("method")?.unwrap_or_default(),
        alpha: options.alpha()?,
        time_limit: options.get("timeLimit")?,
        gap: options.get("gap")?.unwrap_or(defaults.gap),
        threads: options.get("threads")?.unwrap_or(defaults.threads),
        root_only: options.get("rootOnly")?.unwrap_or_default(),
        cuts: options.parse("cuts")?.unwrap_or_default(),
        ..defaults
    };
    settings.validate()?;
    let mut caller = Caller { on_progress: options.function("onProgress")?, stop: None };
    let Imported { instance, unused_capacities, .. } = options.import(file)?;
    let solution = crate::solve::solve(&instance, &settings, &mut caller)?;
    caller.stop.transpose()?;
    let result = plain(&solution)?;
    if let Some(warning) = unused_capacities.warning(&instance, &solution) {
        Reflect::set(&result, &"warning".into(), &warning.into())?;
    }
    Ok(result)
}

/// Recomputes the cost of a solution, or throws what is wrong with it.
#[wasm_bindgen]
pub fn check(file: &JsValue, solution: &JsValue, options: JsValue) -> Result<f64, JsValue> {
    let (instance, solution) = with_solution(file, solution, options)?;
    Ok(model::check(&instance, &solution)?)
}

/// The text of a GeoJSON file that shows the design.
#[wasm_bindgen(js_name = toGeoJson)]
pub fn to_geojson(file: &JsValue, solution: &JsValue, options: JsValue) -> Result<String, JsValue> {
    let (instance, solution) = with_solution(file, solution, options)?;
    model::check(&instance, &solution)?;
    Ok(write_geojson(&instance, &solution)?)
}

/// The instance as a plain object, and the notes on how it was read.
#[wasm_bindgen]
pub fn read(file: &JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    let mut options = Options::new(options)?;
    options.alpha()?;
    let Imported { instance, notes, .. } = options.import(file)?;
    JSON::parse(&format!(
        "{{\"instance\": {}, \"notes\": {}}}",
        instance.to_json(),
        serde_json::json!(notes)
    ))
}

fn with_solution(
    file: &JsValue,
    solution: &JsValue,
    options: JsValue,
) -> Result<(Instance, Solution), JsValue> {
    let mut options = Options::new(options)?;
    let json = JsValue::from(JSON::stringify(solution)?).as_string().unwrap_or_default();
    let solution = formats::read_solution(json.as_bytes()).map_err(|error| error.at("solution"))?;
    let alpha = options.get("alpha")?.unwrap_or(solution.alpha);
    Ok((options.read(file)?, Solution { alpha, ..solution }))
}

/// The number of feasible paths over all commodities.
#[wasm_bindgen(js_name = countPaths)]
pub fn count_paths(file: &JsValue, options: JsValue) -> Result<Option<f64>, Error> {
    let mut options = Options::new(options)?;
    let alpha = options.alpha()?;
    Ok(crate::paths::count(&options.read(file)?, alpha, &mut || false).map(|count| count as f64))
}

/// The text of an MPS or LP file.
#[wasm_bindgen(js_name = exportModel)]
pub fn export_model(file: &JsValue, options: JsValue) -> Result<String, Error> {
    let mut options = Options::new(options)?;
    let (model, format) = (options.require("model")?, options.require("format")?);
    let alpha = options.alpha()?;
    model_file::write(&options.read(file)?, alpha, model, format)
}

/// A random instance, as JSON text.
#[wasm_bindgen]
pub fn generate(options: JsValue) -> Result<String, Error> {
    let mut options = Options::new(options)?;
    let scenario: Option<usize> = options.get("scenario")?;
    let mut parameters = Parameters::of_scenario(scenario.unwrap_or(1))?;
    let Parameters { nodes, arcs, commodities, .. } = &mut parameters;
    for (name, count) in [("nodes", nodes), ("arcs", arcs), ("commodities", commodities)] {
        *count = match scenario {
            Some(_) => options.get(name)?.unwrap_or(*count),
            None => options.require(name)?,
        };
    }
    parameters.seed = options.get("seed")?.unwrap_or(parameters.seed);
    if let Some(letters) = options.get::<String>("levels")? {
        parameters = parameters.with_levels(parse_levels(&letters)?);
    }
    options.finish()?;
    Ok(generate::generate(&parameters)?.to_json())
}

/// As in the command line's JSON: objects are plain and absent values are null.
fn plain(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// An options object that remembers the names asked of it, so that a misspelt one is refused.
struct Options {
    object: Object,
    known: Vec<&'static str>,
}

impl Options {
    fn new(value: JsValue) -> Result<Self, Error> {
        let object = if value.is_null_or_undefined() { Object::new().into() } else { value };
        if !object.is_object() {
            return Err(Error::new("the options must be an object"));
        }
        Ok(Self { object: object.unchecked_into(), known: Vec::new() })
    }

    fn value(&mut self, name: &'static str) -> Option<JsValue> {
        self.known.push(name);
        Reflect::get(&self.object, &name.into()).ok().filter(|value| !value.is_null_or_undefined())
    }

    fn get<T: DeserializeOwned>(&mut self, name: &'static str) -> Result<Option<T>, Error> {
        self.value(name).map(serde_wasm_bindgen::from_value).transpose().map_err(|error| {
            let cause = JsValue::from(error).unchecked_into::<js_sys::Error>().message();
            Error::new(cause).at(format_args!("option {name}"))
        })
    }

    fn require<T: DeserializeOwned>(&mut self, name: &'static str) -> Result<T, Error> {
        self.get(name)?.ok_or_else(|| Error::new(format!("the option {name} is missing")))
    }

    fn parse<T: FromStr<Err = Error>>(&mut self, name: &'static str) -> Result<Option<T>, Error> {
        self.get::<String>(name)?.map(|text| text.parse()).transpose()
    }

    fn function(&mut self, name: &'static str) -> Result<Option<Function>, Error> {
        let function = self.value(name).map(JsCast::dyn_into).transpose();
        function.map_err(|_| Error::new(format!("the option {name} must be a function")))
    }

    fn alpha(&mut self) -> Result<f64, Error> {
        let alpha = self.get("alpha")?.unwrap_or(1.0);
        check_alpha(alpha).map(|()| alpha)
    }

    /// One text or several, or an object whose fields each give `KEY=VALUE`.
    fn assignments(&mut self, name: &'static str) -> Result<Vec<String>, Error> {
        use serde_json::Value;
        let text = |value: Value| value.as_str().map_or_else(|| value.to_string(), Into::into);
        Ok(match self.get::<Value>(name)? {
            None => Vec::new(),
            Some(Value::Array(items)) => items.into_iter().map(text).collect(),
            Some(Value::Object(fields)) => {
                fields.into_iter().map(|(key, it)| format!("{key}={}", text(it))).collect()
            }
            Some(one) => vec![text(one)],
        })
    }

    fn read(self, file: &JsValue) -> Result<Instance, Error> {
        self.import(file).map(|imported| imported.instance)
    }

    /// Reads one file, or an array of table files, under the options that remain.
    fn import(mut self, file: &JsValue) -> Result<Imported, Error> {
        let options = import::Options {
            columns: self.get("columns")?.unwrap_or_default(),
            decimal: self.parse("decimal")?,
            two_way: self.get("twoWay")?.unwrap_or_default(),
            one_way: self.get("oneWay")?.unwrap_or_default(),
            links: self.parse("links")?,
            cost_per_km: self.get("costPerKm")?,
            speed: self.assignments("speed")?.pop().map(|text| text.parse()).transpose()?,
            same_nodes: self.assignments("sameNode")?,
            skip_zero_demands: self.get("skipZeroDemands")?.unwrap_or_default(),
            demands: self.parse("demands")?,
            limits: self.assignments("limit")?,
            stretch: self.get("stretch")?,
            backup: self.parse("backup")?,
            backup_stretch: self.get("backupStretch")?,
            capacities: self.get("capacities")?.unwrap_or_default(),
            infers_currency: false,
        };
        self.finish()?;
        let source = |number: usize, bytes| Source { name: format!("file {number}"), bytes };
        if PlainObject::is_network(file) {
            let object = PlainObject::new(file)?;
            let imported = import::import(&[source(1, object.text.clone().into())], &options);
            return imported.map_err(|error| object.relocate(error));
        }
        let files = file.dyn_ref().map_or_else(|| vec![file.clone()], js_sys::Array::to_vec);
        let sources = (1..).zip(&files).map(|(number, file)| Ok(source(number, bytes(file)?)));
        import::import(&sources.collect::<Result<Vec<Source>, Error>>()?, &options)
    }

    fn finish(self) -> Result<(), Error> {
        let mut names = Object::keys(&self.object).into_iter().filter_map(|key| key.as_string());
        match names.find(|name| !self.known.contains(&name.as_str())) {
            Some(name) => {
                let known = self.known.join(", ");
                Err(Error::new(format!("unknown option \"{name}\"; choose from {known}")))
            }
            None => Ok(()),
        }
    }
}

fn bytes(file: &JsValue) -> Result<Vec<u8>, Error> {
    if let Some(text) = file.dyn_ref::<js_sys::JsString>() {
        formats::check_file_size(text.length().into())?;
        return Ok(String::from(text).into_bytes());
    }
    if PlainObject::is_network(file) {
        return Ok(PlainObject::new(file)?.text.into());
    }
    let view = match file.dyn_ref::<ArrayBuffer>() {
        Some(buffer) => Some(Uint8Array::new(buffer)),
        None => file.dyn_ref::<Uint8Array>().cloned(),
    };
    let view = view.ok_or(Error::new(
        "the file must be a string, a Uint8Array, an ArrayBuffer or an object with nodes and arcs",
    ))?;
    formats::check_file_size(view.length().into())?;
    Ok(view.to_vec())
}

struct Caller {
    on_progress: Option<Function>,
    /// Set once `on_progress` has asked to stop, or has thrown.
    stop: Option<Result<(), JsValue>>,
}

impl Monitor for Caller {
    fn now(&mut self) -> f64 {
        milliseconds() / 1000.0
    }

    fn should_stop(&mut self) -> bool {
        self.stop.is_some()
    }

    fn progress(&mut self, progress: Progress<'_>) {
        #[derive(Serialize)]
        struct Report<'a> {
            seconds: f64,
            objective: Option<f64>,
            bound: f64,
            gap: Option<f64>,
            tree_nodes: u64,
            design: Option<&'a Solution>,
        }
        let (Some(listener), None) = (&self.on_progress, &self.stop) else { return };
        let Progress { seconds, objective, bound, tree_nodes, design, .. } = progress;
        let gap = objective.map(|objective| gap_percent(objective, bound));
        let report = plain(&Report { seconds, objective, bound, gap, tree_nodes, design });
        self.stop = match report.and_then(|report| listener.call1(&JsValue::UNDEFINED, &report)) {
            Ok(answer) => (answer == "stop").then_some(Ok(())),
            Err(thrown) => Some(Err(thrown)),
        };
    }
}
