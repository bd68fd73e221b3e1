//! Chooses the locale that javac runs in. Where file names are bytes, a JVM decodes them in the
//! charset of its locale, so under the locale `C` it cannot find a file with `é` in its name.

use std::env;
use std::ffi::OsStr;
use std::process::Command;

/// Runs `javac` in a UTF-8 locale if `names` need one. Its messages keep their language.
pub(super) fn fit<'n>(javac: &mut Command, names: impl Iterator<Item = &'n OsStr>) {
    let beyond_ascii: Vec<_> = names.filter(|name| !name.is_ascii()).collect();
    let needs_utf_8 =
        !beyond_ascii.is_empty() && beyond_ascii.iter().all(|it| it.to_str().is_some());
    if cfg!(any(windows, target_os = "macos")) || !needs_utf_8 || is_utf_8() {
        return;
    }
    javac.env("LC_ALL", "C.UTF-8");
    let setting = |name| env::var(name).ok().filter(|value| !value.is_empty());
    let locale =
        ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(setting).unwrap_or_default();
    let place = locale.split(['.', '@']).next().and_then(|name| name.split_once('_'));
    if let Some((language, country)) = place {
        javac
            .args([format!("-J-Duser.language={language}"), format!("-J-Duser.country={country}")]);
    }
}

/// The variables do not tell: they may name a locale that is not installed, which `locale` complains of.
fn is_utf_8() -> bool {
    let answer = Command::new("locale").arg("charmap").output();
    answer.is_ok_and(|it| it.stderr.is_empty() && it.stdout.trim_ascii() == b"UTF-8")
}
