; PAPER and INK, and the range check that all routines with parameters share.

        piece
set_paper:
        lda #ATTR_PAPER
        ldy #0
        beq :+
set_ink:
        lda #0
        ldy #1
:       sta scratch
        ldx #<parameter1
        lda #WHITE + 1
        jsr check_parameter
        ora scratch
        sta scratch
        ldx hires_on
        beq @text
        jsr point_at_bitmap
        bne @row
@text:  sta paper,y
        tya
        pha
        jsr point_at_window
        pla
        tay
        ldx window_rows
@row:   lda scratch
        sta (destination),y
        jsr next_destination_row
        bne @row
        rts

        piece
; A = the parameter at offset X of page 2 if it is below A. If not, the caller fails. Keeps Y.
check_parameter:
        cmp $0200,x
        beq @fail
        bcc @fail
        lda $0201,x
        bne @fail
        lda $0200,x
        rts
@fail:  pla
        pla
reject_parameter:
        inc parameter_error
        rts
