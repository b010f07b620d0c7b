//! The debugger in the terms of a program: C by ld65's debug file, and BASIC.

use oric_player::debug::{Debugger, Symbols};
use oric_player::{Emulator, Policy, Setup};

use crate::debugging::Bench;
use crate::*;

/// Lines 10 to 12 call `_add` twice and stay. Its lines 3 and 4 add 200 to `_score`, and return.
const CODE: &str = "poke 5000 20 10 50 20 10 50 4C 06 50; \
    poke 5010 18 AD 00 60 69 C8 8D 00 60 90 03 EE 01 60 60; poke 6000 0 0 7 8 9; \
    poke 4FFF EA; set pc 4FFF; set p 24; step";
const DEBUG_FILE: &str = r#"version	major=2,minor=0
file	id=0,name="src/my, game.c",size=1,mod=0
file	id=1,name="src/game.s",size=1,mod=0
seg	id=0,name="CODE",start=0x005000,size=0x1F,type=ro,oname="game.tap"
seg	id=1,name="RODATA",start=0x006000,size=0x9,type=ro,oname="game.tap"
span	id=0,seg=0,start=0,size=3
span	id=1,seg=0,start=3,size=3
span	id=2,seg=0,start=6,size=3
span	id=3,seg=0,start=16,size=14
span	id=4,seg=0,start=30,size=1
span	id=5,seg=1,start=0,size=2
span	id=6,seg=1,start=2,size=3
span	id=7,seg=1,start=0,size=5
span	id=8,seg=0,start=17,size=3
line	id=0,file=0,line=10,type=1,span=0
line	id=1,file=0,line=11,type=1,span=1
line	id=2,file=0,line=12,type=1,span=2
line	id=3,file=0,line=3,type=1,span=3
line	id=4,file=0,line=4,type=1,span=4
line	id=5,file=1,line=7,span=5+6+8
scope	id=0,name="",span=7
scope	id=1,name="_main",sym=0
scope	id=2,name="_add",sym=1
sym	id=0,name="_main",size=9,scope=0,val=0x5000,seg=0,type=lab
sym	id=1,name="_add",size=15,scope=0,val=0x5010,seg=0,type=lab
sym	id=2,name="_score",scope=0,val=0x6000,seg=1,type=lab
sym	id=3,name="_table",scope=0,val=0x6002,seg=1,type=lab
sym	id=4,name="_cgetc",scope=0,type=imp
"#;

fn in_c() -> Bench {
    let mut bench = Bench::new();
    bench.debugger.symbols.read(&DEBUG_FILE.replace('\n', "\r\n")).unwrap();
    bench.say(&format!("break motor; continue; delete; {CODE}"));
    bench
}

#[test]
fn lines_are_stepped_both_ways_and_calls_and_globals_are_named() {
    let mut bench = in_c();
    for (command, line) in [
        ("step line", 3),
        ("step line 2", 11),
        ("back line", 4),
        ("back line 2", 10),
        ("next line", 11),
        ("break game.c:1; continue", 3),
    ] {
        let command = command.replace("game.c", "GAME.C");
        bench.debugger.symbols.read(&DEBUG_FILE.replace("my, ", "")).unwrap();
        assert!(bench.say(&command).contains(&format!("src/game.c:{line}\n")), "{command}");
    }
    let calls = "#0 5010 in _add at src/game.c:3\n#1 5003 in _main at src/game.c:11\n";
    assert!(bench.say("bt").starts_with(calls));
    assert!(bench.say("watch score; continue; continue").contains("wrote 01 to 6001 (_score+1)"));
    assert_eq!(bench.say("vars"), "score = 400\ntable = 7, 8, 9");
    assert!(bench.say("print main").ends_with("its size is not known"));
    for (name, cause) in [("game.c:13", "no code from line 13"), ("other.c:1", "called other.c")] {
        assert!(bench.debugger.symbols.address(name).unwrap_err().contains(cause));
    }
}

#[test]
fn statics_that_share_a_name_are_told_apart_and_a_changed_source_is_marked() {
    let (mut bench, session) = (in_c(), Session::new());
    session.write("game.c", "\n".repeat(9) + "add();");
    let text = DEBUG_FILE.replace("src/my, ", "").replace("_table", "_score");
    let path = session.write("game.dbg", text);
    bench.debugger.symbols.open(&*session.host, &path).unwrap();
    assert_eq!(bench.say("vars"), "score@6000 = 0\nscore@6002 = 7, 8, 9");
    assert_eq!(bench.say("print 6002"), "6002 = 7, 8, 9");
    assert!(
        bench.say("step 0").starts_with("game.c:10 (the file has changed since the build)  add();")
    );
}

