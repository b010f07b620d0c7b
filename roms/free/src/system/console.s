; Characters and control codes on the text window.

LEFT_MARGIN = 2                 ; the columns that hold paper and ink

        piece
; Shows the character in X. Keeps A, X and Y.
console_print:
        php
        sei                     ; the interrupt blinks the cursor
        push_registers
        jsr hide_cursor
        txa
        jsr interpret_character
        jsr show_cursor
        pull_registers
        plp
        rts

        piece
interpret_character:
        cmp #' '
        bcs :+
        asl
        tax
        jump_through control_codes
:       lda console_flags
        and #SCREEN_ON
        beq ignore_code
        lda console_flags
        and #ESCAPED
        beq :+
        jsr toggle_flag
        txa
        and #CONTROL_MASK
        bpl put_and_advance
:       txa
        cmp #DELETE
        beq rub_out
.if BASIC_1_0 ; the cursor may be in the margin, where only an attribute is written
        jsr first_column
        cmp cursor_column
        bcc :+
        sta cursor_column
:       txa
.endif
        and #ASCII_MASK
put_and_advance:
        jsr put_cell
cursor_right:
        inc cursor_column
        lda cursor_column
        cmp #COLUMNS
        bcc ignore_code
        jsr carriage_return
cursor_down:
        lda cursor_row
        cmp window_rows
        jcs scroll_up
        inc cursor_row
.if BASIC_1_0
        jmp locate_row
.else
        lda #COLUMNS
        add_a_to row_address
.endif
ignore_code:
        rts

rub_out:
        jsr left_to_margin
        lda #' '
put_cell:
        ldy cursor_column
        sta (row_address),y
        bit console_flags
        bvc :+
        tax
        tya
        clc
        adc #COLUMNS
        tay
        txa
        sta (row_address),y
:       rts

cursor_left:
.if BASIC_1_0
        lda #0
        beq left_to
.endif
left_to_margin:
        jsr first_column
; From column A, or before it, to the end of the row above.
left_to:
        cmp cursor_column
        dec cursor_column
        bcc ignore_code
        lda #COLUMNS - 1
        sta cursor_column
cursor_up:
        lda cursor_row
        cmp #2
        bcc :+
        dec cursor_row
.if BASIC_1_0
        jmp locate_row
.else
        subtract_from row_address, #COLUMNS
.endif
:       rts

        piece
clear_window:
        jsr cursor_home
:       jsr clear_row
        lda cursor_row
        cmp window_rows
        bcs cursor_home
        jsr cursor_down
        jmp :-

cursor_home:
        ldy #1
        sty cursor_row
.if BASIC_1_0
        jsr locate_row
carriage_return:
        lda #0
.else
:       lda window_top,y
        sta row_address,y
        dey
        bpl :-
carriage_return:
        jsr first_column
.endif
        sta cursor_column
        rts

.if BASIC_1_0
        piece
; Programs move the cursor by changing cursor_row and printing a new line.
locate_row:
        lda cursor_row
        jsr find_window_row
        copy16 row_address, destination
        rts
.endif

        piece
first_column:
        lda console_flags
        and #ALL_COLUMNS
        eor #ALL_COLUMNS
        beq :+
        lda #LEFT_MARGIN
:       rts

.macro toggle flag
        lda #flag
        skip_two_bytes
.endmacro

        piece
toggle_cursor:  toggle CURSOR_ON
toggle_screen:  toggle SCREEN_ON
toggle_printer: toggle PRINTER_ECHO
toggle_click:   toggle CLICK_OFF
toggle_escape:  toggle ESCAPED
toggle_columns: toggle ALL_COLUMNS
toggle_double:  lda #DOUBLE_HEIGHT
toggle_flag:
        eor console_flags
        sta console_flags
        rts

        piece
toggle_caps:
        lda caps_lock
        eor #$80
        sta caps_lock
        jmp show_caps

        piece
; Four codes a line, from CTRL-@.
control_codes:
        pushed ignore_code,    ignore_code,     ignore_code,   ignore_code
        pushed toggle_double,  ignore_code,     toggle_click,  ping
        pushed cursor_left,    cursor_right,    cursor_down,   cursor_up
        pushed clear_window,   carriage_return, clear_row,     ignore_code
        pushed toggle_printer, toggle_cursor,   ignore_code,   toggle_screen
        pushed toggle_caps,    ignore_code,     ignore_code,   ignore_code
        pushed ignore_code,    ignore_code,     toggle_escape, toggle_escape
        pushed ignore_code,    toggle_columns,  cursor_home,   ignore_code
