; Routines as machine code calls them on the originals, where their registers are not the interpreter's own.

        piece
; A is the high byte and Y the low.
entry_set_signed:
        jsr swap_a_and_y
        jmp set_signed

        piece
entry_set_unsigned:
        jsr swap_a_and_y
        jmp set_unsigned

        piece
swap_a_and_y:
        pha
        tya
        tax
        pla
        tay
        txa
        rts

        piece
entry_set_byte:
        tya
        jmp set_byte

        piece
; The address is in X (low) and Y (high).
entry_store_value:
        txa
        jmp store_value

        piece
; A = 1, 0 or -1, as the value is above, at or below the number at A and Y.
entry_compare:
        jsr load_left
        jsr compare_numbers
        lsr
        bcc :+
        lda #$FF
        rts
:       lsr
        rts

        piece
entry_to_word:
        jsr to_integer
        jmp take_word

        piece
entry_skip_to_byte:
        jsr next_char
        jmp evaluate_byte

        piece
; A and Y point at the cell.
entry_parse_variable:
        jsr parse_variable
        lda variable
        ldy variable+1
        rts

        piece
; A = the string's length; `pointer`, and X and Y, point at it.
entry_take_string:
        ldx string_address
        ldy string_address+1
        stx pointer
        sty pointer+1
        lda string_length
        rts

        piece
; A is the high byte and X the low.
entry_print_word:
        tay
        txa
        jmp print_word

        piece
entry_new:
        jsr erase_program
; The next statement is the program's first.
entry_restart_program:
        jsr rewind_text
        jmp do_clear

        piece
entry_lores_mosaic:
        lda #1
        jmp lores_mode

        piece
; screen_row = the address of row A.
entry_find_row:
        jsr times_columns
        clc
        adc #<TEXT_SCREEN
        sta screen_row
        tya
        adc #>TEXT_SCREEN
        sta screen_row+1
        rts

        piece
; Shows the cursor if A is 1, and hides it if A is 0.
entry_set_cursor:
        lsr
        jcs show_cursor
        jmp hide_cursor

        piece
; N set if the key is down whose row is in A and whose column is the 0 in X.
entry_test_key:
        and #PB_KEY_ROW
        tay
        jsr select_columns
        jsr sense_row
        beq :+
        tya
        ora #KEY_DOWN
:       rts
