; PRINT, LPRINT and PLOT.

TAB_STOP = 8
; The column that PLOT and SCRN call 0.
FIRST_PLOTTED = BASIC_1_0

        piece
do_lprint:
        jsr select_printer
        jsr do_print
        jmp select_screen

        piece
do_print:
        jsr this_char
        jeq new_line
@item:  cmp #';'
        beq @separator
        cmp #','
        beq @comma
.if !BASIC_1_0
        cmp #TOKEN_AT
        beq @at
.endif
        cmp #TOKEN_TAB
        beq @spaces
        cmp #TOKEN_SPC
        beq @spaces
        jsr forget_scratch
        jsr evaluate
        bit value_type
        bmi :+
        jsr print_number
        jmp do_print
:       jsr print_string
        jmp do_print
@comma: jsr next_tab_stop
@separator:
        jsr next_char
@more:  bne @item
        rts
.if !BASIC_1_0
@at:    jsr next_char
        jsr move_cursor
        lda #';'
        jsr expect
        jmp @more
.endif
@spaces:
        pha
        jsr next_char
        jsr evaluate_byte
        jsr expect_close
        pla
        cmp #TOKEN_TAB
        bne :+
        txa
        sbc print_column
        tax
        bcc :++
:       jsr print_spaces
:       jsr this_char
        jmp @more

        piece
next_tab_stop:
        jsr left_edge
:       clc
        adc #TAB_STOP
        cmp print_width
        jcs new_line
        cmp print_column
        bcc :-
        beq :-
        sbc print_column
        tax
print_spaces:
        inx
:       dex
        beq :+
        jsr print_space
        jmp :-
:       rts

.if !BASIC_1_0
        piece
move_cursor:
        jsr parse_cell
        php
        sei
        jsr hide_cursor
        lda counter
        sta cursor_column
        stx cursor_row
        inc cursor_row
        copy16 row_address, pointer
        subtract_from row_address, counter
        jsr show_cursor
        plp
        rts
.endif

        piece
; Reads "column, row" into `counter` and X, and points `pointer` at that cell.
parse_cell:
        lda hires_on
        jne wrong_display_error
        jsr evaluate_byte
        cpx #COLUMNS - FIRST_PLOTTED
        bcs @bad
        txa
        pha
        jsr evaluate_next_byte
        cpx #TEXT_ROWS - 1
        bcs @bad
        set16 pointer, TEXT_SCREEN + COLUMNS + FIRST_PLOTTED
        pla
        sta counter
        jsr advance_pointer
        txa
        jsr times_columns
        jsr advance_pointer
        tya
        clc
        adc pointer+1
        sta pointer+1
        rts
@bad:   jmp illegal_quantity_error

        piece
do_plot:
        jsr parse_cell
        push16 pointer
        jsr expect_comma
        jsr evaluate
        pull16 pointer
        ldy #0
        bit value_type
        bmi @char
        jsr require_byte
        txa
        sta (pointer),y
        rts
:       lda (string_address),y
        sta (pointer),y
        iny
@char:  cpy string_length
        bne :-
        rts
