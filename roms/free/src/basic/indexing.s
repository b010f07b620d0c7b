; Finding an array's element.

        piece
; Moves `variable` from an array to the element whose subscripts are on the stack.
index_array:
        ldy #ARRAY_DIMENSIONS
        lda (variable),y
        cmp subscripts
        bne @bad
        lda #0
        jsr start_offset
        bne @check
@dimension:
        jsr multiply_by_length
@check: iny
        lda SUBSCRIPT,x
        cmp (variable),y
        dey
        lda SUBSCRIPT+1,x
        sbc (variable),y
        bcs @bad
        lda SUBSCRIPT,x
        adc offset
        sta offset
        lda SUBSCRIPT+1,x
        adc offset+1
        sta offset+1
        jsr next_dimension
        bne @dimension
        jsr offset_in_bytes
        clc
        adc variable
        sta variable
        tya
        adc variable+1
        sta variable+1
        rts
@bad:   jmp bad_subscript_error

        piece
; offset = A. X is at the last subscript and Y at its dimension's length. Leaves Z clear.
start_offset:
        sta offset
        lda #0
        sta offset+1
        lda subscripts
        sta terminator
        ldx counter
        ldy #ARRAY_LENGTHS
        rts

        piece
; Z set after the last.
next_dimension:
        inx
        inx
        iny
        iny
        dec terminator
        rts

        piece
; From cells to bytes from the array's start, which are in A and Y too. Y is past the lengths.
offset_in_bytes:
        ldx #NUMBER_CELL
        bit name+1
        bpl :+
        ldx #STRING_CELL
        bit name
        bpl :+
        ldx #INTEGER_CELL
:       stx work
        lda #0
        jsr multiply_offset
        tya
        add_a_to offset
        lda offset
        ldy offset+1
        rts

        piece
multiply_by_length:
        iny
        lda (variable),y
        sta work
        dey
        lda (variable),y
; offset *= `work` (low) and A (high). It must stay a size that could fit in memory. Keeps X and Y.
multiply_offset:
        sta work+1
        copy16 work+2, offset
        lda #0
        sta offset
        sta offset+1
@bit:   lsr work+1
        ror work
        bcc :+
        clc
        lda offset
        adc work+2
        sta offset
        lda offset+1
        adc work+3
        sta offset+1
        bcs @large
        cmp #>ROM_START
        bcs @large
:       lda work
        ora work+1
        bne :+
        rts
:       asl work+2
        rol work+3
        bcc @bit
@large: jmp out_of_memory_error
