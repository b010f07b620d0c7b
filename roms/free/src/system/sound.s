; The AY-3-8912 and the ready-made sounds.

SOUND_REGISTERS = 14
ZAP_LAST_PERIOD = 111

        piece
; Register A = X. Keeps X and Y.
write_ay:
        php
        sei
        sta VIA_ORA_QUIET
        cmp #AY_MIXER
        php
        lda #PCR_AY_SELECT
        jsr pulse_ay
        txa
        plp
        bne :+
        ora #AY_PORT_OUTPUT
:       sta VIA_ORA_QUIET
        lda #PCR_AY_WRITE
        jsr pulse_ay
        plp
        rts

        piece
pulse_ay:
        eor VIA_PCR
        and #PCR_AY_SELECT
        eor VIA_PCR
        sta VIA_PCR
        and #<~(PCR_AY_SELECT ^ PCR_AY_IDLE)
        sta VIA_PCR
        rts

        piece   fixed, $FA85, $FA6B
do_nothing:
        rts
; Loads all the sound registers from the table at X (low) and Y (high).
write_ay_table:
        php
        stx sound_table
        sty sound_table+1
        ldy #0
:       lda (sound_table),y
        tax
        tya
        jsr write_ay
        iny
        cpy #SOUND_REGISTERS
        bne :-
        plp
        rts

.macro play offset
        ldx #offset
        skip_two_bytes
.endmacro

        piece
ping:           play <(ping_sound - presets)
shoot:          play <(shoot_sound - presets)
explode:        play <(explode_sound - presets)
key_click:      play <(key_sound - presets)
control_click:  ldx #control_sound - presets
; Preset X: zero in every register but those that it lists. Needs no page 0.
play_preset:
        txa
        tay
        lda #0
@register:
        ldx #0
        cmp presets,y
        bne :+
        ldx presets+1,y
        iny
        iny
:       pha
        jsr write_ay
        pla
        clc
        adc #1
        cmp #SOUND_REGISTERS
        bne @register
        rts

        piece
; A falling tone, about a sixth of a second long.
zap:    ldx #zap_sound - presets
        jsr play_preset
        ldx #0
@step:  lda #AY_TONE_A
        jsr write_ay
        ldy #0
:       dey
        bne :-
        inx
        cpx #ZAP_LAST_PERIOD + 1
        bne @step
        lda #AY_VOLUME_A
        ldx #0
        jmp write_ay

TONE_A_ONLY = %111110
NOISE_ONLY  = %000111

.macro fading_tone period, fade_register, fade
        .byte AY_TONE_A, period, AY_MIXER, TONE_A_ONLY, AY_VOLUME_A, AY_USE_ENVELOPE
        .byte fade_register, fade, SOUND_REGISTERS
.endmacro

.macro fading_noise period, fade
        .byte AY_NOISE, period, AY_MIXER, NOISE_ONLY, AY_VOLUME_A, AY_USE_ENVELOPE
        .byte AY_VOLUME_A+1, AY_USE_ENVELOPE, AY_VOLUME_A+2, AY_USE_ENVELOPE
        .byte AY_ENV_PERIOD+1, fade, SOUND_REGISTERS
.endmacro

; Register and value pairs in rising order.
SILENCE = 0
presets:        .byte SOUND_REGISTERS
ping_sound:     fading_tone 24, AY_ENV_PERIOD+1, 15
key_sound:      fading_tone 31, AY_ENV_PERIOD, 31
control_sound:  fading_tone 47, AY_ENV_PERIOD, 31
shoot_sound:    fading_noise 15, 8
explode_sound:  fading_noise 31, 24
zap_sound:      .byte AY_MIXER, TONE_A_ONLY, AY_VOLUME_A, 15, SOUND_REGISTERS
