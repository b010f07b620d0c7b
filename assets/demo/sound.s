; Three voices on the AY-3-8912, each a tone that fades.

AY_MIXER        = 7
AY_VOLUME_A     = 8
AY_PORT         = 14
TONES_AND_PORT  = %01111000
PCR_AY_IDLE     = $DD
PCR_AY_WRITE    = $FD
PCR_AY_SELECT   = $FF

VOICES          = 3
MELODY_VOICE    = 0
BASS_VOICE      = 1
PLAYER_VOICE    = 2             ; plays the chords until a key takes it over
LEVEL_STEP      = 8             ; a level is eight times a volume
CHORD_LEVEL     = 10 * LEVEL_STEP

notes:   .res VOICES
levels:  .res VOICES
attacks: .byte 13 * LEVEL_STEP, 13 * LEVEL_STEP, 15 * LEVEL_STEP
fades:   .byte 2, 4, 3

; Register A = Y. Keeps X.
write_ay:
        sta VIA_ORA_QUIET
        lda #PCR_AY_SELECT
        jsr @pulse
        sty VIA_ORA_QUIET
        lda #PCR_AY_WRITE
@pulse: sta VIA_PCR
        lda #PCR_AY_IDLE
        sta VIA_PCR
        rts

start_sound:
        ldy #TONES_AND_PORT
        bne :+
silence:
        ldy #TONES_AND_PORT | %111
:       lda #AY_MIXER
        jmp write_ay

; Voice X starts note A.
strike: sta notes,x
        lda attacks,x
        sta levels,x
        rts

sound_voices:
        ldx #VOICES - 1
@voice: ldy notes,x
        lda periods_high,y
        pha
        lda periods_low,y
        tay
        txa
        asl
        jsr write_ay
        pla
        tay
        txa
        sec
        rol
        jsr write_ay
        jsr voice_volume
        tay
        txa
        ora #AY_VOLUME_A
        jsr write_ay
        lda levels,x
        sec
        sbc fades,x
        bcs :+
        lda #0
:       sta levels,x
        dex
        bpl @voice
        rts

; A = the volume of voice X, from 0 to 15.
voice_volume:
        lda levels,x
        lsr
        lsr
        lsr
        rts

; 1 MHz / 16 / f for the white keys, an octave a line from C2.
.linecont +
.define PERIODS 956, 851, 758, 716, 638, 568, 506, \
                478, 426, 379, 358, 319, 284, 253, \
                239, 213, 190, 179, 159, 142, 127, \
                119, 106,  95,  89,  80,  71,  63, 60
periods_low:  .lobytes PERIODS
periods_high: .hibytes PERIODS
