use std::io::Read;
use std::path::Path;

use crate::error::quote;
use crate::input::Input;
use crate::note::Note;
use crate::{ReadOptions, Table, TableError, limits};

/// One table in one or more files, opened and not yet read. Their rows are numbered on in the
/// order in which they are added.
///
/// gzip and Zstandard are unpacked, and a pipe is copied, as they are added. What is large then
/// goes to a temporary file, so that it can be read more than once.
#[derive(Clone)]
#[must_use]
pub struct Files {
    pub(super) inputs: Vec<(String, Input)>,
    pub(super) options: ReadOptions,
}

impl Files {
    /// No file yet.
    pub fn new(options: &ReadOptions) -> Self {
        Self { inputs: Vec::new(), options: options.clone() }
    }

    /// Adds the file at `path`.
    ///
    /// # Errors
    ///
    /// If it cannot be opened or unpacked, or there is no room for its temporary copy.
    pub fn with_path(mut self, path: impl AsRef<Path>) -> Result<Self, TableError> {
        self.inputs.push((format!("{:?}", path.as_ref()), Input::open(path.as_ref())?));
        Ok(self)
    }

    /// Adds all that `reader` gives.
    ///
    /// # Errors
    ///
    /// As for [`Files::with_path`].
    pub fn with_reader(self, reader: impl Read) -> Result<Self, TableError> {
        self.with_reader_up_to(reader, limits::SPOOLED_BYTES.most)
    }

    /// Like [`Files::with_reader`], and fails if it gives or unpacks to more than so many bytes.
    ///
    /// # Errors
    ///
    /// As for [`Files::with_path`], and if it gives or unpacks to more than so many bytes.
    pub fn with_reader_up_to(mut self, reader: impl Read, bytes: u64) -> Result<Self, TableError> {
        self.inputs.push((
            "the input".into(),
            Input::from_reader(reader, limits::SPOOLED_BYTES.lowered_to(bytes))?,
        ));
        Ok(self)
    }

    /// The same files, to be read in another way.
    pub fn with_options(self, options: &ReadOptions) -> Self {
        Self { options: options.clone(), ..self }
    }

    /// The bytes of all the files, once unpacked.
    pub fn size(&self) -> u64 {
        self.inputs.iter().map(|(_, input)| input.len()).sum()
    }

    /// Reads all the rows into memory.
    ///
    /// # Errors
    ///
    /// As [`Table::open`], and if the files' columns differ or there is no file.
    pub fn read(&self) -> Result<Table, TableError> {
        let read = |(label, input): &(String, Input)| {
            Table::of_input(input.clone(), &self.options).map_err(|error| self.blame(label, error))
        };
        let mut tables: Vec<Table> = self.inputs.iter().map(read).collect::<Result<_, _>>()?;
        self.check_names(&tables.iter().map(Table::names).collect::<Vec<_>>())?;
        if tables.len() == 1 {
            return Ok(tables.swap_remove(0));
        }
        let notes = self.notes(tables.iter().map(Table::own_notes));
        Ok(Table::concat(&tables.iter().collect::<Vec<_>>())?.with_notes(notes))
    }

    /// The notes of each file, which name it if there are several.
    pub(super) fn notes<'a>(&self, each: impl Iterator<Item = &'a [Note]>) -> Vec<Note> {
        let labelled =
            self.inputs.iter().zip(each).flat_map(|((label, _), notes)| {
                notes.iter().map(move |note| {
                    if self.inputs.len() > 1 { note.in_file(label) } else { note.clone() }
                })
            });
        labelled.collect()
    }

    pub(super) fn blame(&self, label: &str, error: TableError) -> TableError {
        if self.inputs.len() > 1 { error.in_file(label) } else { error }
    }

    pub(super) fn check_names(&self, each: &[&[String]]) -> Result<(), TableError> {
        let first =
            each.first().ok_or_else(|| TableError::malformed("there is no file to read"))?;
        let Some(other) = each.iter().position(|names| names != first) else { return Ok(()) };
        let at = first.iter().zip(each[other]).take_while(|(a, b)| a == b).count();
        let [own, others] = [*first, each[other]]
            .map(|names| names.get(at).map_or("missing".into(), |name| quote(name)));
        Err(TableError::malformed(format!(
            "the files' columns differ: column {} is {own} in {}, and {others} in {}",
            at + 1,
            self.inputs[0].0,
            self.inputs[other].0,
        )))
    }
}

impl std::fmt::Debug for Files {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.inputs.iter().map(|(label, _)| label)).finish()
    }
}
