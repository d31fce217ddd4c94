//! The folders are the layers. Each imports only those below it, and no files import each other
//! in a circle, apart from a parent and its own children.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the top down. Those in one row stand side by side, and use nothing of each other.
const LAYERS: [&[&str]; 9] = [
    &["cli"],
    &["tui"],
    &["tools"],
    &["studies"],
    &["study"],
    &["report", "dta"],
    &["text"],
    &["physics"],
    &["base"],
];
/// Those that must know no particular study.
const GENERAL: [&str; 3] = ["study", "report", "text"];

/// A module's path from the crate's root.
type Module = Vec<String>;

/// Each module's code, without comments and tests.
#[derive(Clone)]
struct Sources(BTreeMap<Module, String>);

fn module(path: &str) -> Module {
    path.split("::").map(str::to_owned).collect()
}

/// The paths of a `use` tree, with its braces multiplied out.
fn expanded(tree: &str) -> Vec<String> {
    let Some((prefix, inside)) = tree.trim().split_once('{') else {
        return vec![tree.split_whitespace().next().unwrap_or_default().to_owned()];
    };
    let mut depth = 0;
    let branches = inside[..inside.len() - 1].split(|letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ',' && depth == 0
    });
    branches.flat_map(expanded).map(|branch| format!("{prefix}{branch}")).collect()
}

impl Sources {
    fn read() -> Self {
        let mut sources = Self(BTreeMap::new());
        for entry in std::fs::read_dir("src").unwrap().flatten() {
            let is_root = ["lib.rs", "main.rs"].iter().any(|name| entry.file_name() == *name);
            if !is_root {
                sources.add(&entry.path(), Vec::new());
            }
        }
        ["dta", "tui"].iter().for_each(|folder| sources.add(Path::new(folder), Vec::new()));
        sources
    }

    fn add(&mut self, path: &Path, mut module: Module) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        module.extend((name != "mod").then(|| name.to_owned()));
        if name == "tests" {
        } else if path.is_dir() {
            let entries = std::fs::read_dir(path).unwrap().flatten();
            entries.for_each(|entry| self.add(&entry.path(), module.clone()));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let text = std::fs::read_to_string(path).unwrap();
            let lines = text.split("#[cfg(test)]\nmod tests").next().unwrap().lines();
            let code = lines.filter(|line| !line.trim_start().starts_with("//"));
            self.0.insert(module, code.map(|line| format!(" {line}")).collect());
        }
    }

    fn used_paths(&self, from: &Module) -> Vec<String> {
        let trees = self.0[from].split(" use ").skip(1).filter_map(|rest| rest.split_once(';'));
        trees.filter(|(tree, _)| !tree.contains('"')).flat_map(|(tree, _)| expanded(tree)).collect()
    }

    /// The file that holds what a path names, through any re-export; `None` outside the crate.
    fn resolve(&self, from: &Module, path: &str) -> Option<Module> {
        let (mut at, parts) = (from.clone(), module(path));
        for (index, part) in parts.iter().enumerate() {
            let child = [at.clone(), vec![part.clone()]].concat();
            match part.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ if index == 0 || at.is_empty() => return None,
                _ => {
                    let export = self
                        .used_paths(&at)
                        .into_iter()
                        .find(|used| used.ends_with(&format!("::{part}")));
                    return export.and_then(|export| self.resolve(&at, &export)).or(Some(at));
                }
            }
        }
        Some(at)
    }

    fn imports(&self, from: &Module) -> BTreeSet<Module> {
        let words = self.0[from].split(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
        let inline =
            words.filter(|word| word.starts_with("crate::") || word.starts_with("super::"));
        let paths = inline
            .filter(|word| !word.ends_with(':'))
            .map(str::to_owned)
            .chain(self.used_paths(from));
        paths.filter_map(|path| self.resolve(from, &path)).collect()
    }

    fn faults(&self) -> Vec<String> {
        let depth =
            |module: &Module| LAYERS.iter().position(|row| row.contains(&module[0].as_str()));
        let mut graph: BTreeMap<&Module, BTreeSet<Module>> =
            self.0.keys().map(|from| (from, self.imports(from))).collect();
        let mut faults = Vec::new();
        for (&from, imports) in &mut graph {
            let (name, layer) = (from.join("::"), from[0].as_str());
            faults.extend(depth(from).is_none().then(|| format!("{name} is in no layer")));
            for to in imports.iter().filter(|to| to[0] != layer) {
                if depth(to) <= depth(from) || (to[0] == "physics" && GENERAL.contains(&layer)) {
                    faults.push(format!("{name} imports {}", to.join("::")));
                }
            }
            let does_io =
                ["std::fs", "std::io", "println!"].iter().any(|word| self.0[from].contains(word));
            faults.extend(
                (does_io && ["physics", "base"].contains(&layer))
                    .then(|| format!("{name} does I/O")),
            );
            // A parent's imports of its own children close no circle that counts.
            imports.retain(|to| !to.starts_with(from));
        }
        // What imports nothing that is left, or is imported by nothing, is in no circle.
        loop {
            let is_inner = |module: &&&Module| {
                graph[**module].iter().any(|to| graph.contains_key(to))
                    && graph.values().any(|imports| imports.contains(**module))
            };
            let inner: BTreeSet<&Module> = graph.keys().filter(is_inner).copied().collect();
            if inner.len() == graph.len() {
                faults.extend(
                    inner.iter().map(|module| format!("{} is in a circle", module.join("::"))),
                );
                return faults;
            }
            graph.retain(|module, _| inner.contains(module));
        }
    }
}

#[test]
fn imports_point_down_and_close_no_circle() {
    let sources = Sources::read();
    assert!(sources.0.len() > 100);
    assert_eq!(sources.faults(), [""; 0]);
}

#[test]
fn an_upward_import_and_a_circle_are_found() {
    let spoilt = |file: &str, code: &str| {
        let mut sources = Sources::read();
        sources.0.get_mut(&module(file)).unwrap().push_str(code);
        sources.faults().join("\n")
    };
    assert!(
        spoilt("physics::air", " use crate::report::{Cell, Table};")
            .contains("physics::air imports report::table")
    );
    assert!(
        spoilt("study::fields", " crate::physics::line::doubts()")
            .contains("study::fields imports physics::line")
    );
    assert!(
        spoilt("base::words", " use super::error::Error;").contains("base::words is in a circle")
    );
}
