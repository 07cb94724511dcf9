use std::collections::BTreeSet;

use pskyline::{Budget, Error, Person, Source, Together};

use super::{Basis, Joint, List, Outcome};
use crate::Spec;

/// The rows of the spec's scope that suit `people`, each of whom is learned alone.
pub fn together<'a>(
    source: &'a dyn Source,
    spec: &Spec,
    people: &[Person],
    top: Option<usize>,
    budget: &Budget,
) -> Result<Outcome<'a>, Error> {
    let request =
        |person: &Person| Ok(person.request(source, &spec.scope()?)?.budget(budget.clone()));
    let requests = people.iter().map(request).collect::<Result<Vec<_>, Error>>()?;
    let findings = requests.iter().map(|own| own.learn()).collect::<Result<Vec<_>, _>>()?;
    let together =
        Together::new(&Vec::from_iter(people.iter().map(Person::name).zip(&findings)), top)?;

    let problem = requests[0].shared_problem();
    let theirs: BTreeSet<_> = findings.iter().flat_map(|own| own.problem().notes()).collect();
    let theirs = theirs.into_iter().filter(|note| !problem.notes().contains(note));
    let list = List {
        notes: theirs.cloned().collect(),
        ..List::new(Basis::People, problem.preference(), together.rows().to_vec())
    };
    let joint = Joint {
        together,
        preferences: findings.iter().map(|own| own.preference().clone()).collect(),
        columns: findings.iter().flat_map(|own| own.problem().columns_in_use()).collect(),
    };
    Ok(Outcome { problem, list: List { joint: Some(joint), ..list }, finding: None })
}
