; Frees the stored strings that no variable owns. Runs only where no intermediate string is
; alive. First each owner writes its address in its string's trailer; then owned strings move up.

collect_strings:
        copy16 variable, variables_start
@variable:
        compare16 variable, arrays_start
        bcs @array
        jsr holds_strings
        bcc :+
        lda #NAME_SIZE
        jsr mark_cell_at
:       lda #VARIABLE_SIZE
        add_a_to variable
        jmp @variable
@array: compare16 variable, arrays_end
        bcs compact_strings
        jsr holds_strings
        php
        ldy #ARRAY_DIMENSIONS
        lda (variable),y
        asl
        adc #ARRAY_LENGTHS
        jsr point_into_variable
        jsr next_array
        plp
        bcc @array
@cell:  jsr mark_cell
        lda #STRING_CELL
        add_a_to pointer
        compare16 pointer, variable
        bcc @cell
        bcs @array

compact_strings:
        copy16 source, himem
        copy16 scratch_start, himem
@string:
        compare16 strings_start, source
        bcs @done
        subtract_from source, #TRAILER_SIZE
        ldy #TRAILER_SIZE - 1
:       lda (source),y
        sta work,y              ; the owner, and the length
        dey
        bpl :-
        subtract_from source, work+2
        lda work+1
        beq @string
        copy16 string_address, source
        lda work+2
        sta string_length
        jsr add_trailer_and_keep
        ldy #STRING_CELL - 1
:       lda value,y
        sta (work),y
        dey
        bne :-
        beq @string
@done:  copy16 strings_start, scratch_start
        rts

; Carry set if the name at `variable` is a string's.
holds_strings:
        ldy #0
        lda (variable),y
        eor #KIND_BIT
        iny
        and (variable),y
        asl
        rts

point_into_variable:
        clc
        adc variable
        sta pointer
        lda variable+1
        adc #0
        sta pointer+1
        rts

mark_cell_at:
        jsr point_into_variable
mark_cell:
        ldy #STRING_CELL - 1
:       lda (pointer),y
        sta value,y
        dey
        bpl :-
        tax
        beq @done
        compare16 string_address, strings_start
        bcc @done
        txa
        add_a_to string_address
        ldy #0
        lda pointer
        sta (string_address),y
        iny
        lda pointer+1
        sta (string_address),y
@done:  rts
