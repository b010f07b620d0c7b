; value = left_value (operator) value. What falls below the guard byte is dropped, as on 1.1.
;
; A routine that ends in `_stored` takes its left side from memory at A and Y, and one that ends
; in `_constant` from the constant whose address has the low byte A.

        piece
subtract_stored:
        jsr load_left
subtract:
        jsr negate
        jmp add

        piece
add_half:
        lda #<half
add_constant:
        ldy #>constants
add_stored:
        jsr load_left
add:    ldx #left_value
        lda left_exponent
        beq @done
        lda exponent
        jeq copy_x_to_value
        sec
        sbc left_exponent
        bcs @align
        ldx left_exponent
        stx exponent
        ldx #value
        eor #$FF
        adc #1
@align: jsr shift_right
        lda sign
        eor left_sign
        bmi @difference
        clc
        lda guard
        adc left_guard
        sta guard
        jsr add_mantissas
        bcs @carry
@done:  rts
@carry: .repeat 4, index
        ror mantissa+index
        .endrepeat
        ror guard
        jmp double
@difference:
        sec
        lda guard
        sbc left_guard
        sta guard
        .repeat 4, index
        lda mantissa+3-index
        sbc left_mantissa+3-index
        sta mantissa+3-index
        .endrepeat
        bcs :+
        jsr negate
        jsr negate_mantissa
:       jmp normalize

        piece
add_mantissas:
        .repeat 4, index
        lda left_mantissa+3-index
        adc mantissa+3-index
        sta mantissa+3-index
        .endrepeat
        rts

        piece
multiply_constant:
        jsr load_left_constant
multiply_exactly:
        lda #0
        beq long_multiply

multiply_stored:
        jsr load_left
; 1.1 loses half of what lies below two zero bytes of the right side, so 3*256.00001 is 768.000015.
; This does the same, so that programs get the numbers that they were written with.
multiply:
        lda #1
; From the lowest byte of the value up. A is how much further a second zero byte shifts.
long_multiply:
        sta slip
        lda exponent
        beq @done
        lda left_exponent
        jeq set_zero
        eor #EXPONENT_BIAS
        jsr combine_exponents
        beq @done
        ldx #3
        ldy #0
:       lda mantissa,x
        sta work,x
        sty mantissa,x
        dex
        bpl :-
        lda guard
        sta work+4
        sty guard
        ldx #4
@byte:  lda work,x
        bne @bits
        txa
        pha
        tya
        ora #8
        ldx #value
        jsr shift_right
        pla
        tax
        ldy slip
        bpl @next
@bits:  ldy #8
@bit:   lsr work,x
        bcc :+
        clc
        jsr add_mantissas
:       .repeat 4, index
        ror mantissa+index
        .endrepeat
        ror guard
        dey
        bne @bit
@next:  dex
        bpl @byte
        jmp normalize
@done:  rts

        piece
; Gives a product or a quotient its sign, and adds A to its exponent. Z set if that leaves zero.
combine_exponents:
        pha
        lda sign
        eor left_sign
        sta sign
        pla
        jmp add_to_exponent

        piece
; The same bits as `divide` would give, from 16/5 of the mantissa, and as soon as 1.1 has them.
divide_by_ten:
        jsr round
        lda exponent
        beq @done
        eor #EXPONENT_BIAS
        pha
        lda #EXPONENT_BIAS + 3
        sta exponent
        ldy #32 + 4
        lda #0
@bit:   asl guard
        .repeat 4, index
        rol mantissa+3-index
        .endrepeat
        rol
        cmp #5
        bcc :+
        sbc #5
        inc guard
:       keep_pace 20
        dey
        bne @bit
        jsr normalize
        pla
        jmp add_to_exponent
@done:  rts

        piece
divide_stored:
        jsr load_left
; Division that never restores: a remainder below zero gets the divisor added at the next bit.
; The quotient has two bits of guard, as more would give other results than 1.1's.
divide: jsr round
        lda exponent
        jeq division_by_zero_error
        ldx left_exponent
        jeq set_zero
        stx exponent
        eor #$FF
        clc
        adc #EXPONENT_BIAS + 2
        cmp #$80                ; 128 is no signed byte
        bne :+
        jsr double
        lda #$7F
:       jsr combine_exponents
        beq @done
        lda exponent
        pha
        lda #0                  ; the exponents' bytes become the top of 40-bit integers
        sta exponent
        sta left_exponent
        jsr negate_mantissa
        ldy #factor
        jsr copy_to_y
        dec factor+EXPONENT
        jsr negate_mantissa
        ldx #factor
        lda #4
        sta bytes_left
:       ldy #8
        jsr find_quotient_bits
        pha
        dec bytes_left
        bne :-
        ldy #2
        jsr find_quotient_bits
        lsr
        ror
        ror
        and #%11000000
        sta guard
        ldx #NUMBER_SIZE - 1
:       pla
        sta value,x
        dex
        bpl :-
        jmp normalize
@done:  rts

        piece
; A = the next Y bits. X is the register to add to the remainder: the divisor, or its negative.
find_quotient_bits:
        clc
        .repeat NUMBER_SIZE, index
        lda left_value+4-index
        adc 4-index,x
        sta left_value+4-index
        .endrepeat
        ldx #value
        bcc :+
        ldx #factor
:       rol work
        asl left_value+4
        .repeat 4, index
        rol left_value+3-index
        .endrepeat
        dey
        bne find_quotient_bits
        lda work
        rts

        piece
; Ten is eight and two.
times_ten:
        jsr round_to_left
        lda #2
        ldx exponent
        beq :+
        jsr add_to_exponent
        jsr add
        jmp double
:       rts

        piece
; A = IS_LESS, IS_EQUAL or IS_GREATER: how left_value stands to the value. As on 1.1, the guard
; rounds only the lowest byte, so 1 is above 1-1E-11.
compare_numbers:
        lda left_exponent
        ora exponent
        beq @equal
        lda sign
        eor left_sign
        bmi @signs_differ
        ldx #<-4
:       lda left_value+4,x
        cmp value+4,x
        bne @sizes_differ
        inx
        bne :-
        lda guard
        eor #$80
        asl
        lda left_mantissa+3
        sbc mantissa+3
        bcc @sizes_differ
        bne @sizes_differ
@equal: lda #IS_EQUAL
        rts
@signs_differ:
        clc
@sizes_differ:
        ror
        eor sign                ; among negative numbers the larger is the less
        asl
; The carry is set for greater.
relation_from_carry:
        lda #IS_GREATER
        bcs :+
        lda #IS_LESS
:       rts
