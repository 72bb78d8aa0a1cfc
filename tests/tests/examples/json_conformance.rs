//! The JSON example on JSONTestSuite.

use std::path::Path;

use crate::{files_in, run_example};

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn accepts_every_y_file_and_locates_an_error_in_every_n_file() {
    let data = std::env::var("SENTENTIAL_DATA").unwrap();
    let folder = Path::new(&data).join("json-conformance").canonicalize().unwrap();
    let (mut accepted, mut refused) = (0, 0);
    for path in files_in(&folder, "json") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let (code, _, message) = run_example("json", &[path.to_str().unwrap()]);
        if name.starts_with("y_") {
            assert_eq!(code, Some(0), "{message}");
            accepted += 1;
        } else if name.starts_with("n_") {
            assert_eq!(code, Some(1), "{name}: {message}");
            let (_, place) = message.split_once(&format!("{name}:")).expect(name);
            assert!(place.starts_with(|first: char| first.is_ascii_digit()), "{message}");
            refused += 1;
        }
    }
    assert_eq!((accepted, refused), (95, 188));
}
