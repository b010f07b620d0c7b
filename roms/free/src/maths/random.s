; RND: a shift register of 32 bits with linear feedback, read as a fraction.

; The low terms of x^32 + x^30 + x^26 + x^25 + 1 reversed, which runs through every state but one.
FEEDBACK     = $A3
; More than 32, so that no bit serves twice; and as many as take the time that 1.1 takes.
RANDOM_STEPS = 127

        piece
fn_rnd: jsr number_argument
random: jsr signum
        tax
; For a negative X the value sets the sequence; for 0 the last number comes again.
random_by_x:
        txa
        beq @result
        bpl @step
        ldx #3
:       lda mantissa,x
        eor exponent
        sta seed,x
        dex
        bpl :-
@step:  ldy #RANDOM_STEPS
        lda seed
:       lsr
        ror seed+1
        ror seed+2
        ror seed+3
        bcs :+                  ; feeding back on a 0 lets a cleared page 0 serve as a seed
        eor #FEEDBACK
:       dey
        bne :--
        sta seed
@result:
        ldx #3
:       lda seed,x
        sta mantissa,x
        dex
        bpl :-
        inx
        stx sign
        lda #EXPONENT_BIAS
        jmp from_integer
