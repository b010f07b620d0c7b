; Statements that reach the machine: memory, machine code, time, graphics and sound.

SIGNED = $80                    ; in a count of parameters

        piece
do_poke:
        jsr evaluate_word
        push16 integer
        jsr evaluate_next_byte
        pull16 integer
        txa
        ldy #0
        sta (integer),y
        rts

        piece
do_doke:
        jsr evaluate_word
        push16 integer
        jsr expect_comma
        jsr evaluate_word
        pull16 pointer
        ldy #1
:       lda integer,y
        sta (pointer),y
        dey
        bpl :-
        rts

        piece
do_call:
        jsr evaluate_word
        jmp (integer)

        piece
do_bang:
        jmp (bang_vector)

        piece
do_wait:
        jsr evaluate_word
        tax
        lda #WAIT_TIMER
        jmp wait_for_timer

        piece
do_lores:
        jsr evaluate_byte
        cpx #2
        jcs syntax_error
        txa
        jmp lores_mode

        piece
do_in_hires:
        lda hires_on
        jeq wrong_display_error
do_with_parameters:
        txa
        sec
        sbc #<(2 * TOKEN_SOUND)
        pha
        lsr
        tax
        ldy @counts,x
        jsr parse_parameters
        stx parameter_error
        pla
        tax
        jsr @call
        jmp check_parameters
@call:  jump_through @routines

; In the order of the tokens, from SOUND.
@counts:   .byte 3, 4, 4, 3, 3 | SIGNED, 3 | SIGNED, 2, 1, 3, 3, 1, 1
@routines: pushed sound, music, play_channels, curset, curmov, draw, circle
           pushed set_pattern, fill, draw_glyph, set_paper, set_ink

        piece
check_parameters:
        lda parameter_error
        jne illegal_quantity_error
        rts

        piece
; Y numbers up to 65535, which may be negative if Y has SIGNED. They wait on the stack, as one of
; them may use POINT. Leaves X = 0.
parse_parameters:
        tya
        tax
        and #<~SIGNED
        tay
@next:  txa
        pha
        tya
        pha
        jsr evaluate
        jsr require_small
        bit sign
        bpl :+
        tsx
        lda STACK+2,x
        and mantissa+2
        jpl illegal_quantity_error
:       pla
        tay
        pla
        tax
        lda mantissa+2
        pha
        lda mantissa+3
        pha
        dey
        beq :+
        jsr expect_comma
        jmp @next
:       txa
        asl
        tax
:       pla
        sta parameter1-2,x
        pla
        sta parameter1-1,x
        dex
        dex
        bne :-
        rts
