; The free ROM: its fixed addresses, and then the sources that place.py fits between them.
;
; An `entry` is an address that programs call on BASIC 1.1 and that works the same here.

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
ILLEGAL_ENTRY    = $D336
PRINT_TEXT_ENTRY = $CCB0
VERSION_1_1      = 1

; --- Starting
        entry   $C000, BASIC_ENTRY
        entry   $C003, warm_start
        entry   BASIC_ENTRY, cold_start
        entry   IRQ_ENTRY, interrupt
        entry   COLD_START_ENTRY, cold_start
        entry   WARM_START_ENTRY, warm_start
        entry   $EDE0, start_ticks
        entry   $EE1A, stop_ticks
        entry   $F9AA, reset_via

; --- The interpreter
        entry   $C47E, report_mistake
        entry   $C4A8, prompt
        entry   $C55F, link_lines
        entry   $C592, read_line
        entry   $C708, entry_restart_program
        entry   $C70F, do_clear
        entry   $C73A, entry_rewind_text
        entry   $C8C1, run_statements
        entry   $C8F4, next_statement
        entry   $CF03, evaluate_number
        entry   $CF17, evaluate
        entry   $D05F, expect_close
        entry   $D062, expect_open
        entry   $D065, expect_comma
        entry   $D070, syntax_error
        entry   $D188, entry_parse_variable
        entry   ILLEGAL_ENTRY, illegal_quantity_error
        entry   $D7D0, entry_take_string
        entry   $D8C5, entry_skip_to_byte
        entry   $D8C8, evaluate_byte
        entry   $E853, evaluate_word
        entry   $EBE7, do_grab
        entry   $EC0C, do_release

; --- Numbers
        entry   $D2A9, require_signed_word
        entry   $D499, entry_set_signed
        entry   $D4B6, entry_set_byte
        entry   $D8CB, require_byte
        entry   $D922, require_word
        entry   $D92C, entry_to_word
        entry   $DB0B, subtract_stored
        entry   $DB0E, subtract
        entry   $DB22, add_stored
        entry   $DB25, add
        entry   $DCAF, logarithm
        entry   $DCED, multiply_stored
        entry   $DCF0, multiply
        entry   $DD51, load_left
        entry   $DDD4, common_logarithm
        entry   $DDE4, divide_stored
        entry   $DDE7, divide
        entry   $DE7B, load_value
        entry   $DEAD, entry_store_value
        entry   $DED5, entry_left_to_value
        entry   $DEE5, round_to_left
        entry   $DF13, signum
        entry   $DF21, set_signum
        entry   $DF24, set_signed_byte
        entry   $DF40, entry_set_unsigned
        entry   $DF49, absolute
        entry   $DF4C, entry_compare
        entry   $DF8C, to_integer
        entry   $DFBD, floor
        entry   $DFE7, parse_signed
        entry   $E0C5, entry_print_word
        entry   $E0D5, number_to_text
        entry   $E22E, square_root
        entry   $E235, power_stored
        entry   $E238, power
        entry   $E271, negate
        entry   $E2AA, exponential
        entry   $E34F, random
        entry   $E355, random_by_x
        entry   $E38B, cosine
        entry   $E392, sine
        entry   $E3DB, tangent
        entry   $E43F, arctangent

; --- Keys and text
        entry   $C5E8, wait_for_key
        entry   $CBF0, new_line
        entry   PRINT_TEXT_ENTRY, print_text
        entry   $CCCE, do_cls
        entry   $CCD9, print_char
        entry   $DA0C, entry_find_row
        entry   READ_KEY_ENTRY, read_key
        entry   PRINTER_ENTRY, printer_send
        entry   PRINT_ENTRY, console_print
        entry   $F801, entry_set_cursor
        entry   STATUS_ENTRY, print_status

; --- The screen
        entry   $D9EA, entry_lores_mosaic
        entry   $D9ED, lores_standard
        entry   $EC21, text_mode
        entry   $EC33, hires_mode
        entry   $F0C8, curset
        entry   $F0FD, curmov
        entry   $F110, draw
        entry   $F11D, set_pattern
        entry   $F12D, draw_glyph
        entry   $F1C8, point
        entry   $F204, set_paper
        entry   $F210, set_ink
        entry   $F268, fill
        entry   $F37F, circle
        entry   $F8D0, make_charsets
        entry   $F8E3, hires_mode ; where BASIC 1.0 has it
        entry   $F920, open_hires_screen
        entry   $F982, copy_system_block

