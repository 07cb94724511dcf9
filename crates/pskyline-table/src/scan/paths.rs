//! The files that a folder or a pattern stands for, and the columns that their paths hold.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::note::Note;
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
    let is_wild = |text: &str| text.contains(['*', '?', '[']);
    let (root, pattern): (PathBuf, _) = match path.to_str() {
        Some(text) if path.is_dir() => {
            (path.into(), format!("{}/**/*", glob::Pattern::escape(text)))
        }
        Some(text) if is_wild(text) && !path.exists() => {
            let fixed = path.iter().take_while(|part| !is_wild(&part.to_string_lossy()));
            (fixed.collect(), text.to_owned())
        }
        _ => return Ok(None),
    };
    if ["_delta_log", ".hoodie", "metadata/version-hint.text"]
        .iter()
        .any(|log| root.join(log).exists())
    {
        return Err(failed(&"its log says which of its files count; export the table first"));
    }
    let depth = |path: &Path| path.iter().filter(|part| *part != ".").count();
    let mut by_ending: BTreeMap<_, Vec<PathBuf>> = BTreeMap::new();
    for found in glob::glob(&pattern).map_err(|error| failed(&error))? {
        let found = found.map_err(|error| failed(&error))?;
        // Writers leave such files as _SUCCESS and .part.crc beside the data.
        let mut below = found
            .iter()
            .rev()
            .take(depth(&found).saturating_sub(depth(&root)))
            .map(|part| part.to_string_lossy());
        if found.is_file() && !below.any(|part| part.starts_with(['.', '_']) && !part.contains('='))
        {
            let ending =
                found.extension().filter(|_| path.is_dir()).map(|own| own.to_ascii_lowercase());
            by_ending.entry(ending).or_default().push(found);
        }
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
        Note::new(fact, "a quoted pattern such as 'data/*.csv' picks others")
    });
    let with_keys = |file: PathBuf| {
        let keys = keys_of(&file);
        (file, keys)
    };
    Ok(Some(Listing { files: kept.into_iter().map(with_keys).collect(), note }))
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
