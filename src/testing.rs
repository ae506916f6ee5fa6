//! What the tests of several layers share.

use std::path::Path;

/// Fails if a generated file of the repository is stale. With `UPDATE_EXPECT=1` it rewrites it.
pub fn expect_file(name: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        std::fs::write(&path, text).unwrap();
    }
    let is_fresh = std::fs::read_to_string(path).is_ok_and(|found| found == text);
    assert!(is_fresh, "{name} is stale: set UPDATE_EXPECT=1");
}
