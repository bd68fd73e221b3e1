//! Computes the digests by which the cache and builds tell that their inputs have changed. Each
//! digest also covers this build of the program, so nothing that another version stored is trusted.

use std::fs::File;
use std::hash::{Hash, Hasher};
use std::io::{self, Read};
use std::sync::LazyLock;
use std::time::SystemTime;
use std::{env, process};

pub(crate) type Digest = [u8; 32];

/// Linkers put their build id this near to the start of a program.
const HEADER_BYTES: u64 = 4096;

/// Tells this build from every other. A program that cannot read itself is like no other run.
static BUILD: LazyLock<Digest> = LazyLock::new(|| {
    identify_program().unwrap_or_else(|_| digest_alone((process::id(), SystemTime::now())))
});

/// A digest of `value` that no other build gives, so `Hash` need not be stable between builds.
pub(crate) fn digest(value: impl Hash) -> Digest {
    digest_alone((*BUILD, value))
}

fn digest_alone(value: impl Hash) -> Digest {
    let mut hasher = Blake3(blake3::Hasher::new());
    value.hash(&mut hasher);
    hasher.0.finalize().into()
}

/// Reading the whole program would cost more than the rest of a warm run.
fn identify_program() -> io::Result<Digest> {
    // Where there is such a link, it leads to the running program even if that was replaced.
    let file = File::open("/proc/self/exe").or_else(|_| File::open(env::current_exe()?))?;
    let (metadata, mut header) = (file.metadata()?, Vec::new());
    file.take(HEADER_BYTES).read_to_end(&mut header)?;
    Ok(digest_alone((env!("CARGO_PKG_VERSION"), metadata.len(), metadata.modified()?, header)))
}

struct Blake3(blake3::Hasher);

impl Hasher for Blake3 {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        u64::from_le_bytes(std::array::from_fn(|index| self.0.finalize().as_bytes()[index]))
    }
}
