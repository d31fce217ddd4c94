//! Imports point one way: cli → tui → study, report, dta → text → physics.

use std::path::{Path, PathBuf};

/// From the top down. Every other module is physics or a tool of it.
const LAYERS: [&[&str]; 5] =
    [&["cli", "fast"], &["tui"], &["study"], &["report", "dta"], &["text"]];

fn depth(module: &str) -> usize {
    LAYERS.iter().position(|layer| layer.contains(&module)).unwrap_or(LAYERS.len())
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(
            path.extension().is_some_and(|ending| ending == "rs").then(|| path.to_owned()),
        ),
    }
}

#[test]
fn imports_point_one_way_and_physics_does_no_io() {
    let files: Vec<PathBuf> =
        ["src", "dta", "tui"].iter().flat_map(|folder| sources(Path::new(folder))).collect();
    assert!(files.len() > 40);
    for file in files {
        let inside = file.strip_prefix("src").unwrap_or(&file).with_extension("");
        let module = inside.iter().next().unwrap().to_str().unwrap();
        if ["lib", "main", "realistic"].contains(&module)
            || inside.iter().any(|part| part == "tests")
        {
            continue;
        }
        let text = std::fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for after in code.split("crate::").skip(1) {
            let imported: String =
                after.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
            assert!(
                !imported.is_empty() && depth(&imported) >= depth(module),
                "{file:?} imports {imported:?}"
            );
        }
        let does_io = ["std::fs", "std::io", "println!"].iter().any(|word| code.contains(word));
        assert!(depth(module) < LAYERS.len() || !does_io, "{file:?} does I/O");
    }
}
