//! The native functions under `prim_file` that take a path.

use super::names::{native, path};
use super::overlay::{Id, Place, READ, SEARCH, WRITE};
use super::{Attempt, Failure, Kind, Outside, PRIVATE, Question, Stat, answer, nif, now, unless};
use crate::builtins::{Builtin, World, argument, effect, result};
use crate::term::{Value, atom};

const OK: Attempt = Ok(Value::Atom(atom::OK));

pub(super) const BUILTINS: &[Builtin] = &[
    nif!("read_info_nif", 2, |args, world| {
        let place = locate(&args[0], args[1] != Value::Int(0), world)?;
        world.outside.file_info(&place.existing()?.1)
    }),
    nif!("read_link_nif", 1, |args, world| {
        match locate(&args[0], false, world)?.existing()?.1.kind {
            Kind::Link(target) => Ok(result::tagged("ok", Value::binary(&*target))),
            _ => Err(Failure::Posix("einval")),
        }
    }),
    nif!("list_dir_nif", 1, |args, world| {
        let (id, _) = world.outside.folder(&path(&args[0])?, READ)?.existing()?;
        // `prim_file` turns them round.
        let names = world.outside.listing(&id)?.into_iter().rev();
        let names = Value::list(names.map(|name| Value::binary(&*name)));
        Ok(result::tagged("ok", names))
    }),
    nif!("get_cwd_nif", 0, |_, world| {
        let folder = world.outside.working_folder()?;
        Ok(result::tagged("ok", Value::binary(&*folder)))
    }),
    nif!("set_cwd_nif", 1, |args, world| {
        let place = world.outside.folder(&path(&args[0])?, SEARCH)?;
        world.outside.own_mut().files.working_folder = Some(place.path);
        OK
    }),
    nif!("make_dir_nif", 1, |args, world| {
        create(&args[0], Kind::Directory, world)
    }),
    nif!("make_soft_link_nif", 2, |args, world| {
        let target = path(&args[0])?;
        unless(target.is_empty(), "enoent")?;
        create(&args[1], Kind::Link(target.into()), world)
    }),
    nif!("make_hard_link_nif", 2, link),
    nif!("del_file_nif", 1, |args, world| {
        let place = locate_name(&args[0], world)?;
        check_slash(&args[0], &place.existing()?.1)?;
        unless(place.existing()?.1.kind == Kind::Directory, "eperm")?;
        remove(&place, world)
    }),
    nif!("del_dir_nif", 1, |args, world| {
        let place = locate_name(&args[0], world)?;
        let (id, stat) = place.existing()?;
        unless(stat.kind != Kind::Directory, "enotdir")?;
        unless(
            path(&args[0])?.ends_with(b"..") && place.name.is_none(),
            "eexist",
        )?;
        world.outside.slot(&place)?;
        unless(!world.outside.listing(&id)?.is_empty(), "eexist")?;
        remove(&place, world)
    }),
    nif!("rename_nif", 2, rename),
    nif!("set_permissions_nif", 2, |args, world| {
        const SETTABLE: u32 = 0o6777;
        let mode: u32 = argument::fitting(&args[1])?;
        restamp(&args[0], world, |it| {
            it.mode = it.mode & !SETTABLE | mode & SETTABLE
        })
    }),
    nif!("set_owner_nif", 3, set_owner),
    nif!("set_time_nif", 4, |args, world| {
        let times = [argument::integer(&args[1])?, argument::integer(&args[2])?];
        restamp(&args[0], world, |it| it.times[..2].copy_from_slice(&times))
    }),
    nif!("altname_nif", 1, |_, _| Err(Failure::Posix("enotsup"))),
    nif!("get_device_cwd_nif", 1, |_, _| Err(Failure::Posix(
        "enotsup"
    ))),
    // What a name leads to, or else `{error, Why}`.
    effect(PRIVATE, "kind", 1, |args, world| {
        let place = world.outside.locate(&native(&args[0])?, true);
        answer(place.and_then(|it| Ok(type_of(&it.existing()?.1.kind))))
    }),
    // Whether it is a folder. If so, modules are looked for there from now on.
    effect(PRIVATE, "look_for_code", 1, |args, world| {
        let place = match world.outside.folder(&native(&args[0])?, SEARCH) {
            Ok(place) => place,
            Err(Failure::Posix(_)) => return Ok(Value::FALSE),
            Err(Failure::Fault(fault)) => return Err(fault),
        };
        if let Some((Id::Disk(path), _)) = place.found {
            world.outside.record.ask(Question::CodeIn(path))?;
        }
        Ok(Value::TRUE)
    }),
];

fn locate(encoded: &Value, follows: bool, world: &World) -> Attempt<Place> {
    world.outside.locate(&path(encoded)?, follows)
}

/// For giving or taking a name. Here a slash at the end leads through no link.
fn locate_name(encoded: &Value, world: &World) -> Attempt<Place> {
    let path = path(encoded)?;
    let end = path
        .iter()
        .rposition(|&it| it != b'/')
        .map_or(path.len(), |it| it + 1);
    world.outside.locate(&path[..end], false)
}

/// Fails if a path that ends in a slash is used for something else than a folder.
fn check_slash(encoded: &Value, stat: &Stat) -> Attempt<()> {
    unless(
        stat.kind != Kind::Directory && path(encoded)?.ends_with(b"/"),
        "enotdir",
    )
}

