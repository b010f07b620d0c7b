; The three timers. A is a timer's number, and a time is in Y (low) and X (high).

TIMER_COUNT = 3
WAIT_TIMER = 2

        piece
count_timers_down:
        ldx #2 * (TIMER_COUNT - 1)
@timer: lda timers,x
        bne :+
        dec timers+1,x
:       dec timers,x
        dex
        dex
        bpl @timer
        rts

        piece
clear_timers:
        ldy #2 * TIMER_COUNT - 1
        lda #0
:       sta timers,y
        dey
        bpl :-
        rts

        piece
; Keeps A.
read_timer:
        php
        sei
        pha
        asl
        tax
        ldy timers,x
        lda timers+1,x
timer_done:
        tax
        pla
        plp
        rts

; Keeps A, X and Y.
set_timer:
        php
        sei
        pha
        asl
        stx destination
        tax
        tya
        sta timers,x
        lda destination
        sta timers+1,x
        jmp timer_done

        piece   fixed, , $EDAD
wait_for_timer:
        jsr set_timer
:       jsr read_timer
        cpy #0
        bne :-
        cpx #0
        bne :-
        rts
