; What the tape is doing, on the status line. In HIRES that memory is part of the picture.

TAPE_STATUS_INK = ATTR_PAPER | BLACK

        piece
show_searching:
        point_at searching_text
show_tape_text:                 ; carry set if nothing was shown
        pha
        jsr clear_tape_status
        pla
        bcs :+
        ldx #WHITE
        stx TEXT_SCREEN+1
        ldx #2
        jsr status_jump
:       rts

        piece
show_saving:
        point_at saving_text
        jsr show_tape_text
        point_at wanted_name
        bne show_name

show_found:
        point_at found_text
        bne show_found_name

show_loading:
        point_at loading_text
.if !BASIC_1_0
        ldx tape_verify
        beq show_found_name
        point_at verifying_text
.endif
show_found_name:
        jsr show_tape_text
        point_at found_name
show_name:
        bcs @done
        inx
        jsr status_jump
        lda #'B'
        bit file_type
        bpl :+
        lda #'C'
:       sta TEXT_SCREEN+1,x
@done:  rts

        piece
; Carry set in HIRES. Keeps Y.
clear_tape_status:
        lda hires_on
        cmp #1
        bcs @done
        ldx #CAPS_COLUMN - 1
        lda #TAPE_STATUS_INK
:       sta TEXT_SCREEN,x
        dex
        bpl :-
@done:  rts

        piece
searching_text: .byte "Searching ..", 0
        piece
found_text:     .byte "Found ..", TAPE_STATUS_INK, 0
        piece
loading_text:   .byte "Loading ..", TAPE_STATUS_INK, 0
.if !BASIC_1_0
        piece
verifying_text: .byte "Verifying ..", TAPE_STATUS_INK, 0
.endif
        piece
saving_text:    .byte "Saving ..", TAPE_STATUS_INK, 0
