; The tune: eight bars of eight steps, with a melody, a bass and broken chords.

.enum
        C2
        D2
        E2
        F2
        G2
        A2
        B2
.endenum
OCTAVE      = 7
MIDDLE_C    = C2 + 2 * OCTAVE
HOLD        = $FF
STEP_FRAMES = 11
BAR_STEPS   = 8

; Capitals are the octave from middle C, small letters the one above, and a dot holds the note.
.macro bars letters
        .repeat .strlen(letters), step
        .if .strat(letters, step) = '.'
        .byte HOLD
        .endif
        .repeat 2 * OCTAVE, note
        .if .strat(letters, step) = .strat("CDEFGABcdefgab", note)
        .byte MIDDLE_C + note
        .endif
        .endrepeat
        .endrepeat
.endmacro

melody: bars "A.ce.dc. A.cf.ec. G.ce.gec d..Bd.G."
        bars "A.ce.age f.ec.Acf e.gd.Bde c...G.B."
melody_end:
roots:  .byte A2, F2, C2, G2, A2, F2, G2, C2
; In white keys above the bar's root.
bass:   .byte 0, HOLD, OCTAVE, 0, HOLD, 0, OCTAVE, 4
chords: .byte 7, 9, 11, 14, 11, 9, 14, 11

scale:  .repeat OCTAVE + 1, note
        .byte MIDDLE_C + OCTAVE + note
        .endrepeat

step:      .byte 0
countdown: .byte 1
root:      .byte 0

advance_tune:
        dec countdown
        bne @done
        lda #STEP_FRAMES
        sta countdown
        ldy step
        lda melody,y
        bmi :+
        ldx #MELODY_VOICE
        jsr strike
:       jsr accompany
        ldy step
        iny
        cpy #melody_end - melody
        bne :+
        ldy #0
:       sty step
@done:  rts

accompany:
        tya
        lsr
        lsr
        lsr
        tax
        lda roots,x
        sta root
        tya
        and #BAR_STEPS - 1
        tay
        lda bass,y
        bmi :+
        clc
        adc root
        ldx #BASS_VOICE
        jsr strike
:       lda #CHORD_LEVEL
        cmp levels + PLAYER_VOICE
        bcc :+                  ; a key's note is still ringing
        sta levels + PLAYER_VOICE
        lda chords,y
        clc
        adc root
        sta notes + PLAYER_VOICE
:       rts
