; A disk that boots, and shows how often it has been saved to. It needs nothing of either BASIC but
; the keyboard. S saves, B shows the count of the disk in drive B, and Q goes to BASIC.

key             = $02DF
FDC_COMMAND     = $0310
FDC_SECTOR      = $0312
FDC_DATA        = $0313
CONTROL         = $0314         ; read: bit 7 is clear at INTRQ
NOT_DRQ         = $0318
PROGRAM         = $B900
BUFFER          = $BA00
MESSAGE         = $BBAA
BASIC_PROMPT    = $C003

OVERLAY_IN      = $84
BASIC_IN        = $86
DRIVE_B         = $20
READ_SECTOR     = $80
WRITE_SECTOR    = $A0
COUNT_SECTOR    = 4
KEY_DOWN        = $80

.macro next_sector
        .res $FF - (* + $FF) .mod $100
.endmacro

        .org 0
        .byte "ORICDISK"
        .dword 1, 1, COUNT_SECTOR       ; sides, tracks, and sectors in a track
        next_sector
; Sector 1: a table of drives, and where the directory is.
        .byte 1
        .res 17
        .byte 3, 0
        next_sector
; Sector 2: the system file. No link, a header, and one run of bytes.
        .byte 0, 0, $FF, 0
        .addr PROGRAM, end - 1, PROGRAM
        .byte end - PROGRAM
file_bytes = *
        .org PROGRAM

        lda #BASIC_IN
; A is for the control latch.
read:   sta CONTROL
        ldx #READ_SECTOR
        jsr start
@wait:  bit NOT_DRQ
        bpl @byte
        bit CONTROL
        bmi @wait
        bpl show
@byte:  lda FDC_DATA
        sta BUFFER,y
        iny
        jmp @wait

save:   inc BUFFER
        ldx #WRITE_SECTOR
        jsr start
@wait:  bit NOT_DRQ
        bpl @byte
        bit CONTROL
        bmi @wait
        lda #BASIC_IN
        bne read
@byte:  lda BUFFER,y
        sta FDC_DATA
        iny
        jmp @wait

show:   lda BUFFER
        ora #'0'
        sta count
        ldx #count - text
:       lda text,x
        sta MESSAGE,x
        dex
        bpl :-
; It pages in each turn of the wait, as a DOS does.
:       sei
        lda #OVERLAY_IN
        sta CONTROL
        lda #BASIC_IN
        sta CONTROL
        cli
        ldx key
        bpl :-
        lsr key
        cpx #KEY_DOWN | 'S'
        beq save
        ora #DRIVE_B
        cpx #KEY_DOWN | 'B'
        beq read
        cpx #KEY_DOWN | 'Q'
        bne :-
        jmp BASIC_PROMPT

; Gives the command X for the sector of the count.
start:  sei
        lda #COUNT_SECTOR
        sta FDC_SECTOR
        stx FDC_COMMAND
        ldy #0
        rts

text:   .byte "SAVES ON THIS DISK: "
count:  .byte 0
end:
        .org file_bytes + end - PROGRAM
        next_sector
; Sector 3: the directory. No link, a spare byte, and the file's name, length, sector and track.
        .byte 0, 0, 1, "SYSTEMDOS", 1, 0, 2, 0
        next_sector
; Sector 4: the count.
        .res $100
