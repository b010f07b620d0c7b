; Bytes to waves on PB7. Timer 1 makes the edges; this code only sets each next half-wave.

SHORT_LATCH = 210 - 2           ; a reload takes two cycles
LONG_LATCH  = 418 - 2
STOP_BITS   = 3
LEADER_SIZE = 259

        piece
write_leader:
        ldx #<LEADER_SIZE
        ldy #>LEADER_SIZE + 1
:       lda #SYNC_BYTE
        jsr write_byte
        dex
        bne :-
        dey
        bne :-
        rts

        piece
; Writes A. The next call must come within a short half-wave. Keeps X and Y.
write_byte:
        sta tape_byte
        txa
        pha
        tya
        pha
        jsr write_short         ; the odd half-wave between bytes
        clc
        jsr write_bit
        ldy #1                  ; bit 0 is the parity
        sec                     ; marks the end of the eight bits
        ror tape_byte
@bit:   bcc :+
        iny
:       jsr write_bit
        lsr tape_byte
        bne @bit
        tya
        lsr
        jsr write_bit
        ldy #STOP_BITS
:       sec
        jsr write_bit
        dey
        bne :-
        pla
        tay
        pla
        tax
        rts

        piece
; Writes the carry. Keeps Y.
write_bit:
        lda tape_slow
        bne @slow
        jsr write_short
        bcs write_short
        bcc write_long
@slow:  ldx #2 * SLOW_ONE_WAVES
        bcs write_shorts
        ldx #2 * SLOW_ZERO_WAVES
:       jsr write_long
        dex
        bne :-
        rts

; X short half-waves.
write_shorts:
        jsr write_short
        dex
        bne write_shorts
        rts

; These return as their half-wave begins, and keep the carry.
write_long:
        set16 VIA_T1LL, LONG_LATCH
        bne wait_for_edge
write_short:
        set16 VIA_T1LL, SHORT_LATCH
wait_for_edge:                  ; writing the latch's high byte cleared the flag
        bit VIA_IFR
        bvc wait_for_edge
        rts
