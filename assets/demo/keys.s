; The keys, read straight from the matrix.

PB_KEY_SENSE = $08
PB_AT_REST   = $B0              ; motor off, no printer strobe
KEY_SPACE    = 8
KEY_COUNT    = 10

;                  1  2  3  4  5  6  7  8  SPACE ESC
key_rows:    .byte 0, 2, 0, 2, 0, 2, 0, 7, 4,    1
key_columns: .byte 5, 6, 7, 3, 2, 1, 0, 0, 0,    5
column_bits: .repeat 8, column
        .byte <~(1 << column)
        .endrepeat
keys_held:   .res KEY_COUNT

; X = a key that has gone down since the last call; N set if none has.
read_new_key:
        ldx #KEY_COUNT - 1
@key:   ldy key_columns,x
        lda column_bits,y
        tay
        lda #AY_PORT
        jsr write_ay
        lda key_rows,x
        ora #PB_AT_REST
        sta VIA_ORB
        ldy keys_held,x         ; also gives the sense line time to settle
        lda #PB_KEY_SENSE
        and VIA_ORB
        sta keys_held,x
        beq @next
        tya
        beq @done
@next:  dex
        bpl @key
@done:  rts
