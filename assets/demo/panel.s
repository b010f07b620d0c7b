; The text below the picture: the title, a meter for each voice, and eight coloured keys.

METER_ROW    = 19
METER_COLUMN = 11
KEYS_ROW     = 23
STATE_ROW    = 25
NOTE_COLUMN  = 34
METER_WIDTH  = 24
METERS       = TEXT_SCREEN + METER_ROW * COLUMNS + METER_COLUMN
KEYS_CELL    = TEXT_SCREEN + KEYS_ROW * COLUMNS + 4

show_panel:
        ldx #COLUMNS - 1
        lda #PAPER | BLACK
:       sta TEXT_SCREEN + CAPTION_ROW * COLUMNS,x
        dex
        bpl :-
        ldx #OCTAVE
:       jsr key_offset
        lda key_papers,x
        sta KEYS_CELL,y
        txa
        clc
        adc #'1'
        sta KEYS_CELL+1,y
        lda #' '
        sta KEYS_CELL+2,y
        dex
        bpl :-
        jsr show_state
        print labels
        rts

show_state:
        lda paused
        bne :+
        print playing_text
        rts
:       print paused_text
        rts

; Y = where key X starts in its row.
key_offset:
        txa
        asl
        asl
        tay
        rts

; Marks key X and names its note. Keeps X.
show_note:
        ldy marked
        lda #' '
        sta KEYS_CELL+2,y
        jsr key_offset
        sty marked
        lda #'*'
        sta KEYS_CELL+2,y
        lda note_names,x
        sta TEXT_SCREEN + STATE_ROW * COLUMNS + NOTE_COLUMN
        rts

marked:     .byte 0
note_names: .byte "CDEFGABC"
key_papers: .byte PAPER | RED, PAPER | YELLOW, PAPER | GREEN, PAPER | CYAN
            .byte PAPER | WHITE, PAPER | MAGENTA, PAPER | RED, PAPER | YELLOW

; A meter is a run of coloured paper, a cell and a half for each step of volume.
show_meters:
        ldx #VOICES - 1
@voice: jsr voice_volume
        sta meter_length
        lsr
        adc meter_length
        sta meter_length
        lda #<METERS
        clc
        adc meter_offsets,x
        sta cell
        lda #>METERS
        adc #0
        sta cell+1
        ldy #METER_WIDTH
@cell:  lda #PAPER | BLACK
        cpy meter_length
        bcs :+
        lda meter_papers,x
:       sta (cell),y
        dey
        bpl @cell
        dex
        bpl @voice
        rts

meter_length:  .byte 0
meter_offsets: .byte 0, COLUMNS, 2 * COLUMNS
meter_papers:  .byte PAPER | YELLOW, PAPER | RED, PAPER | MAGENTA

; The title comes last, so whoever waits for it finds the rest in place.
labels: text 3, METER_ROW, CYAN, "Melody"
        text 3, METER_ROW + 1, CYAN, "Bass"
        text 3, METER_ROW + 2, CYAN, "Chords"
        text 3, KEYS_ROW, BLACK
        text 28, STATE_ROW, GREEN, "Note -"
        text 3, STATE_ROW + 1, WHITE, "1-8 play  SPACE pause  ESC leave"
        text 11, FIRST_TEXT_ROW + 1, DOUBLE_HEIGHT, YELLOW, "ORIC DEMO TAPE"
        text 11, FIRST_TEXT_ROW, DOUBLE_HEIGHT, WHITE, "ORIC DEMO TAPE"
        .byte 0

playing_text:
        text 3, STATE_ROW, GREEN, "Playing"
        .byte 0
paused_text:
        text 3, STATE_ROW, RED, "Paused "
        .byte 0
