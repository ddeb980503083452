//! A column of its own for the hemisphere of a latitude or a longitude, as gazetteers have.

use super::layout::Layout;
use super::role::Role;
use crate::formats::units::{Axis, among, words};

/// Words that tell such a column from one that holds a region called "North" or "S".
const OF_HEMISPHERES: &str = "ns ew we hemisphere hemi hem lat latitude lon lng long longitude";

pub fn axis_role(axis: Axis) -> Role {
    if axis == Axis::Latitude { Role::Latitude } else { Role::Longitude }
}

/// The column whose values and heading both say that it holds the hemispheres on this axis.
pub fn hemisphere_column(layout: &Layout, axis: Axis) -> Option<usize> {
    let angles = layout.find(&axis_role(axis))?;
    (0..layout.columns.len()).find(|&at| {
        let (column, words) = (&layout.columns[at], words(&layout.table.headings[at]));
        let is_named = words.iter().chain([&words.concat()]).any(|it| among(OF_HEMISPHERES, it))
            || at == angles + 1 && words.iter().all(|it| among("dir direction ref", it));
        let mut cells = layout.table.filled(at).peekable();
        (column.role == Role::Ignore && !column.chosen && is_named)
            && cells.peek().is_some()
            && cells.all(|cell| axis.sign_of(cell).is_some())
    })
}

#[cfg(test)]
mod tests {
    use crate::formats::testing::{has_note, imported, refusal};

    fn sites(headings: &str, second: &str) -> String {
        format!("name,{headings}\nQuito,1,N,78,E\nLima,{second}\n\nfrom,to,cost\nQuito,Lima,1\n")
    }

    #[test]
    fn a_column_of_hemispheres_signs_the_angles() {
        for (headings, second, location) in [
            ("lat,N/S,lon,E/W", "12,S,77,W", [-77.0, -12.0]),
            ("Latitude,NS,Longitude,EW", "12,south,77,West", [-77.0, -12.0]),
            ("lat,lat_hem,lon,lon_dir", "-12,s,77,e", [77.0, -12.0]),
            ("lat,,lon,ref", "12,S,77,W", [-77.0, -12.0]),
            ("lat,Region,lon,Zone", "12,S,77,W", [77.0, 12.0]),
        ] {
            let result = imported(sites(headings, second));
            assert_eq!(result.instance.data().nodes[1].location, Some(location), "{headings}");
            assert_eq!(has_note(&result, "Not used"), location[1] > 0.0, "{headings}");
        }
    }

    #[test]
    fn a_sign_against_its_hemisphere_is_refused() {
        assert!(refusal(sites("lat,N/S,lon,E/W", "-12,N,77,W")).contains("another hemisphere"));
    }
}