; --- Sound
        entry   $F590, write_ay
        entry   $FA86, write_ay_table
        entry   $FA9F, ping
        entry   $FAB5, shoot
        entry   $FACB, explode
        entry   $FAE1, zap
        entry   $FB14, key_click
        entry   $FB2A, control_click
        entry   $FB40, sound
        entry   $FBD0, play_channels
        entry   $FC18, music

; --- Tape
        entry   $E4AC, find_file
        entry   $E4E0, read_body
        entry   $E57D, show_searching
        entry   $E585, show_saving
        entry   $E59B, show_loading
        entry   $E607, write_header
        entry   $E62E, write_body
        entry   $E65E, write_byte
        entry   $E735, find_leader
        entry   $E75A, write_leader
        entry   $E76A, start_tape
        entry   $E867, load_wanted_file
        entry   $E874, load_wanted_file
        entry   $E93D, stop_tape

; --- BASIC 1.0's way to stop the keyboard's interrupt, which many BASIC games use for speed
        provide $E6C9           ; 1.1's read_byte, whose first instruction swallows the next byte
        provide $E6CA
        piece   fixed, $E6C9
        .byte   OPCODE_LDA
        lda     #OPCODE_CLC     ; or from $E6C9, a negative number and then CLC
        jpl     stop_ticks
        jmp     read_byte
        entry   $E804, start_ticks

; --- What programs are known to call, and is refused: first on BASIC 1.1, and then on 1.0
        missing $C4B5, $C4BD, $C5FA, $C6EE, $C748, $DEA0, $E32A, $E94C, $EB7E
        missing $EE8C, $EE9D, $EEAB, $EEC9, $F888, $F8B8, $F967
        missing $C8DD, $CBED, $CC0A, $CC12, $E4A8, $E563, $E5C6, $E696, $E6BA, $E7B6
        missing $E905, $E9A9, $E9BB, $F42A, $F430, $F535, $F89B, $F923, $FA6C, $FB26
        piece   fixed, TRAP_ADDRESS
        jmp     missing_entry

        piece   fixed, $FC78    ; programs copy the font from here
        .include "system/font.s"

        piece   fixed, $FFF9    ; programs tell the two BASICs apart by this byte
        .byte   VERSION_1_1
        .addr   nmi_jump, COLD_START_ENTRY, irq_jump

ENTRY_COUNT = entry_count
        piece
entries_low:
        list_entries <
        piece
entries_high:
        list_entries >

        .include "basic/arrays.s"
        .include "basic/branches.s"
        .include "basic/collector.s"
        .include "basic/entries.s"
        .include "basic/errors.s"
        .include "basic/expression.s"
        .include "basic/for_next.s"
        .include "basic/frames.s"
        .include "basic/functions.s"
        .include "basic/indexing.s"
        .include "basic/input.s"
        .include "basic/interpreter.s"
        .include "basic/keywords.s"
        .include "basic/list.s"
        .include "basic/logic.s"
        .include "basic/machine.s"
        .include "basic/memory.s"
        .include "basic/output.s"
        .include "basic/print.s"
        .include "basic/program.s"
        .include "basic/prompt.s"
        .include "basic/read.s"
        .include "basic/scanner.s"
        .include "basic/screen_functions.s"
        .include "basic/string_functions.s"
        .include "basic/strings.s"
        .include "basic/tape.s"
        .include "basic/tape_arrays.s"
        .include "basic/tape_options.s"
        .include "basic/tokenizer.s"
        .include "basic/user_functions.s"
        .include "basic/values.s"
        .include "basic/variables.s"

        .include "maths/angles.s"
        .include "maths/arithmetic.s"
        .include "maths/constants.s"
        .include "maths/format.s"
        .include "maths/integers.s"
        .include "maths/mantissa.s"
        .include "maths/parse.s"
        .include "maths/powers.s"
        .include "maths/random.s"
        .include "maths/registers.s"
        .include "maths/series.s"

        .include "system/boot.s"
        .include "system/charsets.s"
        .include "system/colours.s"
        .include "system/console.s"
        .include "system/defaults.s"
        .include "system/display.s"
        .include "system/glyphs.s"
        .include "system/interrupt.s"
        .include "system/key_tables.s"
        .include "system/keyboard.s"
        .include "system/legible.s"
        .include "system/lines.s"
        .include "system/missing.s"
        .include "system/music.s"
        .include "system/pixels.s"
        .include "system/printer.s"
        .include "system/shapes.s"
        .include "system/sound.s"
        .include "system/tape_files.s"
        .include "system/tape_in.s"
        .include "system/tape_out.s"
        .include "system/tape_status.s"
        .include "system/window.s"

        end_piece
