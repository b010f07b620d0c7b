; SOUND, MUSIC and PLAY, on the parameters in page 2.

CHANNELS = 3
OCTAVES  = 8
NOTES    = 12

        piece
; Channel (4 to 6 for noise), period, volume.
sound:  ldx #<parameter1
        lda #2 * CHANNELS + 1
        jsr check_parameter
        tay
        beq bad_sound
        dey
        cpy #CHANNELS
        bcc set_tone
        lda #AY_NOISE
        ldx parameter2
        jsr write_ay
        .repeat CHANNELS
        dey
        .endrepeat
        bpl set_volume

bad_sound:
        jmp reject_parameter

; Channel, octave, note, volume.
music:  ldx #<parameter1
        lda #CHANNELS + 1
        jsr check_parameter
        beq bad_sound
        ldx #<parameter2
        lda #OCTAVES
        jsr check_parameter
        tay
        ldx #<parameter3
        lda #NOTES + 1
        jsr check_parameter
        beq bad_sound
        tax
        lda periods_low-1,x
        sta parameter2
        lda periods_high-1,x
:       dey
        bmi :+
        lsr
        ror parameter2
        jmp :-
:       sta parameter2+1
        lda parameter4
        sta parameter3
        ldy parameter1
        dey
set_tone:
        tya
        asl
        pha
        ldx parameter2
        jsr write_ay
        pla
        ora #1
        ldx parameter2+1
        jsr write_ay
set_volume:
        ldx #AY_USE_ENVELOPE
        lda parameter3
        and #AY_USE_ENVELOPE - 1
        beq :+
        tax
:       tya
        ora #AY_VOLUME_A
        jmp write_ay

; 1 MHz / 16 / f for the equal-tempered octave from C at 32.7 Hz.
.define PERIODS 1911, 1803, 1702, 1607, 1516, 1431, 1351, 1275, 1203, 1136, 1072, 1012
periods_low:  .lobytes PERIODS
periods_high: .hibytes PERIODS

        piece
; Tone channels, noise channels, envelope shape, envelope period.
play_channels:
        lda parameter2
        ldx #CHANNELS
:       asl
        dex
        bne :-
        ora parameter1
        eor #AY_ALL_OFF
        tax
        lda #AY_MIXER
        jsr write_ay
        asl parameter4
        rol parameter4+1
        ldx parameter4
        lda #AY_ENV_PERIOD
        jsr write_ay
        ldx parameter4+1
        lda #AY_ENV_PERIOD + 1
        jsr write_ay
        lda parameter3
        and #%111
        tay
        ldx @shapes,y
        lda #AY_ENV_SHAPE
        jmp write_ay
@shapes: .byte 0, 0, 4, 8, 10, 11, 12, 13
