; Whole numbers from fractions, always by rounding down, and the other way.

; With this exponent, the mantissa's 32 bits are units.
WHOLE_EXPONENT = EXPONENT_BIAS + 32
WORD_EXPONENT  = EXPONENT_BIAS + 16

        piece
; Leaves the mantissa as a signed 32-bit number, and the rest of the value meaningless.
to_integer:
        lda exponent
        bne :+
        sta sign
:       bit sign
        bpl @shift
        jsr negate_mantissa     ; -m rounded down is the complement of m - 1 rounded down
        jsr complement_mantissa
        jsr @shift
        jmp complement_mantissa
@shift: lda #WHOLE_EXPONENT
        sec
        sbc exponent
        ldx #value
        jmp shift_right

        piece
; INT. Leaves the low byte of the result in whole_byte.
floor:  lda #0
        sta whole_byte
        lda exponent
        cmp #WHOLE_EXPONENT
        bcc :+
        rts
:       jsr to_integer
        lda mantissa+3
        sta whole_byte
        lda #WHOLE_EXPONENT
        jmp from_integer

        piece
set_true:
        lda #$FF
set_signed_byte:
        ldy #0
        cmp #$80
        bcc set_signed
        dey
; A is the low byte and Y the high.
set_signed:
        sty sign
        jmp set_word

        piece
set_false:
        lda #0
set_byte:
        ldy #0
set_unsigned:
        ldx #0
        stx sign
set_word:
        sty mantissa
        sta mantissa+1
        lda #0
        sta mantissa+2
        sta mantissa+3
        .assert TYPE_NUMBER = 0, error
        sta value_type
        lda #WORD_EXPONENT
; The mantissa is in two's complement, its sign is in `sign`, and A is its exponent.
from_integer:
        sta exponent
        lda #0
        sta guard
        bit sign
        bpl :+
        jsr negate_mantissa
:       jmp normalize

        piece
; A = 1, 0 or -1, with its flags.
signum: lda exponent
        beq :+
        lda #1
        bit sign
        bpl :+
        lda #$FF
:       ora #0
        rts
