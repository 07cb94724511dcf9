//! The list that suits the person at the page and those who answered before.

use pskyline::{Budget, Error};
use pskyline_app::{Explanation, Listing, Member, Spec, noun};
use serde_json::{Value, json};

use super::cells;
use super::loaded::Loaded;
use super::outline::named;
use super::view::as_csv;

#[derive(Clone, Debug)]
pub(super) struct JointList {
    pub(super) json: Value,
    /// With all its columns, as its command prints it.
    pub(super) csv: Vec<u8>,
}

impl JointList {
    pub(super) fn new(
        loaded: &Loaded,
        shared: &Spec,
        members: &[Member],
        budget: &Budget,
    ) -> Result<Self, Error> {
        let source = loaded.data.as_ref().map_err(Clone::clone)?.source();
        let outcome = pskyline_app::together(source, shared, members, None, budget)?;
        let (list, case) = (&outcome.list, loaded.case(&outcome.problem)?);
        let joint = list.joint.as_ref().expect("it is a joint list");
        let Explanation { problem, names } = case;

        let csv = as_csv(case, list)?;

        let mut shown = joint.columns.clone();
        shown.retain(|&column| problem.is_same_in_repeats(column).unwrap_or(false));
        let listing = Listing::new(case, list, shown, true)?;
        let (header, people) = (listing.header(), joint.together.names().len());
        let mut breaks = joint.breaks();
        let entry = |(at, &row): (usize, &usize)| {
            let (mut entry, line) = (named(names, loaded.pictures, row), listing.line(at));
            let values = header.iter().zip(&line).skip(listing.offset());
            entry["places"] = json!(line[1..=people]);
            entry["values"] =
                values.map(|(name, cell)| json!([name, cells::shown(cell)])).collect();
            entry["breaks"] = breaks.as_mut().and_then(Iterator::next).into();
            entry
        };
        let favourites = joint.together.favourites().iter();
        let json = json!({
            "names": joint.together.names(),
            "heading": joint.heading(noun(problem)),
            "warning": joint.warning(),
            "rows": list.rows.iter().enumerate().map(entry).collect::<Value>(),
            "favourites": favourites.map(|&row| named(names, loaded.pictures, row)).collect::<Value>(),
            "remarks": ([joint.remarks(), list.notes.clone()].concat()),
        });
        Ok(Self { json, csv })
    }
}
