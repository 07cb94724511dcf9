//! The files that a folder or a pattern stands for, and the columns that their paths hold.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};
use std::io;
use std::path::{Component, Path, PathBuf};

use super::lakehouse;
use crate::note::Note;
use crate::remedy::Remedy;
use crate::{ErrorKind, TableError};

/// What Hive and Spark write for a key that is null.
const NULL_KEY: &str = "__HIVE_DEFAULT_PARTITION__";

pub(super) struct Listing {
    /// In the order of their paths, each with the `key=value` folders above it.
    pub(super) files: Vec<(PathBuf, Vec<(String, String)>)>,
    pub(super) note: Option<Note>,
}

/// `None` if `path` is neither a folder nor a pattern.
pub(super) fn list(path: &Path) -> Result<Option<Listing>, TableError> {
    let failed = |cause: &dyn std::fmt::Display| {
        TableError::new(ErrorKind::Io, format!("cannot read {path:?}: {cause}"))
    };
    let found = match path.to_str() {
        _ if path.is_dir() => files_below(path, usize::MAX),
        Some(text) if is_wild(text) && !path.exists() => matching(path),
        _ => return Ok(None),
    };
    let found = found.map_err(|error| failed(&error))?;
    if let Some((format, root)) = lakehouse::holding(&found) {
        return Err(failed(&format!(
            "{root:?} is {format} table, and its log says which of its files count; export it first"
        )));
    }
    let mut by_ending: BTreeMap<_, Vec<PathBuf>> = BTreeMap::new();
    for file in found {
        let ending = file.extension().filter(|_| path.is_dir()).map(|own| own.to_ascii_lowercase());
        by_ending.entry(ending).or_default().push(file);
    }
    let count: usize = by_ending.values().map(Vec::len).sum();
    let is_parquet = |ending: &Option<_>| *ending == Some("parquet".into());
    let is_prose = |ending: &Option<_>| *ending == Some("md".into());
    let kept = by_ending
        .into_iter()
        .max_by_key(|(ending, all)| (is_parquet(ending), !is_prose(ending), all.len()));
    let (ending, mut kept) = kept.ok_or_else(|| failed(&"no file is there"))?;
    kept.sort();
    let note = (kept.len() < count).then(|| {
        let fact = format!(
            "of the {count} files in {path:?}, read the {} that end in {:?}",
            kept.len(),
            ending.unwrap_or_default()
        );
        Note::new(fact, Remedy::setting("a quoted pattern such as 'data/*.csv' picks others", &[]))
    });
    let with_keys = |file: PathBuf| {
        let keys = keys_of(&file);
        (file, keys)
    };
    Ok(Some(Listing { files: kept.into_iter().map(with_keys).collect(), note }))
}

fn is_wild(text: &str) -> bool {
    text.contains(['*', '?', '['])
}

fn matching(pattern: &Path) -> io::Result<Vec<PathBuf>> {
    let parts = || pattern.components().filter(|part| *part != Component::CurDir);
    let is_fixed = |part: &Component<'_>| !is_wild(&part.as_os_str().to_string_lossy());
    let root: PathBuf = parts().take_while(is_fixed).collect();
    let rest: PathBuf = parts().skip_while(is_fixed).collect();
    let depth = if rest.iter().any(|part| part == "**") { usize::MAX } else { rest.iter().count() };
    let wanted = glob::Pattern::new(&rest.to_string_lossy()).map_err(io::Error::other)?;
    let options =
        glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
    let mut files = files_below(&root, depth)?;
    let mut found = HashSet::new();
    files.retain(|file| {
        file.strip_prefix(&root).is_ok_and(|own| wanted.matches_path_with(own, options))
            && found.insert(file.canonicalize().unwrap_or_else(|_| file.clone()))
    });
    Ok(files)
}

/// The files that hold something, down to so many levels. Links are followed; where levels have
/// no end, to each folder once.
fn files_below(root: &Path, depth: usize) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let mut visited = HashSet::new();
    let may_loop = depth == usize::MAX;
    // Linked folders wait until the others are done, so that a file goes by its own path.
    let mut waiting = VecDeque::from([(root.to_owned(), depth)]);
    while let Some((folder, depth)) = waiting.pop_front() {
        let here = Path::new(".").join(&folder);
        if !here.is_dir() || (may_loop && !visited.insert(here.canonicalize()?)) {
            continue;
        }
        let names = here.read_dir()?.map(|entry| Ok(entry?.file_name()));
        for name in names.collect::<io::Result<BTreeSet<_>>>()? {
            let path = folder.join(&name);
            match path.metadata() {
                _ if is_hidden(&name.to_string_lossy()) => {}
                Ok(found) if found.is_file() && found.len() > 0 => files.push(path),
                Ok(found) if !found.is_dir() || depth == 1 => {}
                Ok(_) if path.is_symlink() => waiting.push_back((path, depth - 1)),
                Ok(_) => waiting.push_front((path, depth - 1)),
                Err(_) if path.is_symlink() => {}
                Err(error) => return Err(error),
            }
        }
    }
    Ok(files)
}

/// Writers leave such files as `_SUCCESS`, `.part.crc` and `._part` beside the data.
fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || (name.starts_with('_') && !name.contains('='))
}

/// Those of the folders just above `file`, up to the first that is no key.
fn keys_of(file: &Path) -> Vec<(String, String)> {
    let decoded =
        |text| percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned();
    let pairs = file.iter().rev().skip(1).map_while(|folder| folder.to_str()?.split_once('='));
    let key = |(name, value)| {
        (decoded(name), if value == NULL_KEY { String::new() } else { decoded(value) })
    };
    let mut keys: Vec<_> = pairs.map(key).collect();
    keys.reverse();
    keys
}
