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
        lda #COLUMNS
        add_a_to row_address
ignore_code:
        rts

rub_out:
        jsr cursor_left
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
        jsr first_column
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
        subtract_from row_address, #COLUMNS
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
:       lda window_top,y
        sta row_address,y
        dey
        bpl :-
carriage_return:
        jsr first_column
        sta cursor_column
        rts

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
        bne toggle_flag
.endmacro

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
        .addr ignore_code-1,    ignore_code-1,     ignore_code-1,   ignore_code-1
        .addr toggle_double-1,  ignore_code-1,     toggle_click-1,  ping-1
        .addr cursor_left-1,    cursor_right-1,    cursor_down-1,   cursor_up-1
        .addr clear_window-1,   carriage_return-1, clear_row-1,     ignore_code-1
        .addr toggle_printer-1, toggle_cursor-1,   ignore_code-1,   toggle_screen-1
        .addr toggle_caps-1,    ignore_code-1,     ignore_code-1,   ignore_code-1
        .addr ignore_code-1,    ignore_code-1,     toggle_escape-1, toggle_escape-1
        .addr ignore_code-1,    toggle_columns-1,  cursor_home-1,   ignore_code-1
