//! The file system that a program sees: its own changes, over what was recorded of the disk.
//!
//! As in Unix, folders give names to files, so a rename or a link moves no data. An operation asks
//! all its questions before it changes anything.

use std::rc::Rc;

use super::contents::Contents;
use super::{Attempt, Fact, Failure, Kind, Name, Outside, Question, SharedMap, Stat, unless};
use crate::term::Footprint;

const MAX_LINKS: usize = 40;
const MAX_NAME: usize = 255;
const MAX_PATH: usize = 4095;

pub(super) const READ: u32 = 4;
pub(super) const WRITE: u32 = 2;
pub(super) const SEARCH: u32 = 1;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Id {
    /// The one that the disk has at this path.
    Disk(Name),
    New(u64),
}

#[derive(Clone)]
pub(super) struct File {
    pub stat: Stat,
    /// `None` while they are those on the disk.
    pub contents: Option<Contents>,
    /// Whether the program has set its mode, owner or times.
    pub is_restamped: bool,
}

#[derive(Clone, Default)]
pub(super) struct Overlay {
    pub files: SharedMap<Id, File>,
    /// By folder and name. `None` hides what the disk has there.
    pub entries: SharedMap<(Id, Name), Option<Id>>,
    pub working_folder: Option<Name>,
    made: u64,
}

impl Overlay {
    pub fn add_to(&self, footprint: &mut Footprint) {
        let contents = self.files.values().filter_map(|it| it.contents.as_ref());
        contents.for_each(|it| it.add_to(footprint));
    }
}

/// Where a path leads.
pub(super) struct Place {
    /// The folders on the way, from the root on.
    pub folders: Vec<Id>,
    /// Its name in the last of them; `None` for the root, and if the path ends in `.` or `..`.
    pub name: Option<Name>,
    /// Without links or dots.
    pub path: Name,
    pub found: Option<(Id, Stat)>,
}

impl Place {
    pub fn existing(&self) -> Attempt<(Id, Stat)> {
        self.found.clone().ok_or(Failure::Posix("enoent"))
    }
}

pub(super) fn joined(folder: &[u8], name: &[u8]) -> Name {
    let folder = folder.strip_suffix(b"/").unwrap_or(folder);
    [folder, b"/", name].concat().into()
}

/// The last first.
fn parts(path: &[u8]) -> impl Iterator<Item = Name> {
    let parts = path.rsplit(|&byte| byte == b'/');
    parts.filter(|it| !it.is_empty()).map(Name::from)
}

impl Outside {
    fn fact(&self, question: Question) -> Attempt<Fact> {
        match self.record.ask(question)? {
            Fact::Missing(error) => Err(Failure::Posix(error)),
            fact => Ok(fact),
        }
    }

    pub(super) fn stat(&self, id: &Id) -> Attempt<Stat> {
        match (self.own.files.files.get(id), id) {
            (Some(file), _) => Ok(file.stat.clone()),
            (None, Id::Disk(path)) => match self.fact(Question::Entry(path.clone()))? {
                Fact::Stat(stat) => Ok(Rc::unwrap_or_clone(stat)),
                _ => unreachable!("the answer is a status"),
            },
            (None, Id::New(_)) => Err(Failure::Posix("enoent")),
        }
    }

    pub(super) fn contents(&self, id: &Id) -> Attempt<Contents> {
        let own = self.own.files.files.get(id);
        match (own.and_then(|it| it.contents.clone()), id) {
            (Some(contents), _) => Ok(contents),
            (None, Id::Disk(path)) => match self.fact(Question::Contents(path.clone()))? {
                Fact::Bytes(bytes) => Ok(Contents::of(bytes)),
                _ => unreachable!("the answer is bytes"),
            },
            (None, Id::New(_)) => Ok(Contents::empty()),
        }
    }

    pub(super) fn listing(&self, folder: &Id) -> Attempt<Vec<Name>> {
        let entries = &self.own.files.entries;
        let mut names = Vec::new();
        if let Id::Disk(path) = folder
            && let Fact::Names(on_disk) = self.fact(Question::Listing(path.clone()))?
        {
            let is_untouched = |it: &&Name| !entries.contains_key(&(folder.clone(), (*it).clone()));
            names.extend(on_disk.iter().filter(is_untouched).cloned());
        }
        let own = entries.range((folder.clone(), Name::default())..);
        let own = own.take_while(|((it, _), _)| it == folder);
        names.extend(own.filter_map(|((_, name), id)| id.as_ref().map(|_| name.clone())));
        Ok(names)
    }

    fn child(&self, folder: &Id, name: &Name) -> Attempt<Option<(Id, Stat)>> {
        unless(name.len() > MAX_NAME, "enametoolong")?;
        let own = self.own.files.entries.get(&(folder.clone(), name.clone()));
        let id = match (own, folder) {
            (Some(Some(id)), _) => id.clone(),
            (None, Id::Disk(path)) => Id::Disk(joined(path, name)),
            _ => return Ok(None),
        };
        match self.stat(&id) {
            Err(Failure::Posix("enoent")) => Ok(None),
            stat => Ok(Some((id, stat?))),
        }
    }

    pub(super) fn may(&self, stat: &Stat, access: u32) -> Attempt<bool> {
        let user = self.record.user()?;
        let shift = match () {
            () if user.id == 0 => return Ok(true),
            () if user.id == stat.owner => 6,
            () if user.groups.contains(&stat.group) => 3,
            () => 0,
        };
        Ok(stat.mode >> shift & access == access)
    }

    pub(super) fn permit(&self, stat: &Stat, access: u32) -> Attempt<()> {
        unless(!self.may(stat, access)?, "eacces")
    }

