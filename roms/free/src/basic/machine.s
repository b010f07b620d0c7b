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
; Calls `integer`, unless it is an address in the ROM that is not provided.
call_checked:
        lda integer+1
        cmp #>ROM_START
        bcc @call
        ldx #ENTRY_COUNT + 1
@entry: dex
        jeq missing_address
        lda entries_low-1,x
        cmp integer
        bne @entry
        lda entries_high-1,x
        cmp integer+1
        bne @entry
@call:  jmp (integer)

        piece
do_bang:
        jmp (bang_vector)

        piece
do_wait:
        jsr evaluate_word
        php
        sei
        copy16 wait_timer, integer
        plp
:       lda wait_timer
        ora wait_timer+1
        bne :-
        rts

        piece
do_lores:
        jsr evaluate_byte
        cpx #2
        jcs syntax_error
        txa
        jmp lores_mode

        piece
require_hires:
        lda hires_on
        jeq wrong_display_error
        rts

        piece
do_in_hires:
        jsr require_hires
do_with_parameters:
        txa
        sec
        sbc #<(2 * TOKEN_SOUND)
        pha
        lsr
        tax
        ldy @counts,x
        jsr parse_parameters
        pla
        tax
        jsr @call
        jmp check_parameters
@call:  jump_through @routines

; In the order of the tokens, from SOUND.
@counts:   .byte 3, 4, 4, 3, 3 | SIGNED, 3 | SIGNED, 2, 1, 3, 3, 1, 1
@routines: .addr sound-1, music-1, play_channels-1, curset-1, curmov-1, draw-1, circle-1
           .addr set_pattern-1, fill-1, draw_glyph-1, set_paper-1, set_ink-1

        piece
check_parameters:
        lda parameter_error
        jne illegal_quantity_error
        rts

        piece
; Y numbers up to 65535, which may be negative if Y has SIGNED. They wait on the stack, as one of
; them may use POINT.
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
:       sty parameter_error
        txa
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
