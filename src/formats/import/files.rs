//! The files of one import, and the instance that they give under some options.

use super::recognise::{self, Content, Whole, unrecognised};
use super::{recipe, slips};
use crate::formats::limits::check_file_size;
use crate::formats::notes::FLAG_HINT;
use crate::formats::options::Options;
use crate::formats::sites::{self, Coordinates, Plane};
use crate::formats::tables::{self, Book, Layout, UnusedCapacities};
use crate::model::words::{ARC, COMMODITIES, NODES};
use crate::model::{Error, Instance};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// Names the file in messages, and may tell what a table holds. It never decides the format.
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    pub instance: Instance,
    /// What was understood, assumed, derived or not used, a sentence each.
    pub notes: Vec<String>,
    /// What the file gave and the instance leaves out, to warn of a design that passes them.
    pub unused_capacities: UnusedCapacities,
}

/// What the files hold, before any option is applied.
#[derive(Default)]
pub struct Files {
    pub whole: Option<Whole>,
    pub book: Book,
}

/// The network of the files with its candidate links, before commodities or limits are added.
pub struct Built {
    pub imported: Imported,
    pub coordinates: Coordinates,
    /// Pairs of names that look like one site.
    pub look_alikes: Vec<[String; 2]>,
}

impl Files {
    pub fn read(sources: &[Source]) -> Result<Self, Error> {
        let first = sources.first().ok_or_else(|| Error::new("there is no file to read"))?;
        check_file_size(sources.iter().map(|source| source.bytes.len() as u64).sum())?;
        let mut files = Self::default();
        for source in sources {
            files.add(source, if sources.len() > 1 { &source.name } else { "" })?;
            if files.whole.is_some() && sources.len() > 1 {
                return Err(Error::new("this file is a whole instance; open it on its own")
                    .at(&source.name));
            }
        }
        files.book.name.get_or_insert_with(|| stem(&first.name).into());
        Ok(files)
    }

    fn add(&mut self, source: &Source, label: &str) -> Result<(), Error> {
        let locate = |error: Error| if label.is_empty() { error } else { error.at(label) };
        match recognise::read(&source.bytes, stem(&source.name), label, &mut self.book)
            .map_err(locate)?
        {
            Content::Whole(whole) => self.whole = Some(whole),
            Content::Sheets(sheets) => {
                if !self.book.add(sheets)? {
                    return Err(locate(unrecognised()));
                }
            }
            Content::Added => {}
        }
        Ok(())
    }

    pub fn build(&self, layouts: &[Layout], options: &Options) -> Result<Built, Error> {
        let mut notes = self.book.notes.clone();
        let mut unused_capacities = UnusedCapacities::default();
        let locate = |(instance, plane): (Instance, Plane)| {
            let coordinates = Coordinates::of(&instance.data().nodes, &plane);
            (instance, coordinates)
        };
        let (mut instance, coordinates) = match &self.whole {
            Some(Whole::Instance(instance, plane)) => {
                if options.one_way || options.two_way {
                    notes.push(format!(
                        "The file says which way each {ARC} runs, and that was kept"
                    ));
                }
                locate((instance.clone(), plane.clone()))
            }
            Some(Whole::Sndlib(network)) => locate(network.build(options.one_way, &mut notes)?),
            None => {
                tables::first_doubt(layouts)?;
                tables::build(&self.book, layouts, options, &mut unused_capacities, &mut notes)?
            }
        };
        let mut look_alikes = Vec::new();
        if self.whole.is_none() {
            look_alikes = slips::look_alikes(instance.data());
            notes.extend(slips::repeats(instance.data()));
        } else if options.links.is_some() || options.speed.is_some() {
            let mut draft = instance.data().clone();
            sites::extend(&mut draft, &coordinates, options, &mut notes)?;
            instance = Instance::new(draft)?;
        }
        if options.cost_per_km.is_some()
            && options.links.is_none()
            && !tables::lacks_opening_costs(layouts)
        {
            notes.push(
                "The cost per km was not used, as the file has costs and no links were added"
                    .into(),
            );
        }
        if options.capacities && !instance.data().has_capacities() {
            let hint = format!("{FLAG_HINT}--column \"HEADING=capacity\"");
            let hint = if self.whole.is_none() { &hint } else { "" };
            notes.push(format!("No capacity was found to enforce{hint}"));
        }
        Ok(Built {
            imported: Imported { instance, notes, unused_capacities },
            coordinates,
            look_alikes,
        })
    }
}

impl Built {
    pub fn complete(self, options: &Options) -> Result<Imported, Error> {
        let Imported { instance, mut notes, unused_capacities } = self.imported;
        let instance = recipe::apply(instance, self.coordinates, options, &mut notes)?;
        let data = instance.data();
        // Short ids may stand for long names, which every route and every written file repeats.
        let ends = data.arcs.iter().flat_map(|arc| [arc.tail, arc.head]);
        let ends = ends.chain(data.commodities.iter().flat_map(|one| [one.source, one.sink]));
        check_file_size(ends.map(|end| data.nodes[end.index()].name.len() as u64).sum())
            .map_err(|error| error.at(format!("with the {NODES}' names written out")))?;
        notes.extend(slips::of_names(&self.look_alikes, data).chain(slips::zero_demands(data)));
        if data.commodities.is_empty() {
            notes.push(format!(
                "There are no {COMMODITIES}, so nothing needs a route{FLAG_HINT}--demands all-pairs \
                 or --demands hub:NODE, and --stretch for limits"
            ));
        }
        Ok(Imported { instance, notes, unused_capacities })
    }
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
