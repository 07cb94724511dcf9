//! Fetches the Hockey Databank files. They may be used freely, but are not ours to pass on.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};

const PINNED_COMMIT: &str = "https://raw.githubusercontent.com/rippinrobr/hockey-databank/de5944312d2e64944cfd7f61459f4c24938a387b";
const FILES: [(&str, &str); 2] = [
    ("Master.csv", "eb002da19f24c4917263e295494ed2c6d369052c020cd0dd630c27025de1132f"),
    ("Scoring.csv", "97340dfa12a51aa8c1b16bca6180a9a693d536b1b172b156b17439c4bbb9e725"),
];

pub(crate) fn download_nhl(folder: &Path) -> Result<()> {
    let config = ureq::Agent::config_builder().timeout_global(Some(Duration::from_secs(120)));
    let agent = config.build().into();
    FILES.iter().try_for_each(|(name, sha256)| {
        let url = format!("{PINNED_COMMIT}/{name}");
        fetch(&agent, &url, &folder.join(name), sha256)
            .with_context(|| format!("cannot fetch {url}"))
    })
}

/// Afterwards `path` has the expected contents, or is as it was.
fn fetch(agent: &ureq::Agent, url: &str, path: &Path, sha256: &str) -> Result<()> {
    if std::fs::read(path).is_ok_and(|bytes| checksum(&bytes) == sha256) {
        return Ok(());
    }
    let bytes = agent.get(url).call()?.body_mut().read_to_vec()?;
    ensure!(checksum(&bytes) == sha256, "its SHA-256 is {}, not {sha256}", checksum(&bytes));
    let folder = path.parent().context("the file needs a folder")?;
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&bytes)?;
    file.persist(path)?;
    Ok(())
}

fn checksum(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::net::TcpListener;

    use super::*;

    const SHA256_OF_ABC: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    /// Fetches from a server on loopback that gives one `reply`.
    fn fetch_reply(reply: &'static str, path: &Path) -> Result<()> {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/file.csv", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            let (mut stream, _) = listener.accept().unwrap();
            BufReader::new(&stream)
                .lines()
                .take_while(|line| !line.as_ref().unwrap().is_empty())
                .count();
            stream.write_all(reply.as_bytes()).unwrap();
        });
        fetch(&ureq::Agent::config_builder().proxy(None).build().into(), &url, path, SHA256_OF_ABC)
    }

    #[test]
    fn only_a_whole_and_correct_file_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file.csv");
        let not_found = "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n";
        let cut_short = "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nab";
        let changed = "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabd";
        for reply in [not_found, cut_short, changed] {
            assert!(fetch_reply(reply, &path).is_err());
            assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        }

        std::fs::write(&path, "stale").unwrap();
        fetch_reply("HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabc", &path).unwrap();
        fetch_reply(not_found, &path).expect("a good file is not fetched again");
        assert_eq!(std::fs::read(&path).unwrap(), b"abc");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    #[ignore = "needs the Hockey Databank files in PSKYLINE_NHL"]
    fn the_pinned_checksums_are_those_of_the_files() {
        let folder = std::env::var("PSKYLINE_NHL").unwrap();
        for (name, sha256) in FILES {
            assert_eq!(checksum(&std::fs::read(Path::new(&folder).join(name)).unwrap()), sha256);
        }
    }
}
