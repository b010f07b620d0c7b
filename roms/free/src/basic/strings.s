; Strings. A value only points at its characters. Intermediate results lie below the stored
; strings and are forgotten at the next statement; assignment makes the one lasting copy.

        piece
parse_quoted:
        inc16 text
        lda #QUOTE
        tax
        jsr parse_until
        bne :+
        inc16 text
:       jmp this_char

        piece
; The text up to a zero, A or X is the value, and is stepped over. Z set if it ends at a quote.
parse_until:
        sta terminator
        stx saved_x
        copy16 string_address, text
        ldy #$FF
:       iny
        lda (text),y
        beq :+
        cmp terminator
        beq :+
        cmp saved_x
        bne :-
:       tax
        jsr advance_text
        pha
        tya
        jsr set_string_length
        pla
        cmp #QUOTE
        rts

        piece
set_string_length:
        sta string_length
        ldx #TYPE_STRING
        stx value_type
        rts

        piece
; The value is about to lie at offset A of the stack, where the collector must find it. Sets N.
hold_string_at:
        ldx held_strings
        stx value+HELD_LINK
        sta held_strings
        bit value_type
        rts

        piece
; Sees that A characters fit below the other strings. The value's own may move.
make_room_for_value:
        ldx #value
; The same, where the registers up to X hold strings.
make_string_room:
        ldy #0
        jmp check_room_keeping

        piece
; The value is the one character in A.
set_character:
        sta digits
        set16 string_address, digits
        lda #1
        jsr set_string_length
; Moves the value's characters to where the rest of the statement cannot change them.
keep_string:
        lda string_length
        jsr make_room_for_value
copy_to_scratch:
        subtract_from scratch_start, string_length
        ldy string_length
        beq :++
:       dey                     ; from the end, as the two may overlap in an assignment
        lda (string_address),y
        sta (scratch_start),y
        tya
        bne :-
:       copy16 string_address, scratch_start
        rts

        piece
concatenate:
        lda left_length
        clc
        adc string_length
        jcs string_too_long_error
        pha
        ldx #left_value
        jsr make_string_room
        jsr copy_to_scratch
        jsr left_to_value
        jsr copy_to_scratch     ; lands just before the right side
        pla
        jmp set_string_length

        piece
assign_string:
        jsr require_string
        lda string_length
        beq @store
        compare16 string_address, program_start
        bcc @copy
        compare16 string_address, variables_start
        bcc @store              ; a literal stays in the program
@copy:  jsr forget_scratch
        jsr keep_string
        copy16 strings_start, scratch_start
@store: ldy #STRING_CELL - 1
        jmp store_bytes

        piece
forget_scratch:
        lda #0
        sta held_strings
end_scratch:
        copy16 scratch_start, strings_start
        rts