fn type_of(kind: &Kind) -> Value {
    Value::atom(match kind {
        Kind::Regular => "regular",
        Kind::Directory => "directory",
        Kind::Link(_) => "symlink",
        Kind::Device => "device",
        Kind::Other => "other",
    })
}

impl Outside {
    fn folder(&self, path: &[u8], access: u32) -> Attempt<Place> {
        let place = self.locate(path, true)?;
        let (_, stat) = place.existing()?;
        unless(stat.kind != Kind::Directory, "enotdir")?;
        self.permit(&stat, access).map(|()| place)
    }

    pub(super) fn file_info(&self, stat: &Stat) -> Attempt {
        let access = match (self.may(stat, READ)?, self.may(stat, WRITE)?) {
            (true, true) => "read_write",
            (true, false) => "read",
            (false, true) => "write",
            (false, false) => "none",
        };
        let number = |it: u64| Value::from(i128::from(it));
        let head = [
            Value::atom("file_info"),
            number(stat.size),
            type_of(&stat.kind),
            Value::atom(access),
        ];
        let [major, minor] = stat.devices;
        let [mode, owner, group] = [stat.mode, stat.owner, stat.group].map(u64::from);
        let tail = [mode, stat.links, major, minor, stat.inode, owner, group].map(number);
        let fields = head.into_iter().chain(stat.times.map(Value::Int));
        Ok(Value::tuple_from_vec(fields.chain(tail).collect()))
    }
}

/// Whether a name that is still free can only be a folder's.
fn names_folder(encoded: &Value, place: &Place) -> Attempt<bool> {
    Ok(place.found.is_none() && path(encoded)?.ends_with(b"/"))
}

fn create(encoded: &Value, kind: Kind, world: &mut World) -> Attempt {
    let (place, now) = (locate_name(encoded, world)?, now(world));
    unless(
        kind != Kind::Directory && names_folder(encoded, &place)?,
        "enoent",
    )?;
    world.outside.create(&place, kind, now).and(OK)
}

fn remove(place: &Place, world: &mut World) -> Attempt {
    let (slot, now) = (world.outside.slot(place)?, now(world));
    world.outside.enter(slot, None, now)?;
    world.outside.unlink(&place.existing()?.0).and(OK)
}

fn link(args: &[Value], world: &mut World) -> Attempt {
    let (id, stat) = locate(&args[0], false, world)?.existing()?;
    let (place, now) = (locate_name(&args[1], world)?, now(world));
    unless(place.found.is_some(), "eexist")?;
    unless(names_folder(&args[1], &place)?, "enoent")?;
    unless(stat.kind == Kind::Directory, "eperm")?;
    let slot = world.outside.slot(&place)?;
    world.outside.file_mut(&id)?.stat.links += 1;
    world.outside.enter(slot, Some(id), now).and(OK)
}

fn rename(args: &[Value], world: &mut World) -> Attempt {
    let (from, now) = (locate_name(&args[0], world)?, now(world));
    let to = locate_name(&args[1], world)?;
    let (outside, (id, stat)) = (&mut world.outside, from.existing()?);
    unless(from.name.is_none() || to.name.is_none(), "ebusy")?;
    let (old, new) = (outside.slot(&from)?, outside.slot(&to)?);
    let devices = [outside.stat(&old.0)?, outside.stat(&new.0)?].map(|it| it.devices[0]);
    unless(devices[0] != devices[1], "exdev")?;
    args.iter().try_for_each(|it| check_slash(it, &stat))?;
    unless(to.folders.contains(&id), "einval")?;
    if let Some((replaced, other)) = &to.found {
        if *replaced == id {
            return OK;
        }
        unless(from.folders.contains(replaced), "eexist")?;
        match [&stat, other].map(|it| it.kind == Kind::Directory) {
            [true, true] => unless(!outside.listing(replaced)?.is_empty(), "eexist")?,
            [true, false] => return Err(Failure::Posix("enotdir")),
            [false, is_folder] => unless(is_folder, "eisdir")?,
        }
        outside.unlink(replaced)?;
    }
    outside.enter(old, None, now)?;
    outside.enter(new, Some(id), now).and(OK)
}

fn restamp(encoded: &Value, world: &mut World, change: impl FnOnce(&mut Stat)) -> Attempt {
    let ((id, stat), now) = (locate(encoded, true, world)?.existing()?, now(world));
    let user = world.outside.record.user()?;
    unless(user.id != 0 && user.id != stat.owner, "eperm")?;
    let file = world.outside.file_mut(&id)?;
    change(&mut file.stat);
    (file.stat.times[2], file.is_restamped) = (now, true);
    OK
}

/// A number of -1 leaves that one as it is.
fn set_owner(args: &[Value], world: &mut World) -> Attempt {
    let (_, stat) = locate(&args[0], true, world)?.existing()?;
    let owner = u32::try_from(argument::fitting::<i32>(&args[1])?).unwrap_or(stat.owner);
    let group = u32::try_from(argument::fitting::<i32>(&args[2])?).unwrap_or(stat.group);
    if (owner, group) == (stat.owner, stat.group) {
        return OK;
    }
    let user = world.outside.record.user()?;
    let is_own = owner == user.id && user.groups.contains(&group);
    unless(user.id != 0 && !is_own, "eperm")?;
    restamp(&args[0], world, |it| (it.owner, it.group) = (owner, group))
}