    pub(super) fn working_folder(&self) -> Attempt<Name> {
        match &self.own.files.working_folder {
            Some(folder) => Ok(folder.clone()),
            None => Ok(self.record.user()?.folder.clone()),
        }
    }

    /// `follows` says whether a link at the very end is followed too.
    pub(super) fn locate(&self, path: &[u8], follows: bool) -> Attempt<Place> {
        unless(path.is_empty(), "enoent")?;
        unless(path.len() > MAX_PATH, "enametoolong")?;
        let must_be_folder = path.ends_with(b"/");
        let mut ahead = Vec::from_iter(parts(path));
        if !path.starts_with(b"/") {
            ahead.extend(parts(&self.working_folder()?));
        }
        let root = Name::from(&b"/"[..]);
        let (mut folders, mut paths) = (vec![Id::Disk(root.clone())], vec![root]);
        let mut links = 0;
        while let Some(name) = ahead.pop() {
            let depth = folders.len();
            self.permit(&self.stat(&folders[depth - 1])?, SEARCH)?;
            if let b"." | b".." = &*name {
                let depth = (depth + 1 - name.len()).max(1);
                folders.truncate(depth);
                paths.truncate(depth);
                continue;
            }
            let (path, is_last) = (joined(&paths[depth - 1], &name), ahead.is_empty());
            let found = self.child(&folders[depth - 1], &name)?;
            match found.as_ref().map(|(id, stat)| (id, &stat.kind)) {
                Some((_, Kind::Link(target))) if follows || must_be_folder || !is_last => {
                    links += 1;
                    unless(links > MAX_LINKS, "eloop")?;
                    if target.starts_with(b"/") {
                        folders.truncate(1);
                        paths.truncate(1);
                    }
                    ahead.extend(parts(target));
                }
                Some((id, Kind::Directory)) if !is_last => {
                    folders.push(id.clone());
                    paths.push(path);
                }
                None if !is_last => return Err(Failure::Posix("enoent")),
                Some((_, kind)) if !is_last || (must_be_folder && *kind != Kind::Directory) => {
                    return Err(Failure::Posix("enotdir"));
                }
                _ => {
                    return Ok(Place {
                        folders,
                        name: Some(name),
                        path,
                        found,
                    });
                }
            }
        }
        let (id, path) = (folders.pop().zip(paths.pop())).expect("the root stays");
        Ok(Place {
            found: Some((id.clone(), self.stat(&id)?)),
            folders,
            name: None,
            path,
        })
    }

    /// The folder and the name of a place, if the user may change what is there.
    pub(super) fn slot(&self, place: &Place) -> Attempt<(Id, Name)> {
        let slot = place.folders.last().cloned().zip(place.name.clone());
        let slot = slot.ok_or(Failure::Posix("einval"))?;
        self.permit(&self.stat(&slot.0)?, WRITE).map(|()| slot)
    }

    /// The overlay's copy of a file whose status is known.
    pub(super) fn file_mut(&mut self, id: &Id) -> Attempt<&mut File> {
        let stat = self.stat(id)?;
        let files = &mut self.own_mut().files.files;
        Ok(files.entry(id.clone()).or_insert_with(|| File {
            stat,
            contents: None,
            is_restamped: false,
        }))
    }

    /// Gives a name to a file, or takes it away.
    pub(super) fn enter(&mut self, slot: (Id, Name), id: Option<Id>, now: i64) -> Attempt<()> {
        self.file_mut(&slot.0)?.stat.times[1..].fill(now);
        let on_disk = match &slot.0 {
            Id::Disk(folder) => Some(joined(folder, &slot.1)).filter(|path| {
                let fact = self.record.get(&Question::Entry(path.clone()));
                matches!(fact, Some(Fact::Stat(_)))
            }),
            Id::New(_) => None,
        };
        let entries = &mut self.own_mut().files.entries;
        match id == on_disk.map(Id::Disk) {
            true => entries.remove(&slot),
            false => entries.insert(slot, id),
        };
        Ok(())
    }

    pub(super) fn create(&mut self, place: &Place, kind: Kind, now: i64) -> Attempt<Id> {
        unless(place.found.is_some(), "eexist")?;
        let (slot, user) = (self.slot(place)?, self.record.user()?);
        let (mode, size, links) = match &kind {
            Kind::Directory => (0o040_755, 4096, 2),
            Kind::Link(target) => (0o120_777, target.len() as u64, 1),
            _ => (0o100_644, 0, 1),
        };
        let device = self.stat(&slot.0)?.devices[0];
        let overlay = &mut self.own_mut().files;
        overlay.made += 1;
        let id = Id::New(overlay.made);
        let file = File {
            contents: (kind == Kind::Regular).then(Contents::empty),
            is_restamped: false,
            stat: Stat {
                kind,
                size,
                times: [now; 3],
                mode,
                links,
                devices: [device, 0],
                inode: (1 << 48) + overlay.made,
                owner: user.id,
                group: user.groups.first().copied().unwrap_or_default(),
            },
        };
        overlay.files.insert(id.clone(), file);
        self.enter(slot, Some(id.clone()), now).map(|()| id)
    }

    /// Notes that a file has lost a name.
    pub(super) fn unlink(&mut self, id: &Id) -> Attempt<()> {
        let stat = &mut self.file_mut(id)?.stat;
        stat.links = match stat.kind {
            Kind::Directory => 0,
            _ => stat.links.saturating_sub(1),
        };
        self.release(id);
        Ok(())
    }

    /// Frees a file that has no name and is not open.
    pub(super) fn release(&mut self, id: &Id) {
        let is_nameless = (self.own.files.files.get(id)).is_some_and(|it| it.stat.links == 0);
        if is_nameless && !self.own.handles.values().any(|it| it.file == *id) {
            self.own_mut().files.files.remove(id);
        }
    }
}
