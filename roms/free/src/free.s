; The free ROM's memory map, from $C000 up.
;
; `entry` is an address that programs call on BASIC 1.1 and that works the same here. `missing` is
; one that they are known to call and that must stay inside a gap, where it stops with a message.
; The code lies between them; the assembler says so if a file outgrows its place.

.macpack longbranch
.linecont +
.include "hardware.inc"
.include "variables.inc"
.include "macros.inc"
.include "layout.inc"

COLD_START_ENTRY = $F88F
WARM_START_ENTRY = $F8B2
BASIC_ENTRY      = $ECCC
IRQ_ENTRY        = $EE22
PRINT_ENTRY      = $F77C
READ_KEY_ENTRY   = $EB78
PRINTER_ENTRY    = $F5C1
STATUS_ENTRY     = $F865
VERSION_1_1      = 1

        .org ROM_START
        entry   $C000, BASIC_ENTRY
        entry   $C003, warm_start

        .include "basic/output.s"
        .include "basic/print.s"
        .include "basic/program.s"
        .include "basic/prompt.s"
        .include "basic/string_functions.s"

        missing $C47E, $C4A8, $C4B5, $C4BD

        trap
        .include "basic/values.s"

        missing $C55F

        trap
        .include "basic/list.s"

        entry   $C5E8, wait_for_key
        missing $C5F8, $C5FA

        trap
        .include "basic/tape_options.s"

        missing $C6EE, $C708, $C70F, $C73A, $C748

        trap
        .include "basic/expression.s"

        missing $C8C1, $C8DD
        entry   $C8F4, next_statement

        .include "basic/frames.s"
        .include "basic/functions.s"
        .include "basic/indexing.s"
        .include "basic/user_functions.s"

        missing $CBED
        entry   $CBF0, new_line
        missing $CC12

        trap
        .include "basic/logic.s"

        entry   $CCB0, print_text
        entry   $CCCE, do_cls
        entry   $CCD9, print_char

        .include "basic/arithmetic.s"
        .include "basic/strings.s"

        missing $CF03, $CF17

        trap
        .include "basic/variables.s"

        missing $D065

        trap
        .include "basic/arrays.s"
        .include "basic/keywords.s"

        missing $D499

        trap
        .include "basic/digits.s"
        .include "basic/for_next.s"
        .include "basic/machine.s"
        .include "basic/tokenizer.s"

        missing $D8C5
        at      TRAP_ADDRESS
        jmp     missing_entry
        missing $D922, $D92C

        trap
        .include "basic/input.s"

        entry   $D9ED, lores_standard

        .include "system/display.s"

        missing $DB0B, $DB22

        trap
        .include "basic/collector.s"
        .include "basic/errors.s"

        missing $DDE4

        trap
        .include "basic/scanner.s"

        missing $DE7B

        trap
        .include "basic/read.s"

        missing $DF8C

        trap
        .include "basic/interpreter.s"

        missing $E0D5

        trap
        .include "basic/memory.s"
        .include "basic/tape.s"
        .include "system/tape_in.s"
        .include "system/console.s"

        missing $E4A8
        entry   $E4AC, find_file
        entry   $E4E0, read_body

        .include "system/glyphs.s"

        missing $E563
        entry   $E57D, show_searching
        entry   $E585, show_saving
        entry   $E59B, show_loading
        missing $E5C6

        trap
        .include "system/printer.s"

        entry   $E607, write_header
        entry   $E62E, write_body
        entry   $E65E, write_byte
        missing $E696
        provide $E6C9
        bit     a:OPCODE_BRK    ; holds a BRK at $E6CA, which is a routine of BASIC 1.0
        jmp     read_byte
        entry   $E735, find_leader
        entry   $E75A, write_leader
        entry   $E76A, start_tape
        missing $E7B6, $E804

        trap
        .include "system/legible.s"

        entry   $E867, load_wanted_file
        entry   $E874, load_wanted_file

        .include "system/lines.s"

        entry   $E93D, stop_tape

        .include "system/colours.s"

        missing $E9A9, $E9BB

        trap
        .include "system/pixels.s"
        .include "system/sound.s"

        entry   READ_KEY_ENTRY, read_key

        .include "system/charsets.s"

        entry   $EBE7, do_grab
        entry   $EC0C, do_release
        entry   $EC21, text_mode
        entry   $EC33, hires_mode

        .include "system/key_tables.s"

        entry   BASIC_ENTRY, cold_start

        .include "system/keyboard.s"

        missing $EDE0, $EE1A
        entry   IRQ_ENTRY, interrupt
        missing $EE8C, $EE9D, $EEAB, $EEC9

        trap
        .include "system/missing.s"
        .include "system/music.s"

        entry   $F0C8, curset
        entry   $F0FD, curmov
        entry   $F110, draw
        entry   $F11D, set_pattern
        entry   $F12D, draw_glyph

        .include "basic/branches.s"

        entry   $F1C8, point
        entry   $F204, set_paper
        entry   $F210, set_ink
        entry   $F268, fill

        .include "system/defaults.s"
        .include "basic/screen_functions.s"

        entry   $F37F, circle

        .include "system/tape_status.s"

        missing $F430

        trap
        .include "system/shapes.s"

        entry   $F590, write_ay
        entry   PRINTER_ENTRY, printer_send

        .include "system/boot.s"
        .include "system/tape_files.s"

        entry   PRINT_ENTRY, console_print

        .include "system/window.s"

        entry   STATUS_ENTRY, print_status
        entry   COLD_START_ENTRY, cold_start
        missing $F89B
        entry   WARM_START_ENTRY, warm_start
        entry   $F8D0, make_charsets
        entry   $F8E3, hires_mode ; where BASIC 1.0 has it
        entry   $F920, open_hires_screen
        missing $F923, $F967
        entry   $F982, copy_system_block
        entry   $F9AA, reset_via

        .include "system/interrupt.s"

        missing $FA6C
        entry   $FA86, write_ay_table
        entry   $FA9F, ping
        entry   $FAB5, shoot
        entry   $FACB, explode
        entry   $FAE1, zap
        entry   $FB14, key_click
        missing $FB26
        entry   $FB2A, control_click
        entry   $FB40, sound

        .include "system/tape_out.s"

        entry   $FBD0, play_channels
        entry   $FC18, music

        at      $FC78           ; programs copy the font from here
        .include "system/font.s"
entries:
        list_entries
entries_end:

        at      $FFF9           ; programs tell the two BASICs apart by this byte
        .byte   VERSION_1_1
        .addr   nmi_jump, COLD_START_ENTRY, irq_jump
