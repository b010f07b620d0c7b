; The state that the system starts in.

JUMP_SIZE = 3

        piece
; Sets up the chips and a clear text screen, and enables interrupts. The vectors stay as they are.
reset_system:
        jsr reset_via
        ldx #page2_defaults_end - page2_defaults - 2
:       ldy page2_defaults,x
        lda page2_defaults+1,x
        sta $0200,y
        dex
        dex
        bpl :-
        lda #SCREEN_WIDTH
        sta print_width
        jsr reset_column
        ldx #SILENCE
        jsr play_preset
        lda #ATTR_TEXT_50HZ
        sta LAST_CELL
        jsr make_charsets       ; lasts over a frame, so the ULA sees the attribute
        jsr open_text_screen
.if BASIC_1_0
        lda #$FF                ; only now, so that it starts with an empty status line
        sta caps_lock
.endif
        jmp start_ticks

        piece
set_vectors:
        ldx #page2_jumps_end - page2_jumps - 1
:       lda page2_jumps,x
        sta irq_exit + 1 - (page2_jumps_end - page2_jumps),x
        dex
        bpl :-
        ldx #FETCH_SIZE - 1
:       lda fetch_routine,x
        sta next_char,x
        dex
        bpl :-
        ldx #JUMP_SIZE - 1
:       lda page0_jumps,x
        sta ready_jump,x
        lda page0_jumps+JUMP_SIZE,x
        sta usr_jump,x
        sta ampersand_jump,x
        sta bang_vector-1,x     ; the byte before it is `tracing`, which the opcode leaves off
        dex
        bpl :-
        rts

        piece
page0_jumps:
        jmp PRINT_TEXT_ENTRY
        jmp ILLEGAL_ENTRY

        piece
; They end at irq_exit.
page2_jumps:
.if BASIC_1_0
        jmp IRQ_ENTRY
        jmp WARM_START_ENTRY
        .word 1
.else
        jmp PRINT_ENTRY
        jmp READ_KEY_ENTRY
        jmp PRINTER_ENTRY
        jmp STATUS_ENTRY
        jmp IRQ_ENTRY
        jmp WARM_START_ENTRY
.endif
        rti
page2_jumps_end:

        piece
page2_defaults:
        .byte <key_code, NO_KEY
        .byte <key_modifier, NO_KEY
.if !BASIC_1_0
        .byte <caps_lock, $FF
.endif
        .byte <console_flags, CURSOR_ON | SCREEN_ON
        .byte <paper, ATTR_PAPER | WHITE
        .byte <ink, BLACK
        .byte <key, 0
        .byte <to_printer, 0
.if BASIC_1_0
SCREEN_WIDTH = 80
.else
SCREEN_WIDTH = COLUMNS
        .byte <repeat_delay, REPEAT_DELAY
        .byte <repeat_rate, REPEAT_RATE
        .byte <printer_width, 80
        .byte <screen_width, SCREEN_WIDTH
        .byte <printer_column, 0
        .byte <tape_join, 0
        .byte <tape_verify, 0
.endif
page2_defaults_end:
