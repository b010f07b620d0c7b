; Finding an array's element.

; Moves `variable` from an array to the element whose subscripts are on the stack.
index_array:
        ldy #ARRAY_DIMENSIONS
        lda (variable),y
        cmp subscripts
        bne @bad
        sta terminator
        jsr set_false
        ldx counter
        ldy #ARRAY_LENGTHS
@dimension:
        lda SUBSCRIPT,x
        cmp (variable),y
        iny
        lda SUBSCRIPT+1,x
        sbc (variable),y
        bcs @bad
        dey
        jsr multiply_by_length
        php
        lda a:SUBSCRIPT-2,x
        add_a_to value
        lda SUBSCRIPT-1,x
        clc
        adc value+1
        sta value+1
        plp
        bne @dimension
        jsr cell_offset
        add_a_to variable
        tya
        clc
        adc variable+1
        sta variable+1
        rts
@bad:   jmp bad_subscript_error

; value *= the length at Y. Moves X and Y to the next dimension; Z set after the last.
multiply_by_length:
        txa
        pha
        lda (variable),y
        sta left_value
        iny
        lda (variable),y
        sta left_value+1
        iny
        tya
        pha
        jsr multiply_sizes
        pla
        tay
        pla
        tax
        inx
        inx
        dec terminator
        rts

; From a count of cells in `value` to an offset in the array: in `value`, and in A and Y.
cell_offset:
        tya
        pha
        lda #NUMBER_CELL
        bit name+1
        bpl :+
        lda #STRING_CELL
        bit name
        bpl :+
        lda #INTEGER_CELL
:       sta left_value
        lda #0
        sta left_value+1
        jsr multiply_sizes
        pla
        add_a_to value
        lda value
        ldy value+1
        rts

; value *= the low word of left_value; the result must be a size that could fit in memory.
multiply_sizes:
        lda #0
        sta left_value+2
        sta left_value+3
        jsr multiply
        lda value+1
        cmp #>ROM_START
        bcs :+
        lda value+2
        ora value+3
        bne :+
        rts
:       jmp out_of_memory_error
