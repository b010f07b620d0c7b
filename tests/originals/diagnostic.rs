//! Mike Brown's diagnostic ROM.

use oric_machine::{Cycles, Machine};

use crate::common::{User, original_rom};

/// It stops at "VIA PORT A", which needs a loop-back plug. So do the tests after that: the cassette
/// output and relay, the printer strobe, and the sound chip with its port.
#[test]
#[ignore = "needs the diagnostic ROM"]
fn the_tests_that_need_no_cable_pass() {
    let mut oric = Machine::new(original_rom("test108k"));
    oric.expect("RAM Test Passed");
    for next in ["Text Test Card", "Press NMI", "Fit Printer And Cassette Loopback", "VIA PORT A"] {
        oric.run_for(Cycles::from_secs(5));
        oric.press_nmi();
        oric.expect(next);
    }
    for test in ["VIA Present       PASS", "VIA Timer 1       PASS", "VIA Timer 2       PASS"] {
        assert!(oric.shows(test), "{}", oric.screen_text());
    }
}
