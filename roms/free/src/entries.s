; The addresses that programs may call, on BASIC 1.1 and on 1.0. The emulator names any other way in.

; --- Starting
        entry   $C000, $C000, BASIC_ENTRY
        entry   $C003, $C003, PROMPT_ENTRY
        entry   $ECCC, $EA59, cold_start
        entry   $F88F, $F84A, cold_start
        entry   $F8B2, $F882, warm_start
        entry   $C471, $C475, prompt
        entry   $F8B8, $F888, reset_system
        entry   $F9AA, $F960, reset_via

; --- The interrupt
        entry   $EE22, $ED09, interrupt
        entry   $EE34, $ED1B, tick
        entry   $EDE0, $ECC7, start_ticks
        entry   $EE1A, $ED01, stop_ticks
        entry   $EE8C, $ED70, clear_timers
        entry   $EE9D, $ED81, read_timer
        entry   $EEAB, $ED8F, set_timer
        entry   $EEC9, $EDAD, wait_for_timer

; --- The interpreter
        entry   $C47C, $C483, out_of_memory_error
        entry   $C47E, $C485, entry_report_mistake
        entry   $C4A8, $C4B5, prompt
        entry   $C55F, $C56F, link_lines
        entry   $C592, $C5A2, read_line
        entry   $C6B3, $C6DE, find_line
        entry   $C6EE, $C719, entry_new
        entry   $C6F0, $C71B, entry_new
        entry   $C708, $C733, entry_restart_program
        entry   $C70D, $C738, do_clear
        entry   $C70F, $C73A, do_clear
        entry   $C726, $C751, reset_stack
        entry   $C73A, $C765, rewind_text
        entry   $C748, $C773, do_list
        entry   $C8C1, $C8AD, run_statements
        entry   $C8F4, $C8DD, next_statement
        entry   $C952, $C91F, do_restore
        entry   $C9BD, $C98B, do_run
        entry   $D070, $CFE4, entry_syntax_error
        entry   $D336, $D2A0, illegal_quantity_error
        entry   $D650, $D595, collect_strings
        entry   $EBE7, $E974, do_grab
        entry   $EC0C, $E994, do_release

; --- Arguments
        entry   $ECB9, $EA41, classify_char
        entry   $CAE2, $CA98, parse_line_number
        entry   $CF03, $CE77, evaluate_number
        entry   $CF06, $CE7A, require_number
        entry   $CF17, $CE8B, evaluate
        entry   $D05F, $CFD3, expect_close
        entry   $D062, $CFD6, expect_open
        entry   $D065, $CFD9, expect_comma
        entry   $D067, $CFDB, expect
        entry   $D188, $D0FC, entry_parse_variable
        entry   $D216, $D186, is_letter
        entry   $D7D0, $D715, entry_take_string
        entry   $D8C5, $D80A, entry_skip_to_byte
        entry   $D8C8, $D80D, evaluate_byte
        entry   $E853, $E79D, evaluate_word

; --- Numbers
        entry   $D2A9, $D217, require_signed_word
        entry   $D499, $D3ED, entry_set_signed
        entry   $D4B6, $D3FD, entry_set_byte
        entry   $D8CB, $D810, require_byte
        entry   $D922, $D867, require_word
        entry   $D92C, $D871, entry_to_word
        entry   $DB0B, $DA80, subtract_stored
        entry   $DB0E, $DA83, subtract
        entry   $DB22, $DA97, add_stored
        entry   $DB25, $DA9A, add
        entry   $DCAF, $DC79, logarithm
        entry   $DCED, $DCB7, multiply_stored
        entry   $DCF0, $DCBA, multiply
        entry   $DD51, $DD4D, load_left
        entry   $DDA7, $DDA3, times_ten
        entry   $DDC3, $DDBF, divide_by_ten
        entry   $DDD4, $DDD0, common_logarithm
        entry   $DDE4, $DDE0, divide_stored
        entry   $DDE7, $DDE3, divide
        entry   $DE7B, $DE73, load_value
        entry   $DEAD, $DEA5, entry_store_value
        entry   $DED5, $DECD, left_to_value
        entry   $DEE5, $DEDD, round_to_left
        entry   $DF13, $DF04, signum
        entry   $DF21, $DF12, set_signum
        entry   $DF24, $DF15, set_signed_byte
        entry   $DF40, $D8D5, entry_set_unsigned
        entry   $DF49, $DF31, absolute
        entry   $DF4C, $DF34, entry_compare
        entry   $DF8C, $DF74, to_integer
        entry   $DFBD, $DFA5, floor
        entry   $DFE7, $DFCF, parse_signed
        entry   $E0C5, $E0C1, entry_print_word
        entry   $E0D5, $E0D1, number_to_text
        entry   $E22E, $E22A, square_root
        entry   $E235, $E231, power_stored
        entry   $E238, $E234, power
        entry   $E271, $E26D, negate
        entry   $E2AA, $E2A6, exponential
        entry   $E34F, $E34B, random
        entry   $E355, $E351, random_by_x
        entry   $E38B, $E387, cosine
        entry   $E392, $E38E, sine
        entry   $E3DB, $E3D7, tangent
        entry   $E43F, $E43B, arctangent

