//! Where a table comes from, and a spec's way onto it.

use std::sync::Arc;

use pskyline::table::Files;
use pskyline::{Error, Source, Table};

use crate::{ReadFlags, Setting, Spec, cause_of};

#[derive(Clone, Debug)]
pub enum Origin {
    /// With the names that a command would give them.
    Files(Vec<String>, Arc<Files>),
    Frame(Data),
}

/// All the rows and columns of a table.
#[derive(Clone)]
pub struct Data(Arc<dyn Source + Send>);

impl Data {
    /// `source` must be a table, or know one with the same cells.
    pub fn new(source: impl Source + Send + 'static) -> Self {
        Self(Arc::new(source))
    }

    pub fn source(&self) -> &dyn Source {
        &*self.0
    }

    pub fn table(&self) -> &Table {
        self.0.audited().expect("it was made from a table")
    }
}

impl Origin {
    /// Those of the files. A frame has none.
    pub fn names(&self) -> &[String] {
        if let Self::Files(names, _) = self { names } else { &[] }
    }

    /// Each column is parsed once, however many jobs follow.
    pub fn read(&self, flags: &ReadFlags) -> Result<Data, Error> {
        match self {
            Self::Files(_, files) => {
                let files = Files::clone(files).with_options(&flags.to_options());
                Ok(Data::new(files.read()?.keeping_columns()))
            }
            Self::Frame(data) if *flags == ReadFlags::default() => Ok(data.clone()),
            Self::Frame(_) => Err(Error::Argument("a data frame has been read already".into())),
        }
    }

    /// Reads the table for `spec`, with the settings that it had on `another` table. Those that this
    /// one cannot use are set aside.
    pub fn read_for(&self, mut spec: Spec, another: Vec<Setting>) -> Result<(Data, Spec), Error> {
        let mut data = None;
        for setting in another {
            let mut cause = String::new();
            if let Setting::Reading(_) = setting {
                let next = spec.clone().with(&setting);
                match self.read(&next.reading) {
                    Ok(read) if next.is_about(read.source()) => {
                        (data, spec) = (Some(read), next);
                        continue;
                    }
                    Ok(_) => cause += "the columns are not found that way",
                    Err(error) => cause = cause_of(&error),
                }
            }
            spec.set_aside.push((setting, cause));
        }
        let data = data.map_or_else(|| self.read(&spec.reading), Ok)?;
        let spec = spec.settled_on(data.source());
        Ok((data, spec))
    }

    /// Reads the table with these `flags`, and carries `spec` over to it from the table on which its marks were
    /// seen, under the spec of that time.
    pub fn carry(
        &self,
        spec: &Spec,
        (then, from): (&Spec, &Data),
        flags: &ReadFlags,
    ) -> Result<(Data, Spec), Error> {
        let aside = spec.set_aside.iter().map(|own| own.0.clone());
        let bare = Spec {
            reading: flags.clone(),
            limits: Vec::new(),
            by: Vec::new(),
            per: Vec::new(),
            across: Vec::new(),
            set_aside: Vec::new(),
            ..spec.clone()
        };
        let (data, mut next) =
            self.read_for(bare, spec.settings().into_iter().chain(aside).collect())?;
        let [old, new] =
            [(then, from), (&next, &data)].map(|(spec, data)| spec.bind(data.source()));
        let said = spec
            .said
            .carried(old.as_ref().or(Err(from.source())), new.as_ref().or(Err(data.source())))?;
        drop((old, new));
        next.said = said;
        Ok((data, next))
    }
}

impl std::fmt::Debug for Data {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Data").field(&self.0.column_names()).finish()
    }
}
