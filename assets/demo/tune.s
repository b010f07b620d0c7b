; Part two: plays the tune, turns the reels and lets the keys 1 to 8 join in.

.include "common.inc"

VIA_ORB         = $0300
VIA_T1CL        = $0304
VIA_T1CH        = $0305
VIA_PCR         = $030C
VIA_IFR         = $030D
VIA_ORA_QUIET   = $030F
RESET_VECTOR    = $FFFC
FRAME_CYCLES    = 312 * 64
LOAD_ADDRESS    = $1000         ; above part one, and within a 16K machine

        tape_file "TUNE", FILE_CODE, LOAD_ADDRESS
        sei
        lda #<(FRAME_CYCLES - 2)
        sta VIA_T1CL
        lda #>(FRAME_CYCLES - 2)
        sta VIA_T1CH
        jsr start_sound
        jsr flip_teeth
        jsr show_panel
frame:  bit VIA_IFR
        bvc frame
        bit VIA_T1CL            ; clears the flag
        jsr obey_keys
        lda paused
        bne :+
        jsr advance_tune
        jsr turn_reels
:       jsr sound_voices
        jsr show_meters
        jmp frame

paused: .byte 0

obey_keys:
        jsr read_new_key
        bmi @done
        cpx #KEY_SPACE
        beq @pause
        bcs @leave
        jsr show_note
        lda scale,x
        ldx #PLAYER_VOICE
        jmp strike
@pause: lda paused
        eor #1
        sta paused
        jmp show_state
@leave: lda #TEXT_MODE
        sta LAST_CELL
        jsr silence
        jmp (RESET_VECTOR)
@done:  rts

        .include "screen.s"
        .include "sound.s"
        .include "score.s"
        .include "keys.s"
        .include "panel.s"
        .include "reels.s"
file_end:
