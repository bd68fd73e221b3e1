//! Translates the path in a file event back into the paths by which the caller knows that file.
//!
//! Events name real paths, which lead through no symbolic link. The caller knows a file by the path
//! on which it met it, and by several if links lead there. Those are called names here.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::route::Route;

#[derive(Default)]
pub(super) struct Scope {
    /// By name: the input folders, the single files, and each link in an input folder.
    routes: BTreeMap<PathBuf, Route>,
    /// Each place on a route with the route's name, and whether what is below it matters too.
    places: BTreeMap<(PathBuf, PathBuf), bool>,
}

impl Scope {
    pub(super) fn insert(&mut self, name: &Path, route: Route, is_walked: bool) {
        for place in route.places() {
            *self.places.entry((place.clone(), name.to_owned())).or_default() |=
                is_walked && *place == route.end;
        }
        self.routes.insert(name.to_owned(), route);
    }

    /// Forgets the routes of `name` and of all below it.
    pub(super) fn remove(&mut self, name: &Path) {
        let below = self.routes.range(name.to_owned()..).map(|(other, _)| other);
        let below: Vec<_> = below.take_while(|other| other.starts_with(name)).cloned().collect();
        for (name, route) in below.iter().filter_map(|name| self.routes.remove_entry(name)) {
            for place in route.places() {
                self.places.remove(&(place.clone(), name.clone()));
            }
        }
    }

    /// The names whose routes lead through `real`.
    pub(super) fn names_through(&self, real: &Path) -> impl Iterator<Item = PathBuf> {
        let through = self.places_from(real).take_while(move |(at, ..)| at.starts_with(real));
        through.map(|(_, name, _)| name.to_owned())
    }

    /// The names that `real` has as a part of a walked folder.
    pub(super) fn names_within(&self, real: &Path) -> impl Iterator<Item = PathBuf> {
        real.ancestors().skip(1).flat_map(move |folder| {
            let rest = real.strip_prefix(folder).expect("it is an ancestor");
            let here = self.places_from(folder).take_while(move |(at, ..)| *at == folder);
            here.filter(|(.., is_walked)| *is_walked).map(move |(_, name, _)| name.join(rest))
        })
    }

    /// Paths sort by component, so all that is below one comes right after it.
    fn places_from(&self, first: &Path) -> impl Iterator<Item = (&Path, &Path, bool)> {
        let places = self.places.range((first.to_owned(), PathBuf::new())..);
        places.map(|((place, name), is_walked)| (place.as_path(), name.as_path(), *is_walked))
    }
}
