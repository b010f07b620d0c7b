; The state that the system starts in.

JUMP_SIZE = 3

        piece
; Sets up the chips, the vectors and a clear text screen, and enables interrupts.
reset_system:
        jsr reset_via
        jsr reset_vectors
        ldx #page2_defaults_end - page2_defaults - 2
:       ldy page2_defaults,x
        lda page2_defaults+1,x
        sta $0200,y
        dex
        dex
        bpl :-
        jsr address_mask
        and #>HIRES_CHARSETS
        sta hires_base+1
        ldx #SILENCE
        jsr play_preset
        lda #ATTR_TEXT_50HZ
        sta LAST_CELL
        jsr make_charsets       ; lasts over a frame, so the ULA sees the attribute
        jsr open_text_screen
        jmp start_ticks

        piece
reset_vectors:
        ldx #page2_jumps_end - page2_jumps - 1
:       lda page2_jumps,x
        sta print_jump,x
        dex
        bpl :-
        ldx #JUMP_SIZE - 1
:       lda page0_jumps,x
        sta ready_jump,x
        lda page0_jumps+JUMP_SIZE,x
        sta usr_jump,x
        sta ampersand_jump,x
        sta bang_vector-1,x     ; the byte before it is `tracing`, which the opcode leaves off
        lda page0_jumps+2*JUMP_SIZE,x
        sta next_char_jump,x
        lda page0_jumps+3*JUMP_SIZE,x
        sta text+2,x
        dex
        bpl :-
        lda #OPCODE_BIT         ; steps over `text`, which follows this entry
        sta this_char_jump
        lda #COLUMNS
        sta print_width
        lda #LEFT_MARGIN
        sta print_column
        rts

        piece
page0_jumps:
        jmp PRINT_TEXT_ENTRY
        jmp ILLEGAL_ENTRY
        jmp next_char
        jmp this_char

; Through the public addresses, because programs compare and restore them.
page2_jumps:
        jmp PRINT_ENTRY
        jmp READ_KEY_ENTRY
        jmp PRINTER_ENTRY
        jmp STATUS_ENTRY
        jmp IRQ_ENTRY
        jmp WARM_START_ENTRY
        .byte OPCODE_RTI, 0, 0
page2_jumps_end:

        piece
page2_defaults:
        .byte <key_code, NO_KEY
        .byte <key_modifier, NO_KEY
        .byte <caps_lock, $FF
        .byte <hires_on, 0
        .byte <repeat_delay, 32
        .byte <repeat_rate, 4
        .byte <printer_width, 80
        .byte <screen_width, COLUMNS
        .byte <printer_column, 0
        .byte <tape_join, 0
        .byte <tape_verify, 0
        .byte <console_flags, CURSOR_ON | SCREEN_ON
        .byte <paper, ATTR_PAPER | WHITE
        .byte <ink, BLACK
        .byte <memory_mode, MODE_RELEASED
        .byte <hires_base, <HIRES_CHARSETS
        .byte <key, 0
        .byte <to_printer, 0
page2_defaults_end:
