//! The ways to write a single file: as an output, as an edit of one of the user's own files, or as
//! a private file of this program. They differ in what is kept of the file that was there before.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::paths::{follow_links, is_descriptor};
use super::{Draft, Sweeper, attributes, folder_of};

/// Writes an output whole or not at all, making its folder if need be. It keeps its mode, and its
/// owner if we may give it that.
pub(crate) fn write_file(path: &Path, bytes: &[u8], sweeper: &Sweeper) -> io::Result<()> {
    let path = follow_links(path)?;
    let old = match fs::metadata(&path) {
        Ok(old) if old.is_file() && !is_descriptor(&path) => Some(old),
        // A device, a pipe or an open descriptor must stay what it is.
        Ok(_) => return File::options().append(true).open(&path)?.write_all(bytes),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    make_folder_of(&path)?;
    sweeper.sweep_beside(&path);
    Draft::holding(&path, bytes, old.as_ref())?.replace(&path).map(drop)
}

/// Writes a file that only its owner can read, whole or not at all, making its folder if need be.
/// It takes the place of whatever is at `path`, without following a link.
pub fn write_private(path: &Path, bytes: &[u8]) -> io::Result<File> {
    make_folder_of(path)?;
    Draft::private(path, bytes)?.replace(path)
}

/// Changes the content of one of the user's own files and nothing else: not its owner, group,
/// mode, extended attributes or hard links. Where a draft cannot have all of these, the file is
/// written in place.
pub(crate) fn edit_file(path: &Path, bytes: &[u8], sweeper: &Sweeper) -> io::Result<()> {
    let path = follow_links(path)?;
    if !path.is_file() {
        return write_file(&path, bytes, sweeper);
    }
    sweeper.sweep_beside(&path);
    let (original, draft) = (File::open(&path)?, Draft::beside(&path)?);
    let old = original.metadata()?;
    let can_stand_in = attributes::copy_extended(&original, draft.file())
        & draft.inherit(&old)
        & !attributes::has_other_names(&old);
    // Even a draft that is not used shows that there is room for the new text.
    let draft = draft.fill(bytes, None)?;
    if !can_stand_in {
        drop(draft);
        return write_in_place(&path, bytes);
    }
    // Unlike an output, this file cannot be made again after a power cut.
    _ = draft.file().sync_all();
    draft.replace(&path).map(drop)
}

/// If the write fails, the old content is put back.
fn write_in_place(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (mut file, mut old) = (File::options().read(true).write(true).open(path)?, Vec::new());
    file.read_to_end(&mut old)?;
    let mut fill = |bytes: &[u8]| {
        file.seek(SeekFrom::Start(0))?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)
    };
    fill(bytes).inspect_err(|_| _ = fill(&old))
}

/// Dates a file to now and keeps its content. One that is missing is made empty.
pub(crate) fn touch(path: &Path) -> io::Result<()> {
    make_folder_of(&follow_links(path)?)?;
    let file = File::options().append(true).create(true).open(path)?;
    if file.metadata()?.is_file() { attributes::set_time_to_now(&file) } else { Ok(()) }
}

fn make_folder_of(path: &Path) -> io::Result<()> {
    let folder = folder_of(path);
    if folder.is_dir() { Ok(()) } else { fs::create_dir_all(folder) }
}

/// Makes `folder` and those above it. It adds each to `made`, so that a failure can take them back.
pub(crate) fn make_folders(folder: &Path, made: &mut Vec<PathBuf>) -> io::Result<()> {
    let missing = Vec::from_iter(
        folder.ancestors().take_while(|it| !it.as_os_str().is_empty() && !it.is_dir()),
    );
    for folder in missing.into_iter().rev() {
        match fs::create_dir(folder) {
            Ok(()) => made.push(folder.to_owned()),
            // Another run was faster.
            Err(_) if folder.is_dir() => {}
            Err(_) if folder.exists() => return Err(ErrorKind::NotADirectory.into()),
            Err(cause) => return Err(cause),
        }
    }
    Ok(())
}
