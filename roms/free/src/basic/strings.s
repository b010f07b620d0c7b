; Strings. A value only points at its characters. Intermediate results lie below the stored
; strings and are forgotten at the next statement; assignment makes the one lasting copy.

parse_quoted:
        inc16 text
        lda #QUOTE
        tax
        jsr parse_until
        bne :+
        inc16 text
:       jmp this_char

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

set_string_length:
        sta string_length
        ldx #TYPE_STRING
        stx value_type
        rts

; Takes A bytes below the other strings; scratch_start is their address.
allocate:
        sta saved_x
        subtract_from scratch_start, saved_x
        compare16 scratch_start, arrays_end
        jcc out_of_memory_error
        rts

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

; A stored string is followed by a trailer: two bytes for the collector, and its length.
TRAILER_SIZE = 3
LOW_ON_PAGES = 4

assign_string:
        jsr require_string
        lda string_length
        beq @store
        compare16 string_address, program_start
        bcc @copy
        compare16 string_address, variables_start
        bcc @store              ; a literal stays in the program
@copy:  lda #TRAILER_SIZE       ; first a copy that is clear of the final one's trailer
        jsr allocate
        jsr keep_string
        copy16 scratch_start, strings_start
        jsr add_trailer_and_keep
        copy16 strings_start, scratch_start
@store: ldy #STRING_CELL - 1
        jsr store_value
        lda strings_start+1
        sec
        sbc arrays_end+1
        cmp #LOW_ON_PAGES
        jcc collect_strings
        rts

add_trailer_and_keep:
        lda #TRAILER_SIZE
        jsr allocate
        ldy #TRAILER_SIZE - 1
        lda string_length
        sta (scratch_start),y
        dey
        lda #0
        sta (scratch_start),y
        jmp keep_string
