//! Results of the compiler, kept between runs. A cache that fails only costs time.

mod digest;

use std::env;
use std::fs::{self, DirBuilder};
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use tempfile::NamedTempFile;

use self::digest::DIGEST_LENGTH;
pub use self::digest::Digest;

/// Every edit of a file makes an entry, so old ones must go.
const LIFETIME: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// A folder with a file for each key: a checksum, then the contents.
pub struct Cache {
    folder: Option<PathBuf>,
}

impl Cache {
    pub fn of_user() -> Self {
        let variable = |name| Some(PathBuf::from(env::var_os(name)?)).filter(|p| p.is_absolute());
        let platform = || match env::consts::OS {
            "windows" => variable("LOCALAPPDATA"),
            "macos" => Some(variable("HOME")?.join("Library/Caches")),
            _ => Some(variable("HOME")?.join(".cache")),
        };
        let base = variable("XDG_CACHE_HOME").or_else(platform);
        Self {
            folder: base.map(|base| base.join("framestep")),
        }
    }

    pub fn get(&self, key: &Digest) -> Option<Vec<u8>> {
        let mut checksum = fs::read(self.folder.as_ref()?.join(&key.0)).ok()?;
        if checksum.len() < DIGEST_LENGTH {
            return None;
        }
        let contents = checksum.split_off(DIGEST_LENGTH);
        (checksum == checksum_of(key, &contents).as_bytes()).then_some(contents)
    }

    pub fn put(&self, key: &Digest, contents: &[u8]) {
        self.write(key, contents).ok();
        self.remove_old_entries().ok();
    }

    /// A folder that is kept for as long as it is asked for. Without a cache it is a temporary one.
    pub fn folder_for(&self, key: &Digest) -> io::Result<PathBuf> {
        let lasting = || -> io::Result<PathBuf> {
            let folder = self.made()?.join(&key.0);
            fs::create_dir_all(&folder)?;
            fs::File::open(&folder)?.set_modified(SystemTime::now())?;
            Ok(folder)
        };
        lasting().or_else(|_| Ok(tempfile::TempDir::with_prefix("framestep-")?.keep()))
    }

    fn folder(&self) -> io::Result<&PathBuf> {
        self.folder.as_ref().ok_or(io::ErrorKind::NotFound.into())
    }

    fn made(&self) -> io::Result<&PathBuf> {
        let folder = self.folder()?;
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(folder)?;
        Ok(folder)
    }

    fn write(&self, key: &Digest, contents: &[u8]) -> io::Result<()> {
        let folder = self.made()?;
        let mut file = NamedTempFile::new_in(folder)?;
        file.write_all(checksum_of(key, contents).as_bytes())?;
        file.write_all(contents)?;
        file.persist(folder.join(&key.0))?;
        Ok(())
    }

    fn remove_old_entries(&self) -> io::Result<()> {
        for entry in fs::read_dir(self.folder()?)? {
            let entry = entry?;
            let age = entry.metadata()?.modified()?.elapsed();
            let is_entry = entry.file_name().len() == DIGEST_LENGTH;
            if is_entry && age.is_ok_and(|age| age > LIFETIME) {
                fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()))?;
            }
        }
        Ok(())
    }
}

fn checksum_of(key: &Digest, contents: &[u8]) -> String {
    Digest::of((&key.0, contents)).0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cache_with_entry() -> (tempfile::TempDir, Cache, Digest) {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache {
            folder: Some(folder.path().to_owned()),
        };
        let key = Digest::of("key");
        cache.put(&key, b"contents");
        assert_eq!(cache.get(&key).unwrap(), b"contents");
        (folder, cache, key)
    }

    #[test]
    fn any_damage_is_a_miss() {
        let (folder, cache, key) = cache_with_entry();
        let file = folder.path().join(&key.0);
        let sound = fs::read(&file).unwrap();
        for at in 0..sound.len() {
            let mut flipped = sound.clone();
            flipped[at] ^= 1;
            for damaged in [&sound[..at], &flipped] {
                fs::write(&file, damaged).unwrap();
                assert_eq!(cache.get(&key), None);
            }
        }
    }

    #[test]
    fn a_write_clears_out_old_entries() {
        let (folder, cache, key) = cache_with_entry();
        let file = fs::File::options()
            .write(true)
            .open(folder.path().join(&key.0));
        file.unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
        cache.put(&Digest::of("another"), b"new");
        assert_eq!(cache.get(&key), None);
        assert_eq!(cache.get(&Digest::of("another")).unwrap(), b"new");
    }
}
