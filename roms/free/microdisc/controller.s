; Reading sectors through the WD1793, with no interrupt.

FDC_COMMAND     = $0310
FDC_STATUS      = $0310
FDC_SECTOR      = $0312
FDC_DATA        = $0313
NOT_INTRQ       = $0314         ; bit 7
NOT_DRQ         = $0318         ; bit 7

RESTORE         = $08
SEEK            = $18
READ_SECTOR     = $80
READ_ERRORS     = $1C           ; not found, CRC, lost data
TRIES           = 8

        .code
restore:
        lda #RESTORE
move_head:
        sta FDC_COMMAND
:       bit NOT_INTRQ
        bmi :-
        lda FDC_STATUS
        rts

; Reads sector X of track A to the buffer. Bit 7 of A is the side.
read_sector:
        ldy #<buffer
        jsr try_sector
        bcs :+
        rts
:       point_at unreadable_text
        jmp give_up

; The same to offset Y of the buffer's page. Carry set if it cannot be read.
try_sector:
        stx FDC_SECTOR
        sty pointer
        tax
        and #$7F
        sta FDC_DATA
        lda control
        and #<~SIDE
        cpx #$80
        bcc :+
        ora #SIDE
:       jsr set_control
        lda #SEEK
        jsr move_head
        lda #TRIES
        sta tries_left
@try:   lda #>buffer
        sta pointer+1
        ldy #0
        lda #READ_SECTOR
        sta FDC_COMMAND
@wait:  bit NOT_DRQ
        bpl @byte
        bit NOT_INTRQ
        bmi @wait
        lda FDC_STATUS
        and #READ_ERRORS
        cmp #1
        bcc @done
        dec tries_left
        bne @try
@done:  rts
@byte:  lda FDC_DATA
        sta (pointer),y
        iny
        bne @wait
        inc pointer+1
        bne @wait
