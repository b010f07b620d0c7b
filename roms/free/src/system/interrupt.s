; The VIA's everyday set-up and its 100 Hz interrupt.

TICK_LATCH  = 10000
SCAN_TICKS  = 3
BLINK_TICKS = 25

        piece
; Stops the motor and every interrupt.
reset_via:
        jsr stop_ticks
        lda #<~(PB_MOTOR | PB_KEY_SENSE)
        sta VIA_ORB
        lda #<~PB_KEY_SENSE
        sta VIA_DDRB
        lda #$FF
        sta VIA_DDRA
        lda #PCR_AY_IDLE | PCR_CA1_RISING | PCR_CB1_RISING
        sta VIA_PCR
        lda #0
        sta VIA_ACR
        rts

        piece
stop_ticks:
        lda #IRQ_ALL
        sta VIA_IER
        rts

        piece
start_ticks:
        jsr clear_timers
        lda #0
        sta cursor_phase
        lda #SCAN_TICKS
        sta key_timer
        lda #BLINK_TICKS
        sta cursor_timer
        lda #ACR_T1_FREE_RUN
        sta VIA_ACR
        set16 VIA_T1CL, TICK_LATCH
        lda #IRQ_ENABLE | IRQ_T1
        sta VIA_IER
        cli
        rts

        piece
interrupt:
        bit VIA_IFR
        bvc :+
        pha
        lda #IRQ_T1
        sta VIA_IFR
        pla
        jsr tick
:       jmp irq_exit

        piece
; Keeps A, X and Y.
tick:   push_registers
        jsr count_timers_down
        lda cursor_timer
        ora cursor_timer+1
        bne :+
        lda #BLINK_TICKS
        sta cursor_timer
        jsr blink_cursor
:       lda key_timer
        ora key_timer+1
        bne :+
        lda #SCAN_TICKS
        sta key_timer
        jsr scan_keyboard
        txa
        bpl :+
        sta key
:       pull_registers
        rts
