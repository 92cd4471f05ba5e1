//! The file of `--output`. Results go to a temporary file beside it, which takes its place only once
//! they are complete.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use tempfile::NamedTempFile;

use crate::outcome::{Failure, Verdict};

static PATH: OnceLock<PathBuf> = OnceLock::new();

/// Opened at the first write, so that a run that is interrupted before then leaves nothing behind.
static DRAFT: Mutex<Option<Draft>> = Mutex::new(None);

enum Draft {
    /// A temporary file, and the one that it is to replace.
    Beside(NamedTempFile, PathBuf),
    /// A device or a pipe, which must not be replaced.
    Direct(File),
}

/// Runs `command` with its results going to `path`. The file stays as it was if the command fails, or
/// has nothing to show but a refusal.
pub fn redirect(
    path: &Path,
    command: impl FnOnce() -> Result<Verdict, Failure>,
) -> Result<Verdict, Failure> {
    if path.as_os_str() == "-" {
        return command();
    }
    // Better to learn that it cannot be written before the work than after it.
    let probe = Draft::open(path).map_err(|error| unwritable(path, &error))?;
    *draft() = Some(probe).filter(|probe| matches!(probe, Draft::Direct(_)));
    PATH.get_or_init(|| path.to_owned());

    let outcome = command().and_then(|verdict| {
        let touched = (verdict == Verdict::Accepted).then(|| write("")).flatten();
        touched.transpose().map(|_| verdict)
    });
    if let (Ok(_), Some(draft)) = (&outcome, draft().take()) {
        draft.finish().map_err(|error| unwritable(path, &error))?;
    }
    outcome
}

/// The file that results go to, if there is one.
pub fn path() -> Option<&'static Path> {
    PATH.get().map(PathBuf::as_path)
}

/// Adds to that file, if there is one.
pub fn write(text: &str) -> Option<Result<(), Failure>> {
    let (path, mut slot) = (path()?, draft());
    let written = slot.take().map_or_else(|| Draft::open(path), Ok).and_then(|draft| {
        match slot.insert(draft) {
            Draft::Beside(file, _) => file.as_file_mut().write_all(text.as_bytes()),
            Draft::Direct(file) => file.write_all(text.as_bytes()),
        }
    });
    Some(written.map_err(|error| unwritable(path, &error)))
}

fn draft() -> impl std::ops::DerefMut<Target = Option<Draft>> {
    DRAFT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::new(format_args!("cannot write {}: {error}", path.display()))
}

impl Draft {
    fn open(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return File::options().write(true).open(path).map(Self::Direct);
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        // A link stays a link.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        // Unlike a usual temporary file, this one gets the permissions of any new file.
        let file = tempfile::Builder::new()
            .prefix(".cky")
            .make_in(folder, |path| File::create_new(path))?;
        old.into_iter().try_for_each(|old| file.as_file().set_permissions(old.permissions()))?;
        Ok(Self::Beside(file, target))
    }

    fn finish(self) -> io::Result<()> {
        if let Self::Beside(file, target) = self {
            file.as_file().sync_all()?;
            file.persist(target)?;
        }
        Ok(())
    }
}
