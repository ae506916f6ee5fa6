//! What a program would have done to the disk.

use std::collections::BTreeMap;
use std::fmt;

use super::contents::Contents;
use super::overlay::{Id, joined};
use super::{Fact, Kind, Name, Outside, Question};
use crate::term::Bits;

pub struct FileChange {
    /// From the run's first working folder, if it lies beneath that.
    pub path: String,
    pub deed: Deed,
}

pub enum Deed {
    Written(Contents),
    MadeFolder,
    Linked(String),
    /// It was renamed from there, or is a hard link to that.
    Moved(String),
    /// Its mode, owner or times.
    Restamped,
    Deleted,
}

impl Deed {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Written(_) => "written",
            Self::MadeFolder => "folder",
            Self::Linked(_) => "link",
            Self::Moved(_) => "moved",
            Self::Restamped => "attributes",
            Self::Deleted => "deleted",
        }
    }
}

impl FileChange {
    /// The first bytes of a file that was written, if they fit in memory.
    pub fn bytes(&self, most: u64) -> Option<Bits> {
        match &self.deed {
            Deed::Written(contents) => contents.read(0, most).ok(),
            _ => None,
        }
    }
}

impl fmt::Display for FileChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.path)?;
        match &self.deed {
            Deed::Written(it) if it.size() == 1 => f.write_str("written, 1 byte"),
            Deed::Written(it) => write!(f, "written, {} bytes", it.size()),
            Deed::MadeFolder => f.write_str("a new folder"),
            Deed::Linked(target) => write!(f, "a link to {target}"),
            Deed::Moved(from) => write!(f, "what was {from}"),
            Deed::Restamped => f.write_str("a new mode, owner or time"),
            Deed::Deleted => f.write_str("deleted"),
        }
    }
}

impl Outside {
    /// In the order of their paths.
    pub fn changes(&self) -> Vec<FileChange> {
        let overlay = &self.own.files;
        let named = overlay.entries.iter();
        let homes = BTreeMap::from_iter(named.filter_map(|(slot, id)| Some((id.as_ref()?, slot))));
        let mut deeds = BTreeMap::new();
        for (id, file) in &overlay.files {
            let deed = match &file.contents {
                Some(contents) => Deed::Written(contents.clone()),
                None if file.is_restamped => Deed::Restamped,
                None => continue,
            };
            if matches!(id, Id::Disk(_)) && file.stat.links > 0 {
                deeds.insert(path_of(id, &homes), deed);
            }
        }
        for ((folder, name), id) in &overlay.entries {
            let file = id.as_ref().and_then(|id| overlay.files.get(id));
            let contents = file.and_then(|it| it.contents.clone());
            let deed = match (id, contents, file.map(|it| &it.stat.kind)) {
                (None, ..) => Deed::Deleted,
                (_, Some(contents), _) => Deed::Written(contents),
                (Some(Id::Disk(path)), ..) => Deed::Moved(self.shown(path)),
                (.., Some(Kind::Link(to))) => Deed::Linked(String::from_utf8_lossy(to).into()),
                _ => Deed::MadeFolder,
            };
            let path = joined(&path_of(folder, &homes), name);
            // A folder that was emptied and deleted may have a successor.
            if !(matches!(deed, Deed::Deleted) && deeds.contains_key(&path)) {
                deeds.insert(path, deed);
            }
        }
        let change = |(path, deed): (Name, Deed)| FileChange {
            path: self.shown(&path),
            deed,
        };
        deeds.into_iter().map(change).collect()
    }

    /// By the path that `changes` gives, or the whole one.
    pub fn change_of(&self, name: &str) -> Option<FileChange> {
        let name = self.shown(name.trim_start_matches("./").as_bytes());
        self.changes().into_iter().find(|it| it.path == name)
    }

    /// A path from the run's first working folder, if it lies beneath that.
    pub fn shown(&self, path: &[u8]) -> String {
        let inside = match self.record.get(&Question::User) {
            Some(Fact::User(user)) if *user.folder == *path => Some(&b"."[..]),
            Some(Fact::User(user)) => path.strip_prefix(&*joined(&user.folder, b"")),
            _ => None,
        };
        String::from_utf8_lossy(inside.unwrap_or(path)).into_owned()
    }
}

/// Where a file is now, given the names that the overlay has given.
fn path_of(id: &Id, homes: &BTreeMap<&Id, &(Id, Name)>) -> Name {
    let (mut id, mut names) = (id.clone(), Vec::new());
    loop {
        let (folder, name) = match (homes.get(&id), &id) {
            (Some(&slot), _) => slot.clone(),
            (None, Id::Disk(path)) if path.len() > 1 => {
                let slash = path.iter().rposition(|&it| it == b'/').unwrap_or(0);
                (
                    Id::Disk(path[..slash.max(1)].into()),
                    path[slash + 1..].into(),
                )
            }
            _ => break,
        };
        names.push(name);
        id = folder;
    }
    let root = Name::from(&b"/"[..]);
    names.iter().rfold(root, |path, name| joined(&path, name))
}
