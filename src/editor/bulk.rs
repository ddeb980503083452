//! One field of several items, read and written as one.

use super::fields::{self, Field};
use crate::model::{Draft, Error, Item};

/// A backup's limits concern only the commodities that have one.
fn has(draft: &Draft, item: Item, field: Field) -> bool {
    let is_bare =
        || matches!(item, Item::Commodity(id) if draft.commodities[id.index()].backup.is_none());
    fields::exists(draft, item, field) && !(field.needs_backup() && is_bare())
}

/// What all of `items` show in `field`, unless they differ.
pub fn read(draft: &Draft, items: &[Item], field: Field) -> Option<String> {
    let having = items.iter().filter(|&&item| has(draft, item, field));
    let mut texts = having.map(|&item| fields::read(draft, item, field));
    let first = texts.next().unwrap_or_default();
    texts.all(|text| text == first).then_some(first)
}

pub fn write(draft: &mut Draft, items: &[Item], field: Field, text: &str) -> Result<(), Error> {
    for &item in items {
        if has(draft, item, field) {
            fields::write(draft, item, field, text)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::{arc, commodity, set, triangle};

    #[test]
    fn a_value_is_common_only_if_every_item_has_it() {
        let (mut draft, all) = (triangle().draft().clone(), [0, 1, 2].map(arc));
        assert_eq!(read(&draft, &all[..2], Field::OpeningCost).as_deref(), Some("10"));
        assert_eq!(read(&draft, &all, Field::OpeningCost), None);
        write(&mut draft, &all[1..], Field::Capacity, "40").unwrap();
        let capacities: Vec<_> = draft.arcs.iter().map(|arc| arc.capacity).collect();
        assert_eq!(capacities, [None, Some(40.0), Some(40.0)]);
    }

    #[test]
    fn a_backup_limit_passes_over_demands_with_no_backup() {
        let mut document = triangle();
        set(&mut document, commodity(0), Field::Backup, "link").unwrap();
        let mut draft = document.draft().clone();
        draft.commodities.extend(triangle().draft().commodities.clone());
        let both = [0, 1].map(commodity);
        write(&mut draft, &both, Field::BackupLimit(0), "14").unwrap();
        assert_eq!(read(&draft, &both, Field::BackupLimit(0)).as_deref(), Some("14"));
        assert_eq!(draft.commodities[1].backup, None);
    }
}
