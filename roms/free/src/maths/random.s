; RND. Programs set the seed to get their mazes and their puzzles, so the sequence is the originals':
; the last number is multiplied and added to, and the ends of its mantissa change places.

        piece
random: jsr signum
        tax
; For a negative X the value sets the sequence; for 0 the last number comes again.
random_by_x:
        txa
        bmi @turn
        php
        point_at seed
        jsr load_value
        plp
        bne :+
        rts
:       point_at @factor
        jsr multiply_stored
        point_at @addend
        jsr add_stored
@turn:  ldx mantissa
        lda mantissa+3
        sta mantissa
        stx mantissa+3
        lsr sign
        lda exponent
        sta guard
        lda #EXPONENT_BIAS
        sta exponent
        jsr normalize
        point_at seed
        jmp store_value
@factor: .byte $98, $35, $44, $7A, $68 ; 11879546.41
@addend: .byte $68, $28, $B1, $46, $20 ; 3.92767778E-8

        piece
; The fifth byte is whatever the RAM holds.
first_seed: .byte $80, $4F, $C7, $52
FIRST_SEED_SIZE = * - first_seed
