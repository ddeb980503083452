//! A solution as JSON: what `ndsr solve --json` prints and `ndsr check` reads.

use super::{nested_value::json_error, text};
use crate::model::{Error, Solution};
use serde::Deserialize;

/// Reads the layout alone. Whether the design is right is for `model::check` to say.
pub fn read_solution(bytes: &[u8]) -> Result<Solution, Error> {
    #[derive(Deserialize)]
    #[serde(expecting = "a solution")]
    struct Header {
        version: u32,
    }
    let text = text::decode(bytes)?.text;
    let Header { version } = serde_json::from_str(&text).map_err(|error| json_error(&error))?;
    if version != Solution::VERSION {
        return Err(Error::new(format!(
            "the solution has version {version}, and this release reads version {}",
            Solution::VERSION
        )));
    }
    serde_json::from_str(&text).map_err(|error| json_error(&error))
}

pub fn write_solution(solution: &Solution) -> String {
    serde_json::to_string_pretty(solution).expect("a solution holds only plain values") + "\n"
}

#[cfg(test)]
mod tests {
    use super::super::testing::{
        every_feature, every_feature_solved, protected_saved, text_fixture,
    };
    use super::*;
    use crate::model::check;

    const SOLUTION_V1: &str = include_str!("../../tests/fixtures/solution-v1.json");

    #[test]
    fn the_frozen_sample_reads_and_passes_the_checker() {
        let solution = read_solution(SOLUTION_V1.as_bytes()).unwrap();
        assert_eq!(check(&every_feature(), &solution), Ok(1232.25));
    }

    #[test]
    fn the_frozen_sample_with_backups_reads() {
        let solution = read_solution(text_fixture("solution-v1-protected.json").as_bytes());
        assert_eq!(solution.ok(), protected_saved().solution);
    }

    #[test]
    fn a_written_solution_reads_back() {
        let solution = every_feature_solved();
        assert_eq!(read_solution(write_solution(&solution).as_bytes()), Ok(solution));
    }

    #[test]
    fn a_newer_version_is_refused_before_its_fields_are_read() {
        let error = read_solution(br#"{"version": 2}"#).unwrap_err();
        assert!(error.to_string().contains("has version 2"));
    }
}
