//! Answers about files and variables. Nothing here writes, and only a regular file is ever opened.

use std::env;
use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::builtins::outside::{Fact, Kind, Name, Question, Stat, User};
use crate::interrupt;
use crate::memory::{self, OutOfMemory};
use crate::term::{Bits, Value};

/// What is there now. `None` for a question of another kind.
pub fn look_up(question: &Question) -> Result<Option<Fact>, OutOfMemory> {
    let text = |text: &OsStr| Value::string(&text.to_string_lossy());
    let fact = match question {
        Question::Variable(name) => Ok(Fact::Term(
            env::var_os(name).map_or(Value::FALSE, |it| text(&it)),
        )),
        Question::Variables => {
            let mut all = Vec::from_iter(env::vars_os());
            all.sort();
            let pairs = all
                .iter()
                .map(|it| Value::tuple([text(&it.0), text(&it.1)]));
            Ok(Fact::Term(Value::list(pairs)))
        }
        Question::User => Ok(Fact::User(Rc::new(user()))),
        Question::Entry(path) => entry(&path_of(path)).map(|it| Fact::Stat(Rc::new(it))),
        Question::Listing(path) => listing(&path_of(path)).map(Fact::Names),
        Question::Contents(path) => {
            // Some of the system's own files look regular, and never end.
            let read = interrupt::apart((path_of(path), memory::room() as u64), |(path, most)| {
                contents(path, *most).map_err(|it| it.kind())
            });
            (read.map(|it| Fact::Bytes(Bits::from_bytes(it)))).map_err(io::Error::from)
        }
        _ => return Ok(None),
    };
    Ok(Some(match fact.map_err(|it| it.kind()) {
        Ok(fact) => fact,
        Err(ErrorKind::OutOfMemory) => return Err(OutOfMemory),
        Err(ErrorKind::NotFound) => Fact::Missing("enoent"),
        Err(ErrorKind::PermissionDenied) => Fact::Missing("eacces"),
        Err(ErrorKind::NotADirectory) => Fact::Missing("enotdir"),
        Err(ErrorKind::InvalidFilename) => Fact::Missing("enametoolong"),
        Err(ErrorKind::InvalidInput) => Fact::Missing("einval"),
        Err(_) => Fact::Missing("eio"),
    }))
}

pub fn name_of(path: impl AsRef<OsStr>) -> Name {
    path.as_ref().as_encoded_bytes().into()
}

fn listing(folder: &Path) -> io::Result<Rc<[Name]>> {
    let names = fs::read_dir(folder)?.map(|entry| Ok(name_of(entry?.file_name())));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    // The disk's own order differs from copy to copy.
    names.sort();
    Ok(names.into())
}

fn contents(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let about = fs::metadata(path)?;
    if !about.is_file() {
        return Err(ErrorKind::InvalidInput.into());
    }
    let mut bytes = Vec::new();
    if about.len() < most {
        bytes.reserve_exact(about.len() as usize);
        // Growing takes room for two.
        let most = about.len().max(most / 2) + 1;
        if (File::open(path)?.take(most).read_to_end(&mut bytes)? as u64) < most {
            return Ok(bytes);
        }
    }
    Err(ErrorKind::OutOfMemory.into())
}

fn entry(path: &Path) -> io::Result<Stat> {
    let about = fs::symlink_metadata(path)?;
    // These links lead to framestep's own streams.
    let is_stream = path.parent().is_some_and(|it| it.ends_with("fd"))
        && (path.starts_with("/proc") || path.starts_with("/dev"));
    let kind = match about.file_type() {
        _ if is_stream => Kind::Device,
        it if it.is_symlink() => Kind::Link(name_of(fs::read_link(path)?)),
        it if it.is_dir() => Kind::Directory,
        it if it.is_file() => Kind::Regular,
        _ => Kind::Other,
    };
    Ok(stat(&about, kind))
}

#[cfg(unix)]
pub fn path_of(name: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
pub fn path_of(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}

#[cfg(unix)]
fn stat(about: &Metadata, kind: Kind) -> Stat {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    let is_device = about.file_type().is_char_device() || about.file_type().is_block_device();
    Stat {
        kind: if is_device { Kind::Device } else { kind },
        size: about.len(),
        times: [about.atime(), about.mtime(), about.ctime()],
        mode: about.mode(),
        links: about.nlink(),
        devices: [about.dev(), about.rdev()],
        inode: about.ino(),
        owner: about.uid(),
        group: about.gid(),
    }
}

#[cfg(not(unix))]
fn stat(about: &Metadata, kind: Kind) -> Stat {
    let age = (about.modified().ok()).and_then(|it| it.duration_since(std::time::UNIX_EPOCH).ok());
    Stat {
        kind,
        size: about.len(),
        times: [age.unwrap_or_default().as_secs() as i64; 3],
        mode: 0o777,
        links: 1,
        devices: [0; 2],
        inode: 0,
        owner: 0,
        group: 0,
    }
}

fn user() -> User {
    let (id, groups) = identity();
    User {
        id,
        groups,
        folder: name_of(env::current_dir().unwrap_or_else(|_| "/".into())),
    }
}

#[cfg(target_os = "linux")]
fn identity() -> (u32, Vec<u32>) {
    use rustix::process::{getegid, geteuid, getgroups};
    let groups = [getegid()]
        .into_iter()
        .chain(getgroups().unwrap_or_default());
    (geteuid().as_raw(), groups.map(|it| it.as_raw()).collect())
}

/// That of the home folder's owner.
#[cfg(not(target_os = "linux"))]
fn identity() -> (u32, Vec<u32>) {
    let home = env::home_dir().and_then(|it| entry(&it).ok());
    home.map_or((0, Vec::new()), |it| (it.owner, vec![it.group]))
}
