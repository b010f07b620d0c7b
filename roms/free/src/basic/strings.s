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
:       pha
        tya
        jsr set_string_length
        add_a_to text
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
; Takes A bytes below the other strings; scratch_start is their address.
allocate:
        jsr try_to_allocate
        jcc out_of_memory_error
        rts

        piece
; The same, with carry clear if there is no room.
try_to_allocate:
        sta saved_x
        subtract_from scratch_start, saved_x
        compare16 scratch_start, arrays_end
        rts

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
        jsr allocate
        ldy string_length
        beq point_at_scratch
:       dey                     ; from the end, as the two may overlap in an assignment
        lda (string_address),y
        sta (scratch_start),y
        tya
        bne :-
point_at_scratch:
        copy16 string_address, scratch_start
        rts

        piece
concatenate:
        lda left_length
        clc
        adc string_length
        jcs string_too_long_error
        pha
        jsr keep_string
        ldx #STRING_CELL - 1
:       lda left_value,x
        sta value,x
        dex
        bpl :-
        jsr keep_string         ; lands just before the right side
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
        jsr store_bytes
        jsr measure_room
        compare16 work, least_room
        jcc collect_strings
        rts

        piece
forget_scratch:
        copy16 scratch_start, strings_start
        lda #0
        sta held_strings
        rts
