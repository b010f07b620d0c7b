; Waves on CB1 to bytes.

SYNC_BYTE       = $16
SYNC_CHECKS     = 3
WAVE_TIMER      = $FFF4         ; timer 2 restarts here at every rising edge,
SHORT_WAVE_HIGH = $FE           ; and its high byte falls below this after about 511 microseconds
SLOW_ONE_WAVES  = 8
SLOW_ZERO_WAVES = 4

        piece   fixed, , $E6CA
; Starts the motor, with the VIA ready for either direction and its interrupts off.
start_tape:
        jsr stop_ticks
        lda #PB_MOTOR
        sta VIA_ORB
        lda #$FF
        sta VIA_DDRB
        lda #PCR_CB1_RISING
        sta VIA_PCR
        lda #<WAVE_TIMER
        sta VIA_T2CL
        lda #ACR_T1_FREE_RUN | ACR_T1_ON_PB7
        sta VIA_ACR
        set16 VIA_T1CL, SHORT_LATCH
        rts

        piece   fixed, $E93D, $E804
; Programs also enter one byte on, where this address reads as an instruction of no consequence.
stop_tape:
        jsr CLEAR_STATUS_ENTRY
stop_motor:
        jsr reset_via
        jmp start_ticks

        piece within_page       ; a page crossing would slow the polling loop
; Waits for a rising edge. Carry set if the wave that it ends was short. Keeps X and Y.
read_wave:
        lda VIA_IFR
        and #IRQ_CB1
        beq read_wave
        lda VIA_T2CH
        cmp #SHORT_WAVE_HIGH
        lda #>WAVE_TIMER
        sta VIA_T2CH            ; the eight cycles since the read are part of the threshold
        lda VIA_ORB             ; clears the flag
        rts

; The next bit in the carry. Uses X in the slow format.
read_bit:
        lda tape_slow
        beq read_wave
        jsr read_wave           ; may be half of one bit and half of another
        jsr read_wave
        ldx #SLOW_ONE_WAVES - 2
        bcs skip_waves
        ldx #SLOW_ZERO_WAVES - 2
skip_waves:
        php
:       jsr read_wave
        dex
        bne :-
        plp
        rts

        piece   fixed, $E6C9
; A = the next byte; bad parity sets the carry, and on 1.1 tape_errors. Keeps X and Y.
read_byte:
        txa
        pha
        tya
        pha
        jsr read_wave           ; its start was not seen, so its length means nothing
:       jsr read_wave
        bcs :-
        lda tape_slow
        beq :+
        ldx #SLOW_ZERO_WAVES - 1
        jsr skip_waves
:       ldy #0                  ; counts the ones
        lda #$80                ; falls into the carry after eight bits
        sta tape_byte
@bit:   jsr read_bit
        bcc :+
        iny
:       ror tape_byte
        bcc @bit
        jsr read_bit
        tya
        adc #1
        lsr
.if !BASIC_1_0
        bcc :+
        lda #1
        sta tape_errors
:
.endif
        pla
        tay
        pla
        tax
        lda tape_byte
        rts

        piece
; Waits for a leader: one sync byte found bit by bit, then three read as bytes. X = 0.
find_leader:
        jsr read_bit
        ror tape_byte
        lda tape_byte
        cmp #SYNC_BYTE
        bne find_leader
        jsr read_bit            ; its parity
        ldx #SYNC_CHECKS
:       jsr read_byte
        cmp #SYNC_BYTE
        bne find_leader
        dex
        bne :-
        rts
