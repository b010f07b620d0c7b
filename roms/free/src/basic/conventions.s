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
; A and Y point at the cell, and value_type and is_integer say what it holds.
entry_parse_variable:
        jsr parse_variable
        lda name
        and name+1
        and #KIND_BIT
        sta is_integer
        eor name+1
        asl
        lda #TYPE_NUMBER
        bcc @type
        lda #TYPE_STRING
@type:  sta value_type
        jmp :+
; The same for the variable whose name is in `name`.
entry_find_variable:
        jsr find_or_make_variable
:       lda variable
        ldy variable+1
        rts

        piece
; The value must be a string if the carry is set, and otherwise a number.
entry_require_type:
        jcs require_string
        jmp require_number

        piece
; The value is a new string of A characters, which lasts, for the caller to fill.
entry_new_string:
        pha
        ldy #0
        jsr check_room
        pla
        jsr set_string_length
        subtract_from scratch_start, string_length
        copy16 strings_start, scratch_start
        copy16 string_address, scratch_start
        jmp give_string

        piece
; Links the lines from A (low) and Y (high) on, and leaves `pointer` at the program's last link.
entry_link_lines:
        sta line_address
        sty line_address+1
        jsr link_later_lines
        copy16 pointer, line_address
        rts

        piece
; Looks from A (low) and X (high) on.
entry_find_line:
        sta line_address
        stx line_address+1
        jmp find_later_line

        piece
; A negative number is taken too.
entry_any_word:
        jsr require_small
        jmp take_word

        piece
entry_evaluate:
        jsr evaluate
; Machine code finds a string's length and address through a pointer.
describe_value:
        bit value_type
        bpl :+
        set16 descriptor, value
:       rts

        piece
entry_require_string:
        jsr require_string
; Takes the string that `descriptor` describes. A = its length; `pointer`, and X and Y, point at it.
entry_take_string:
        ldy #STRING_CELL - 1
:       lda (descriptor),y
        sta value,y
        dey
        bpl :-
give_string:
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

        piece
; X is the column and Y the row.
entry_locate_pixel:
        tya
        jmp locate_pixel_at

        piece
; Divides the word `source` by the word `scratch`, and leaves the remainder in `destination`.
entry_divide:
        push_registers
        ldx #16
        set16 destination, 0
@bit:   asl source
        rol source+1
        rol destination
        rol destination+1
        compare16 destination, scratch
        bcc :+
        difference16 destination, destination, scratch
        inc source
:       dex
        bne @bit
        pull_registers
        rts

        piece
; The arrays are to end at A (low) and Y (high), and entry_move_up makes it so.
entry_open_gap:
        jsr entry_check_room
        sta arrays_end
        sty arrays_end+1
; Moves the bytes from line_address up to moved_end, so that they end at block_end.
entry_move_up:
        ldy #0
:       compare16 line_address, moved_end
        bcs :+
        dec16 moved_end
        dec16 block_end
        lda (moved_end),y
        sta (block_end),y
        bcc :-
:       dec block_end+1         ; callers expect both a page below where the bytes start
        dec moved_end+1
        rts

        piece
; The address in A (low) and Y (high) must be below the strings. Keeps both.
entry_check_room:
        pha
        jsr @is_full
        bcc @done
        tya
        pha
        push16 block_end
        push16 moved_end
        jsr collect_strings
        pull16 moved_end
        pull16 block_end
        pla
        tay
        pla
        pha
        jsr @is_full
        jcs out_of_memory_error
@done:  pla
        rts
@is_full:
        cmp scratch_start
        tya
        sbc scratch_start+1
        rts

        piece
; Y = the length of the line as it would be stored. The text pointer is left just before it.
entry_tokenize:
        jsr tokenize
        dec text
        tya
        clc
        adc #LINE_TEXT + 1
        tay
        rts

        piece
; Y = how far it is to the end of the statement.
entry_measure_statement:
        push16 text
        jsr skip_statement
        pull16 text
        rts

        piece
; Reads a column and a row, as PLOT does. X = the row of the screen, and screen_row its address.
entry_parse_cell:
        jsr parse_cell
        lda counter
        sta cell_column
.if BASIC_1_0
        inc cell_column
.endif
        inx
        txa
        jsr entry_find_row
        lda screen_row
        ldy screen_row+1
        rts

        piece
entry_set_seed:
        point_at seed
        jmp store_value

        piece
; Stores the value at `target`, as an integer if N is set.
entry_assign_number:
        jmi assign_integer
        jmp assign_real
