//! Whatever is pressed, at whatever size.

use std::time::{Duration, Instant};

use super::Session;
use crate::base::random::Random;
use crate::tui::workspace::PROJECT;

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "<Enter>", "<Enter>", "<Enter>", "<Enter>", "<Down>", "<Down>", "<Down>", "<Up>", "<Left>",
    "<Right>", "<Tab>", "<PgUp>", "<PgDn>", "<PgDn>", "<Home>", "<End>", "<Bs>", "<Del>", "<Esc>",
    "<F1>", "<F5>", "<F6>", "<F7>", "<F8>", "<^s>", "<^o>", "0", "1", "2", "3", "4", "5", "12", "-",
    "+", " ", "1e9", "é", "線", "[", "y", "n", "s", "f", "c", "m", "r", "<^z>", "<^n>", "<^d>",
    "<^u>", "<F2>", "t", "p",
];
#[rustfmt::skip]
const PASTES: &[&str] = &[
    "", "\n", "quality", "12", "1000 ft", "10\r20\r35\r", "1\t2\n3\t4\n5\t6", "\t\t7", "a\tb\n1,5\t線",
    "\u{1b}[2J", "[line]", "1\t2\t3\t4\t5\t6\t7\t8\t9\t10\t11\t12\t13",
];

/// Stops work that takes long, such as a sweep of a project that simulates.
fn press_impatiently(session: &mut Session, key: &str) -> String {
    session.send(key);
    let start = Instant::now();
    while session.app.is_busy() && start.elapsed() < Duration::from_millis(500) {
        std::thread::sleep(Duration::from_millis(1));
        session.app.poll();
    }
    session.press(if session.app.is_busy() { "<Esc>" } else { "" })
}

#[test]
fn random_keys_and_sizes_find_no_panic() {
    // Each run starts at another item of the menu. The two slowest studies have their own tests.
    let mut screens = std::collections::HashSet::new();
    for (case, first) in "12345144abcdefghijklpst".chars().enumerate() {
        let (mut random, mut session) = (Random::new(3, case as u64), Session::new());
        session.send(&first.to_string());
        for _ in 0..300 {
            // The browser can leave the test's folder, but nothing may be saved outside it.
            session.app.workspace.folder = session.folder.path().to_owned();
            let own = session.folder.path().canonicalize().unwrap();
            let mut files = (0..=PROJECT)
                .filter_map(|index| session.app.workspace.document(index).file.as_ref());
            if files.any(|file| !file.path.canonicalize().unwrap().starts_with(&own)) {
                break;
            }

            let screen = match random.below(12) {
                0 => session.paste(PASTES[random.below(PASTES.len())]),
                _ => press_impatiently(&mut session, KEYS[random.below(KEYS.len())]),
            };
            if [" INPUT FROM DISK", " Route:", " Pick a file"]
                .iter()
                .any(|title| screen.starts_with(title))
            {
                session.send(if random.below(2) == 0 { "<End><Enter>" } else { "<Esc>" });
            }
            screens.insert(screen.chars().take(19).collect::<String>());
            session.screen(random.below(170) as u16, random.below(50) as u16);
        }
    }
    assert!(screens.len() > 25, "{screens:?}");
}

#[test]
fn every_screen_survives_the_smallest_windows() {
    let mut session = Session::new();
    for keys in [
        "",
        "1",
        "<PgDn><PgDn>",
        "<F10>2",
        "<Esc>3",
        "<Esc>5",
        "<Enter><Enter>",
        "<Enter><Enter>s",
        "r",
        "<Tab>",
        "?",
        "<Esc><Esc><Esc><Enter>e",
    ] {
        let whole = session.press(keys);
        for (width, height) in [0, 1, 2, 3, 9, 20, 41]
            .into_iter()
            .flat_map(|width| [0, 1, 2, 3, 6, 13].map(|height| (width, height)))
        {
            session.screen(width, height);
        }
        assert_eq!(session.screen(80, 24), whole);
    }
}

/// Runs a copy of this test in a pseudo-terminal, where it panics inside the UI.
#[cfg(unix)]
#[test]
fn a_panic_restores_the_terminal() {
    use std::io::Read;

    const INNER: &str = "FLASHOVER_TEST_PANICS";
    if std::env::var_os(INNER).is_some() {
        return crate::tui::with_terminal(|_| panic!("on purpose")).unwrap();
    }
    let pair = portable_pty::native_pty_system().openpty(Default::default()).unwrap();
    let before = pair.master.get_termios().unwrap().local_flags;
    let mut command = portable_pty::CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["a_panic_restores_the_terminal", "--nocapture"]);
    command.env(INNER, "1");
    let (mut child, mut output) = (pair.slave.spawn_command(command).unwrap(), Vec::new());
    drop(pair.slave);
    // The read fails, on some systems, once the other end has closed.
    let _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut output);
    assert!(!child.wait().unwrap().success());
    let mut terminal = vt100::Parser::default();
    terminal.process(&output);
    assert!(
        String::from_utf8_lossy(&output).contains("\x1b[?1049h")
            && !terminal.screen().alternate_screen()
    );
    assert_eq!(pair.master.get_termios().unwrap().local_flags, before);
}
