; STORE and RECALL.
;
; An array's header has its size less one where a program's has its start, and nothing of use
; for an end. The body is its cells. For strings, the characters of each follow.

array_last = kept               ; the array's size less one
saved_kind = kept + 2

        piece
do_store:
        jsr parse_array_file
        copy16 array_kind, saved_kind
        copy16 file_start, array_last
        lda #FILE_ARRAY
        sta file_type
        jsr start_tape
        jsr show_saving
        jsr write_header
        jsr span_cells
        jsr write_body
        bit saved_kind
        bpl :+
        jsr write_strings
:       jmp stop_tape

        piece
write_strings:
        jsr rewind_file
@cell:  jsr write_short         ; time for the loading machine to get to the next string
        ldy #STRING_CELL - 1
:       lda (tape_address),y
        sta value,y
        dey
        bpl :-
@char:  iny
        cpy string_length
        beq :+
        lda (string_address),y
        jsr write_byte
        jmp @char
:       jsr next_string_cell
        bcc @cell
        ldx #2
        jmp write_shorts

        piece
; Carry set after the last.
next_string_cell:
        jsr next_tape_address
        jsr next_tape_address
        jmp next_tape_address

        piece
do_recall:
        jsr collect_strings
        jsr parse_array_file
        jsr forget_scratch
        php
        jsr start_tape
        jsr show_searching
        jsr find_file
@file:  bit file_type
        bvc :+
        lda array_kind
        cmp saved_kind
        bne :+
        lda array_kind+1
        cmp saved_kind+1
        beq @found
:       jsr skip_file
        jmp @file
@found: compare16 array_last, file_start
        bcc no_room_to_recall
        jsr show_loading
        jsr span_cells
        bit saved_kind
        bpl :+
        jsr read_strings
        jmp :++
:       jsr read_body
:       jsr stop_tape
        plp
        jmp report_bad_parity

no_room_for_strings:
        jsr clear_variables     ; the cells point at nothing
no_room_to_recall:
        jsr stop_tape
        jmp out_of_memory_error

; The characters are read as one block and shared out afterwards, as the tape leaves no time between.
read_strings:
        jsr rewind_file
@cell:  ldx #STRING_CELL
@byte:  jsr read_byte
        sta (tape_address),y
        cpx #STRING_CELL
        bne :+
        sta saved_x
        subtract_from scratch_start, saved_x
        compare16 scratch_start, arrays_end
        bcc no_room_for_strings
:       jsr next_tape_address
        dex
        bne @byte
        bcc @cell
        copy16 pointer, scratch_start
@char:  compare16 pointer, strings_start
        jcs share_out_strings
        jsr read_byte
        sta (pointer),y
        inc16 pointer
        jmp @char

        piece
share_out_strings:
        copy16 strings_start, scratch_start
        copy16 pointer, scratch_start
        jsr rewind_file
@cell:  ldy #STRING_CELL - 1
:       lda pointer-1,y
        sta (tape_address),y
        dey
        bne :-
        lda (tape_address),y
        jsr advance_pointer
        jsr next_string_cell
        bcc @cell
        rts

        piece
; From an array's header to the addresses of as many cells at `variable`.
span_cells:
        clc
        lda variable
        adc file_start
        sta file_end
        lda variable+1
        adc file_start+1
        sta file_end+1
        jsr point_at_cells
        copy16 file_start, pointer
        rts

        piece
; Leaves `variable` at the array.
parse_array_file:
        jsr parse_name
        jsr find_array
        jcc out_of_data_error
        copy16 target, variable
        jsr expect_comma
        jsr parse_file
        lda file_autorun
        ora file_type
        ora tape_join
        ora tape_verify
        jne syntax_error
        copy16 variable, target
        jsr holds_strings
        lda #0
        bcc :+
        lda #$FF
:       sta saved_kind
        ldy #0
        lda (variable),y
        and #KIND_BIT
        sta saved_kind+1
        ldy #ARRAY_SIZE
        sec
        lda (variable),y
        sbc #1
        sta array_last
        iny
        lda (variable),y
        sbc #0
        sta array_last+1
        rts