#[test]
fn a_profile_has_every_cycle_between_two_stops() {
    let mut bench = in_c();
    // Each call takes 6 cycles. The first `_add` takes 21, and the second, which carries, 26.
    let by_line = bench.say("profile start; until 5006; profile lines");
    let cycles = by_line.lines().skip(1).map(|line| line.split_whitespace().next().unwrap());
    assert_eq!(Vec::from_iter(cycles), ["35", "12", "6", "6", "59"]);
    assert!(bench.say("profile").contains(" 12  20.3%          59 100.0%  _main"));
    let folded = bench.say("profile folded");
    assert!(folded.ends_with("_main;_add 47") && folded.contains("_main 12\n"), "{folded}");
}

#[test]
fn a_return_to_a_pushed_address_does_not_finish_a_routine() {
    for steps in 1..=5 {
        let mut bench = in_c();
        // It pushes $502F and returns there, where the true return is.
        bench.say(&format!("poke 5010 A9 50 48 A9 2F 48 60; poke 5030 EA 60; step {steps}"));
        assert!(bench.say("finish").contains("\n5003"), "{steps}");
    }
}

#[test]
fn labels_of_every_assembler_are_named_as_the_user_names_them() {
    let mut symbols = Symbols::default();
    let text = "al 4000 .LOCAL-MACRO_SYMBOL-0000\nstart, 0x4010, 0, 0x0000\nold, 0x4020, 1\n";
    assert_eq!(symbols.read(text), Ok(3));
    let addresses = ["LOCAL-MACRO_SYMBOL-0000+2", "start-1", "old"].map(|it| symbols.address(it));
    assert_eq!(addresses, [Ok(0x4002), Ok(0x400F), Ok(0x4020)]);

    let mut bench = in_c();
    bench.debugger.symbols.read("6000 _first\n6000 other\n6000 _last\n").unwrap();
    for name in ["_score", "other"] {
        let said = bench.say(&format!("delete; watch {name}; continue"));
        assert!(said.contains(&format!("to 6000 ({name})")), "{said}");
    }
}

pub(crate) fn check_basic_on(rom: Rom) {
    let mut oric = Emulator::new(Setup { rom: Some(rom), ..Setup::default() }, Policy::UNWATCHED);
    let mut bench = Bench { debugger: Debugger::new(&mut oric), oric };
    bench.say(
        "type 10 DIM T(1,2),N$(1):A$=\"X:Y\"; type 58 FOR I=1 TO 2:READ B%:GOSUB 300:NEXT; \
        type 70 T(1,0)=-.1:N$(1)=A$:END; type 300 IF I=2 THEN C=1E20; \
        type 310 RETURN:DATA 5,-6; type RUN",
    );
    assert_eq!(
        bench.say("break line 58; continue"),
        "Stop 1: at line 58\n58 »FOR I=1 TO 2:READ B%:GOSUB 300:NEXT"
    );
    bench.say("delete; profile start");
    let next = |bench: &mut Bench, command| {
        let line = bench.say(command);
        line.split_once('»').unwrap().1[..4].to_owned()
    };
    let turn = ["READ", "GOSU", "IF I", "RETU", "NEXT"];
    let steps = [&turn[..], &turn, &["T(1,", "N$(1"]].concat();
    assert_eq!(Vec::from_iter(steps.iter().map(|_| next(&mut bench, "step line"))), steps);
    assert_eq!(
        bench.say("vars"),
        "A$ = \"X:Y\"\nI = 3\nB% = -6\nC = 1e+20\nT(1,2) = 0, -0.1, 0, 0, 0, 0\nN$(1) = \"\", \"\""
    );
    let profile = bench.say("profile lines");
    assert!(["line 58", "line 70", "line 300"].iter().all(|it| profile.contains(it)), "{profile}");
    assert_eq!(next(&mut bench, "back statement 8"), "RETU");
    assert_eq!(bench.say("print b%"), "b% = 5");
    assert_eq!(next(&mut bench, "back line 2"), "GOSU");
    assert_eq!(next(&mut bench, "next line"), "NEXT");

    assert!(bench.say("break line 59").ends_with("line 59, which the program in memory lacks"));
    let said = bench.say("delete; frames 50; type 300 C=1/(I-2); type RUN; continue");
    assert!(said.contains("last error was ?DIVISION BY ZERO ERROR IN 300."), "{said}");
    assert_eq!(bench.say("back line"), "300 »C=1/(I-2)");
}

#[test]
fn basic_is_stepped_by_statement_both_ways() {
    [Rom::free(), Rom::free_1_0()].into_iter().for_each(check_basic_on);
}