; --- Keys
        entry   $C5E8, $C5F8, wait_for_key
        entry   $EB78, $E905, read_key
        entry   $F495, $F43C, scan_keyboard
        entry   $F4EF, $F494, translate_key
        entry   $F523, $F4C8, find_keys
        entry   $F561, $F506, entry_test_key

; --- Text
        entry   $C816, $C824, select_printer
        entry   $C82F, $C840, select_screen
        entry   $CBF0, $CB9F, new_line
        entry   $CCB0, $CBED, print_text
        entry   $CCCE, $CC0A, do_cls
        entry   $CCD4, $CC0D, print_space
        entry   $CCD7, $CC10, print_question_mark
        entry   $CCD9, $CC12, print_char
        entry   $DA0C, $D965, entry_find_row
        entry   $F5C1, $F57B, printer_send
        entry   $F77C, $F73F, console_print
        entry   $F801, $F7CB, entry_set_cursor
        entry   $F865, $F82F, print_status

; --- The screen
        entry   $D9EA, $D943, entry_lores_mosaic
        entry   $D9ED, $D946, lores_standard
        entry   $EC21, $E9A9, text_mode
        entry   $EC33, $E9BB, hires_mode
        entry   $F0C8, $F02D, curset
        entry   $F0FD, $F064, curmov
        entry   $F110, $F079, draw
        entry   $F11D, $F093, set_pattern
        entry   $F12D, $F0A5, draw_glyph
        entry   $F1C8, $F141, point
        entry   $F204, $F17F, set_paper
        entry   $F210, $F18B, set_ink
        entry   $F268, $F1E5, fill
        entry   $F37F, $F2E5, circle
        entry   $F816, $F7E0, make_mosaics
        entry   $F8D0, $F89B, make_charsets
        entry   $F920, $F8E3, open_hires_screen
        entry   $F967, $F923, leave_hires_screen
        entry   $F982, $F93E, copy_system_block
        entry   $F9C9, $F97F, open_text_screen

; --- Sound
        entry   $F590, $F535, write_ay
        entry   $FA86, $FA6C, write_ay_table
        entry   $FA9F,      , ping
        entry        , $FA85, entry_ping
        entry   $FAB5, $FA9B, shoot
        entry   $FACB, $FAB1, explode
        entry   $FAE1, $FAC7, zap
        entry   $FB14, $FAFA, key_click
        entry   $FB2A, $FB10, control_click
        entry   $FB40, $FB26, sound
        entry   $FBD0, $FBB6, play_channels
        entry   $FC18, $FBFE, music

; --- Tape
        entry   $E76A, $E6CA, start_tape
        entry   $E93D, $E804, stop_tape
        entry   $E93E, $E805, stop_tape + 1
        entry   $E940, $E807, stop_motor
        entry   $E5F5, $E563, clear_tape_status
        entry   $E57D,      , show_searching
        entry   $E585,      , show_saving
        entry   $E59B,      , show_loading
        entry   $E735, $E696, find_leader
        entry   $E6C9, $E630, read_byte
        entry   $E4AC,      , find_file
        entry   $E4B6,      , read_header
        entry   $E4E0,      , read_body
        entry        , $E4A8, load_file
        entry   $E867, $E7B6, load_wanted_file
        entry   $E874,      , load_wanted_file
        entry   $E75A, $E6BA, write_leader
        entry   $E65E, $E5C6, write_byte
        entry   $E607,      , write_header
        entry   $E62E,      , write_body
        entry        , $E57B, save_file

; --- Addresses of one BASIC that do no harm on the other, or only click. Programs for both call them.
        entry   $FA85,      , do_nothing
        entry   $FAC2,      , do_nothing
        entry   $FAFA,      , do_nothing
        entry   $FB03, $FB03, do_nothing
        entry   $FB10,      , key_click
        entry   $FB12,      , key_click

; --- BASIC 1.0's tables of jumps
        entry        , $EBD0, start_ticks
        entry        , $EBD3, set_timer
        entry        , $EBD6, read_timer
        entry        , $EBDC, wait_for_timer
        entry        , $EBDF, curset
        entry        , $EBE2, curmov
        entry        , $EBE5, draw
        entry        , $EBE8, circle
        entry        , $EBEB, set_pattern
        entry        , $EBEE, draw_glyph
        entry        , $EBF1, point
        entry        , $EBF4, set_paper
        entry        , $EBF7, set_ink
        entry        , $EBFA, fill
        entry        , $EBFD, stop_ticks
        entry        , $EC03, interrupt
        entry        , $F403, entry_set_cursor
        entry        , $F406, write_ay
        entry        , $F409, console_print
        entry        , $F40C, make_mosaics
        entry        , $F40F, scan_keyboard
        entry        , $F412, ping
        entry        , $F415, shoot
        entry        , $F418, explode
        entry        , $F41B, zap
        entry        , $F41E, sound
        entry        , $F421, play_channels
        entry        , $F424, music
        entry        , $F427, leave_hires_screen
        entry        , $F42A, open_hires_screen
        entry        , $F42D, cold_start
        entry        , $F430, warm_start
        entry        , $F433, printer_send
        entry        , $F436, print_status
        entry        , $F439, reset_via
