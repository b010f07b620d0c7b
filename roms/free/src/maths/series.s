; What the functions share. Each routine takes the low byte of a constant's address in A.

        piece
; value = value * P(value * value).
odd_polynomial:
        pha
        ldy #argument
        jsr round_to_y
        jsr round_to_left
        jsr multiply_exactly
        pla
        jsr polynomial
        ldx #argument
multiply_x:
        jsr copy_x_to_left
        jmp multiply_exactly

        piece
; value = P(value), by Horner's rule.
polynomial:
        sta term
        ldy #factor
        jsr round_to_y
        lda term
        jsr load_constant
@term:  ldx #factor
        jsr multiply_x
        jsr next_term
        jsr add_constant
        ldx term
        lda NUMBER_SIZE + (constants & $FF00),x
        bne @term
        rts

        piece
next_term:
        lda term
        clc
        adc #NUMBER_SIZE
        sta term
        rts

        piece
; A period is three constants: its reciprocal, a short first part of it, and the rest.
; argument = value, and value = the number of periods in it.
count_periods:
        sta term
        ldy #argument
        jsr copy_to_y
        lda term
        jmp multiply_constant

        piece
count_nearest_periods:
        jsr count_periods
        jsr add_half
        jmp floor

        piece
; value = argument less `value` of the periods at `term`. Taking them in two parts keeps the digits
; of a remainder that is small.
remove_periods:
        ldy #factor
        jsr copy_to_y
        jsr @part
        ldy #argument
        jsr copy_to_y
        ldx #factor
        jsr copy_x_to_value
@part:  jsr next_term
        jsr multiply_constant
        ldx #argument
        jsr copy_x_to_left
        jmp subtract
