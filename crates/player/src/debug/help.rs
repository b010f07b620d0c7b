//! The table of commands, in words.

/// What `help` prints.
pub const HELP: &str = "\
An ADDR is hexadecimal, a label or FILE:LINE, as in 4000, $4000, table+10 or game.c:19. Counts are decimal.

break ADDR [if COND]      Stop there. COND is such as  X == 40 && [count] > 3
break line N              Stop at a line of BASIC
break irq | edge | motor  Stop at an interrupt, an edge on CB1, or the motor's relay
break time SECONDS        Stop when the tape gets there; 1:02.5 will do too
break byte N [FILE]       Stop at a byte's start bit, from 0, in the body of FILE or the present file
watch ADDR[..ADDR]        Stop after a write; rwatch, a read; awatch, either
stops, delete [N]         List the stops; remove one, or all

continue, c               Run to the next stop
step [line] [N], s        Run N instructions, or lines of source; in BASIC, statements
next [line], n            The same, over any call
finish                    Step out of this routine
until ADDR                Run to an address
until text TEXT           Run until the screen shows TEXT
frames N                  Run to the end of N frames
back [line] [N]           Go back N instructions, lines or statements
reverse, rc               Run backwards to the last stop
goto CYCLE                Go to a cycle, earlier or later

regs, via, ay, tape       Look at the CPU, the chips and the edges
mem ADDR [LENGTH]         Look at memory
dis [ADDR] [N]            Disassemble
screen                    Show the text screen
list                      Show the source, or the BASIC, around this place
bt                        Show the calls that have led here
print NAME, vars          Show a global or a variable of BASIC; show all
who ADDR                  Who last wrote there?
profile start             Count from here, and not from the start
profile [lines]           Show the cycles up to here by routine, or by line
profile folded [FILE]     The same as folded stacks, for a flame graph

set REGISTER VALUE        Change PC, A, X, Y, S or P
poke ADDR BYTE...         Change memory
type TEXT                 Type a line, with RETURN
press KEY...              Hold keys down, such as A, SPACE or RIGHT
release [KEY...]          Let them go, or all
joystick [2] [WAY...]     Push it UP, DOWN, LEFT or RIGHT, or FIRE; with no way, let it go
screenshot FILE           Write the picture as a PNG
save FILE                 Write a snapshot
load FILE                 Start a snapshot, a tape, a disk or a listing
insert FILE               Put in a tape or a disk, and go on
reset                     Switch off and on
symbols FILE              Read labels from ld65, VICE, xa or OSDK, or lines from ld65's --dbgfile
quit";

/// What is said of a command that cannot be made out.
pub(super) fn usage(verb: &str) -> String {
    let is_about = |line: &&str| {
        let forms = line.split("  ").next().unwrap_or_default().split(", ");
        forms.filter_map(|form| form.split(' ').next()).any(|it| it == verb)
    };
    match HELP.lines().skip(1).filter(is_about).collect::<Vec<_>>() {
        lines if lines.is_empty() => {
            format!("\"{verb}\" is no command, or is not complete; `help` lists them")
        }
        lines => format!("it is used so:\n{}", lines.join("\n")),
    }
}
