//! A start from a file manager, where nobody reads a console.

/// Whether the program was started by a double click on Windows. If so, it closes the console that
/// Windows has opened for it. Ask only once.
pub fn leave_own_console() -> bool {
    #[cfg(windows)]
    {
        use std::io::IsTerminal;
        use win32console::console::WinConsole;

        // A shell that had started it would be attached too. The list is padded with zeros.
        let is_alone = |attached: Vec<u32>| attached.iter().filter(|&&id| id != 0).count() == 1;
        std::io::stderr().is_terminal()
            && WinConsole::get_process_list().is_ok_and(is_alone)
            && WinConsole::free_console().is_ok()
    }
    #[cfg(not(windows))]
    false
}

/// Shows an error in a box of the system's, and returns when that is dismissed.
pub fn show_error(text: &str) {
    let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error);
    dialog.set_title("Oric").set_description(text).show();
}
