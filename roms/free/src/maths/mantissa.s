; Shifting and complementing the 40 bits of mantissa and guard.

REGISTER_BITS = 40

        piece
; Shifts left until the top bit is set, and lowers the exponent to match.
normalize:
        lda #0
@byte:  ldx mantissa
        bne @bits
        .repeat 3, index
        ldx mantissa+1+index
        stx mantissa+index
        .endrepeat
        ldx guard
        stx mantissa+3
        ldx #0
        stx guard
        sec
        sbc #8
        cmp #<-REGISTER_BITS
        bne @byte
        jmp set_zero
@bit:   sec
        sbc #1
        asl guard
        rol mantissa+3
        rol mantissa+2
        rol mantissa+1
        rol mantissa
@bits:  bpl @bit
; Adds the signed byte in A. Z set if that leaves zero.
add_to_exponent:
        clc
        tay
        bmi @down
        adc exponent
        jcs overflow_error
        bcc @store
@down:  adc exponent
        bcc @zero
        beq @zero
@store: sta exponent
        rts
@zero:  jmp set_zero

        piece
double: inc exponent
        jeq overflow_error
        rts

        piece
; Shifts the register at X right by A bits.
shift_right:
        cmp #REGISTER_BITS
        bcc @byte
        lda #REGISTER_BITS
@byte:  cmp #8
        bcc @bits
        sbc #8
        jsr shift_right_byte
        beq @byte
@bits:  tay
        beq @done
        lda GUARD,x
:       lsr MANTISSA,x
        ror MANTISSA+1,x
        ror MANTISSA+2,x
        ror MANTISSA+3,x
        ror
        dey
        bne :-
        sta GUARD,x
@done:  rts

        piece
; Keeps A and X, and sets Z.
shift_right_byte:
        ldy MANTISSA+3,x
        sty GUARD,x
        .repeat 3, index
        ldy MANTISSA+2-index,x
        sty MANTISSA+3-index,x
        .endrepeat
        ldy #0
        sty MANTISSA,x
        rts

        piece
negate_mantissa:
        jsr complement_mantissa
        inc guard
        bne mantissa_done
; Z set if it wraps round. Keeps the carry and Y.
increment_mantissa:
        ldx #4
:       inc mantissa-1,x
        bne mantissa_done
        dex
        bne :-
mantissa_done:
        rts

        piece
complement_mantissa:
        ldx #3
:       lda mantissa,x
        eor #$FF
        sta mantissa,x
        dex
        bpl :-
        txa
        eor guard
        sta guard
        rts
