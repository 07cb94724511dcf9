use std::io::Read;
use std::path::Path;

use super::paths::{self, Listing};
use super::{Arrangement, lakehouse};
use crate::input::Input;
use crate::note::Note;
use crate::{ReadOptions, Remedy, Table, TableError, limits};

/// A folder may hold more files than a process can have open.
const KEPT_OPEN: usize = 64;

/// One table in one or more files, opened and not yet read. Their rows are numbered on in the
/// order in which they are added.
///
/// gzip and Zstandard are unpacked, and a pipe is copied, as they are added. What is large then
/// goes to a temporary file, so that it can be read more than once.
#[derive(Clone)]
#[must_use]
pub struct Files {
    pub(super) members: Vec<Member>,
    pub(super) options: ReadOptions,
    notes: Vec<Note>,
}

#[derive(Clone)]
pub(super) struct Member {
    pub(super) label: String,
    pub(super) input: Input,
    /// The columns that its path holds.
    keys: Vec<(String, String)>,
}

impl Files {
    /// No file yet.
    pub fn new(options: &ReadOptions) -> Self {
        Self { members: Vec::new(), options: options.clone(), notes: Vec::new() }
    }

    /// Adds the file at `path`. Of a folder, or a pattern such as `data/**/*.parquet`, it adds each
    /// file, and folders called `key=value` give columns.
    ///
    /// # Errors
    ///
    /// If it cannot be opened or unpacked, or there is no room for its temporary copy.
    pub fn with_path(mut self, path: impl AsRef<Path>) -> Result<Self, TableError> {
        let path = path.as_ref();
        let alone = || Listing { files: vec![(path.into(), Vec::new())], note: None };
        let Listing { files, note } = paths::list(path)?.unwrap_or_else(alone);
        // A shell's pattern also gives the files of such a table, one by one.
        if let [(file, _)] = &files[..]
            && let Some((format, root)) = lakehouse::holding(std::slice::from_ref(file))
            && file.extension().is_some_and(|ending| ending == "parquet")
        {
            let fact = format!("{root:?} is {format} table, so its files may hold deleted rows");
            if self.notes.iter().all(|known| known.fact() != fact) {
                self.notes
                    .push(Note::new(fact, Remedy::setting("export the table to be sure", &[])));
            }
        }
        for (path, keys) in files {
            let input = Input::open(&path, &self.options)?;
            let input = if self.members.len() < KEPT_OPEN { input } else { input.closed(&path) };
            self.members.push(Member { label: format!("{path:?}"), input, keys });
        }
        self.notes.extend(note);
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
        let input =
            Input::from_reader(reader, limits::SPOOLED_BYTES.lowered_to(bytes), &self.options)?;
        self.members.push(Member { label: "the input".into(), input, keys: Vec::new() });
        Ok(self)
    }

    /// The same files, to be read in another way.
    pub fn with_options(self, options: &ReadOptions) -> Self {
        Self { options: options.clone(), ..self }
    }

    /// The bytes of all the files, once unpacked.
    pub fn size(&self) -> u64 {
        self.members.iter().map(|member| member.input.len()).sum()
    }

    /// Reads all the rows into memory.
    ///
    /// # Errors
    ///
    /// As [`Table::open`], and if the files' columns differ or there is no file.
    pub fn read(&self) -> Result<Table, TableError> {
        let read = |Member { label, input, .. }: &Member| {
            Table::of_input(input.clone(), &self.options).map_err(|error| self.blame(label, error))
        };
        let tables = self.members.iter().map(read).collect::<Result<_, _>>()?;
        let (mut tables, _) = self.arranged(tables)?;
        let notes = self.notes(tables.iter().map(Table::remarks));
        let table = match tables.len() {
            1 => tables.swap_remove(0),
            _ => Table::concat(&tables.iter().collect::<Vec<_>>())?,
        };
        Ok(table.with_notes(notes))
    }

    /// The notes of each file, which name it if there are several.
    pub(super) fn notes<'a>(&self, each: impl Iterator<Item = &'a [Note]>) -> Vec<Note> {
        let labelled = self.members.iter().zip(each).flat_map(|(member, notes)| {
            let start =
                if self.members.len() > 1 { format!("{}: ", member.label) } else { String::new() };
            notes.iter().map(move |note| note.clone().after(&start))
        });
        self.notes.iter().cloned().chain(labelled).collect()
    }

    pub(super) fn blame(&self, label: &str, error: TableError) -> TableError {
        if self.members.len() > 1 { error.in_file(label) } else { error }
    }

    /// A table of each file, all with the same columns, and how each came by those.
    pub(super) fn arranged(
        &self,
        tables: Vec<Table>,
    ) -> Result<(Vec<Table>, Vec<Arrangement>), TableError> {
        let headings = tables.iter().zip(&self.members);
        let headings =
            headings.map(|(table, member)| (table.names(), &*member.keys, &*member.label));
        let (names, each) = Arrangement::of_each(&headings.collect::<Vec<_>>())?;
        let tables = tables.into_iter().zip(&each).map(|(table, own)| table.arranged(&names, own));
        Ok((tables.collect::<Result<_, _>>()?, each))
    }
}

impl std::fmt::Debug for Files {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.members.iter().map(|member| &member.label)).finish()
    }
}
