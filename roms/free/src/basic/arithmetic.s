; value = left_value (operator) value, on whole numbers. What does not fit is refused.

subtract:
        sec
        .repeat VALUE_SIZE, index
        lda left_value+index
        sbc value+index
        sta value+index
        .endrepeat
        bvs too_large
        rts

add:    clc
        .repeat VALUE_SIZE, index
        lda left_value+index
        adc value+index
        sta value+index
        .endrepeat
        bvs too_large
        rts

apply_sign:
        bit result_sign
        bmi negate
        rts

make_positive:
        ldx #value
make_positive_at:
        lda VALUE_SIZE-1,x
        bmi negate_at
        rts

negate: ldx #value
negate_at:
        sec
        .repeat VALUE_SIZE, index
        lda #0
        sbc index,x
        sta index,x
        .endrepeat
        bvs too_large
        rts

too_large:
        jmp missing_range

; 1.1 raises to a power by logarithms, so even 3^2 may have a fraction.
power:  lda #TOKEN_POWER
        jmp missing_keyword

; Both sides positive, the right one moved to `work`, and value = 0.
separate_signs:
        lda left_value+3
        eor value+3
        sta result_sign
        ldx #left_value
        jsr make_positive_at
        jsr make_positive
        ldx #VALUE_SIZE - 1
:       lda value,x
        sta work,x
        dex
        bpl :-
        jmp set_false

multiply:
        jsr separate_signs
@bit:   lsr work+3
        ror work+2
        ror work+1
        ror work
        bcc :+
        jsr add
:       lda work
        ora work+1
        ora work+2
        ora work+3
        beq apply_sign
        jsr double_left
        bpl @bit
        bmi too_large

double_left:
        asl left_value
        rol left_value+1
        rol left_value+2
        rol left_value+3
        rts

divide: jsr is_false
        jeq division_by_zero_error
        jsr separate_signs
        jsr divide_unsigned
        jsr is_false
        jne missing_fraction
        ldx #VALUE_SIZE - 1
:       lda left_value,x
        sta value,x
        dex
        bpl :-
        jmp apply_sign

; left_value /= work, with the remainder in value, which starts as 0.
divide_unsigned:
        ldy #8 * VALUE_SIZE
@bit:   jsr double_left
        .repeat VALUE_SIZE, index
        rol value+index
        .endrepeat
        compare16 value, work
        lda value+2
        sbc work+2
        lda value+3
        sbc work+3
        bcc :+
        .repeat VALUE_SIZE, index
        lda value+index
        sbc work+index
        sta value+index
        .endrepeat
        inc left_value
:       dey
        bne @bit
        rts
