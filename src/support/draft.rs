//! Writing a file so that it appears whole or not at all, whether the disk fills up, the process is
//! killed, or two processes write it at once.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Leaves room for the rest of a draft's name within the 255 bytes that file systems allow.
const MAX_NAME_BYTES: usize = 200;
/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// How the drafts of a file of this name start.
pub fn prefix(name: &str) -> String {
    format!(".draft-{}", &name[..name.floor_char_boundary(MAX_NAME_BYTES)])
}

/// Lets `fill` write a draft beside `path`, and gives it that name once it is on the disk. A file
/// that was there passes on its permissions, and a link stays a link, even one to no file yet.
///
/// A device, a pipe and a descriptor of this process, such as `/dev/stdout`, are written directly.
pub fn replace<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&File) -> Result<(), E>,
) -> Result<(), E> {
    let target = match Destination::of(path)? {
        Destination::Stream(stream) => return fill(&stream),
        Destination::Name(target) => target,
    };
    let start = prefix(&target.file_name().unwrap_or_default().to_string_lossy()) + ".";
    // The crate's own way to create the file would leave it readable to its owner alone.
    let draft = tempfile::Builder::new()
        .prefix(&start)
        .make_in(target.parent().unwrap_or(&target), |at| File::create_new(at))?;
    if let Ok(metadata) = fs::metadata(&target) {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all()?;
    Ok(draft.persist(target).map(drop).map_err(io::Error::from)?)
}

/// Where a path leads.
enum Destination {
    /// The name of a regular file, or of nothing yet.
    Name(PathBuf),
    /// Something that no other file can take the place of.
    Stream(File),
}

impl Destination {
    fn of(path: &Path) -> io::Result<Self> {
        let mut target = std::path::absolute(path)?;
        for _ in 0..=MAX_LINKS {
            #[cfg(unix)]
            if let Some(stream) = own_descriptor(&target)? {
                return Ok(Self::Stream(stream));
            }
            match fs::read_link(&target) {
                Ok(next) => target = target.parent().unwrap_or(&target).join(next),
                // A link under /proc may lead to what has no name, such as a deleted file.
                Err(_) if path.exists() && !target.is_file() => {
                    return File::create(path).map(Self::Stream);
                }
                Err(_) => return Ok(Self::Name(target)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

/// A copy of the descriptor that `path` names, if this process has it open for writing. Opening the
/// path anew would lose the position, which the shell shares with the commands before and after.
#[cfg(unix)]
fn own_descriptor(path: &Path) -> io::Result<Option<File>> {
    use std::io::Seek;
    use std::os::fd::{BorrowedFd, RawFd};

    let number = || {
        let number: RawFd = path.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(path.parent()?).ok()?;
        let is_it = |own: &&str| fs::canonicalize(own).is_ok_and(|own| own == folder);
        ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].iter().any(is_it).then_some(number)
    };
    let Some(number) = number() else { return Ok(None) };
    // SAFETY: `F_GETFL` touches no memory, and fails on a number that is not open.
    let flags = unsafe { libc::fcntl(number, libc::F_GETFL) };
    if flags < 0 || flags & libc::O_ACCMODE == libc::O_RDONLY {
        return Ok(None);
    }
    // SAFETY: the descriptor is open, as was just seen, and is borrowed only to be copied.
    let mut file = File::from(unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned()?);
    let metadata = file.metadata()?;
    if metadata.is_file() && flags & libc::O_APPEND == 0 {
        // Else the end of a longer old file would follow the new one.
        let position = file.stream_position()?;
        if position < metadata.len() {
            file.set_len(position)?;
        }
    }
    Ok(Some(file))
}
