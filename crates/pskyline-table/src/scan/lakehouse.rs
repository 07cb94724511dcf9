//! Tables whose folders keep the files of earlier versions. Only their logs tell the live ones.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// The format, with its article, and the folder of such a table that holds one of `files`.
pub(super) fn holding(files: &[PathBuf]) -> Option<(&'static str, PathBuf)> {
    // Iceberg's own marks are too plain to condemn a folder of other files.
    let may_be_iceberg =
        files.iter().any(|file| file.extension().is_some_and(|own| own == "parquet"));
    let mut folders = HashSet::new();
    let mut examined = HashSet::new();
    let parents = files.iter().filter_map(|file| file.parent()).filter(|own| folders.insert(*own));
    for folder in parents.filter_map(|own| Path::new(".").join(own).canonicalize().ok()) {
        for above in folder.ancestors().take_while(|above| examined.insert(above.to_path_buf())) {
            if let Some(format) = format_of(above, may_be_iceberg) {
                return Some((format, above.to_owned()));
            }
        }
    }
    None
}

fn format_of(root: &Path, may_be_iceberg: bool) -> Option<&'static str> {
    // A compressed one ends in .gz.metadata.json, or with older writers in .metadata.json.gz.
    let is_of_iceberg = |name: &str| {
        name.trim_end_matches(".gz").ends_with(".metadata.json") || name == "version-hint.text"
    };
    let mut metadata = root.join("metadata").read_dir().into_iter().flatten().flatten();
    if root.join("_delta_log").exists() {
        Some("a Delta")
    } else if root.join(".hoodie").exists() {
        Some("a Hudi")
    } else {
        metadata
            .any(|entry| may_be_iceberg && is_of_iceberg(&entry.file_name().to_string_lossy()))
            .then_some("an Iceberg")
    }
}
