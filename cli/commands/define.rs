//! The flag `-D`, which every command that expands has.

use clap::Args;
use metafront_preprocessor::Options;

#[derive(Args)]
pub(crate) struct Define {
    /// Give rules a setting, in place of any in metafront.toml; may be repeated [VALUE: true]
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = setting)]
    settings: Vec<(String, String)>,
}

impl Define {
    /// `base`, with these settings.
    pub(super) fn over(&self, base: &Options) -> Options {
        let mut options = base.clone();
        options.settings.extend(self.settings.iter().cloned());
        options
    }
}

fn setting(written: &str) -> Result<(String, String), &'static str> {
    match written.split_once('=').unwrap_or((written, "true")) {
        ("", _) => Err("a setting needs a name"),
        (name, value) => Ok((name.to_owned(), value.to_owned())),
    }
}
