; The three teeth in each of the cassette's hubs.

REEL_FRAMES = 3
TOOTH_GAP   = 6                 ; positions from one tooth to the next

; Eighteen positions around a circle, anticlockwise.
tooth_x: .lobytes 5,  5,  4,  3,  1, -1, -3, -4, -5, -5, -5, -4, -3, -1,  1,  3,  4,  5
tooth_y: .lobytes 0, -2, -3, -4, -5, -5, -4, -3, -2,  0,  2,  3,  4,  5,  5,  4,  3,  2
POSITIONS = tooth_y - tooth_x

reel_wait:  .byte REEL_FRAMES
reel_phase: .byte 0
tooth:      .byte 0
tooth_line: .byte 0

turn_reels:
        dec reel_wait
        bne reels_done
        lda #REEL_FRAMES
        sta reel_wait
        jsr flip_teeth
        ldx reel_phase
        inx
        cpx #TOOTH_GAP
        bne :+
        ldx #0
:       stx reel_phase
; Draws the teeth, or takes them away again.
flip_teeth:
        lda reel_phase
@tooth: sta tooth
        lda #REEL_Y - 1
@line:  sta tooth_line
        ldx tooth
        clc
        adc tooth_y,x
        jsr locate_line
        lda #LEFT_REEL_X - 1
        jsr flip_row
        lda #RIGHT_REEL_X - 1
        jsr flip_row
        lda tooth_line
        clc
        adc #1
        cmp #REEL_Y + 2
        bne @line
        lda tooth
        clc
        adc #TOOTH_GAP
        cmp #POSITIONS
        bcc @tooth
reels_done:
        rts

; Three pixels of the tooth, in the hub whose left-of-centre pixel is A.
flip_row:
        ldx tooth
        clc
        adc tooth_x,x
        jsr locate_pixel
        ldx #3
@pixel: pha
        eor (cell),y
        sta (cell),y
        pla
        lsr
        bne :+
        lda #LEFT_PIXEL
        iny
:       dex
        bne @pixel
        rts
