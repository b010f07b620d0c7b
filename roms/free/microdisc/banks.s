; What runs in RAM, since it switches between BASIC, the EPROM and the overlay RAM. Oric DOS goes on
; using the part in page 4, by its addresses up to $0490.

CONTROL_LATCH   = $0314
BASIC_IN        = $02
DOUBLE_DENSITY  = $04
SIDE            = $10
EPROM_OUT       = $80

; In Oric DOS.
DOS_CALL_BASIC  = $D45A         ; it is followed by the routine's address on BASIC 1.0 and on 1.1
DOS_COMMAND     = $D466

        .segment "BANKS"
control:        .byte DOUBLE_DENSITY    ; a copy of the latch
bank:           .byte BASIC_IN
kept_a:         .byte 0
kept_flags:     .byte 0
routine_jump:   jmp $0000
routine = routine_jump + 1
                jmp set_bank
                jmp irq                 ; these two are called with BASIC in
                jmp ($FFFA)

; Calls `routine` with BASIC in or out, as `bank` says. Registers and flags pass both ways.
call_in_bank:
        .assert * = $0490, error
        jsr keep_registers
        lda control
        pha
        lda bank
        jsr resume_in_bank
        jsr routine_jump
        jsr keep_registers
        pla
resume_in_bank:
        jsr set_bank
        lda kept_flags
        pha
        lda kept_a
        plp
        rts

keep_registers:
        php
        sei
        sta kept_a
        pla
        sta kept_flags
        rts

; Switches BASIC in or out, as bit 1 of A says.
set_bank:
        eor control
        and #BASIC_IN
        eor control
set_control:
        sta control
        sta CONTROL_LATCH
        rts

; The routine of BASIC's `!`.
bang:   set16 routine, DOS_COMMAND
        lda #0
        sta bank
        beq call_in_bank

; Runs BASIC's handler as a subroutine.
irq:    pha
        lda #>:+
        pha
        lda #<:+
        pha
        php
        jmp ($FFFE)
:       pla
        rts

        .segment "HANDOVER"
hand_over:
        lda #EPROM_OUT | DOUBLE_DENSITY
        jsr set_control
        jsr @run
        cli                     ; only Oric DOS comes back
        ldx #command_line - 1
        ldy #0
        jsr DOS_CALL_BASIC
        .addr $C4CD, $C4BD      ; runs the line that follows X and Y
@run:   jmp (run_address)

read_basic_landmark:
        lda $C002
        rts
