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
        lda #0
        sta cursor_phase
        sta key_timer+1
        sta cursor_timer+1
        sta wait_timer
        sta wait_timer+1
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
        push_registers
        tsx
        lda STACK+4,x           ; the status, then the address, that the interrupt pushed
        and #FLAG_BREAK
        beq :+
        lda STACK+6,x
        cmp #>ROM_START
        bcc :+
        jmp missing_entry_by_brk
:       bit VIA_IFR
        bvc :+
        lda #IRQ_T1
        sta VIA_IFR
        jsr tick
:       pull_registers
        jmp irq_exit

        piece
tick:   dec16 wait_timer
        dec cursor_timer
        bne :+
        lda #BLINK_TICKS
        sta cursor_timer
        jsr blink_cursor
:       dec key_timer
        bne :+
        lda #SCAN_TICKS
        sta key_timer
        jmp scan_keyboard
:       rts
