; The key matrix. Runs inside the interrupt, so it touches nothing in page 0.

MODIFIER_COLUMN = 4
MODIFIER_CODE   = KEY_DOWN | MODIFIER_COLUMN << 3
KEY_CTRL        = MODIFIER_CODE | 2
KEY_LEFT_SHIFT  = MODIFIER_CODE | 4
KEY_RIGHT_SHIFT = MODIFIER_CODE | 7
REPEAT_DELAY    = 32            ; in keyboard scans
REPEAT_RATE     = 4
KEY_COUNT       = 64

        piece
; Takes the waiting key: N set and its code in A, or N clear and 0. Keeps X and Y.
read_key:
        lda key
        bmi :+
        lda #0
        rts
:       php
        and #ASCII_MASK
        pha
        lda #0
        sta key
        pla
        plp
        rts

        piece
wait_for_key:
        jsr read_key_jump
        bpl wait_for_key
        rts

        piece
; X = KEY_DOWN and the character of a key that has just been pressed or repeats, or else 0.
scan_keyboard:
        lda key_code
        pha
        jsr find_keys
        pla
.if BASIC_1_0
        ldx #REPEAT_DELAY
.else
        ldx repeat_delay
.endif
        cmp key_code
        bne @pressed
        dec repeat_count
        bne @none
.if BASIC_1_0
        ldx #REPEAT_RATE
.else
        ldx repeat_rate
.endif
@pressed:
        stx repeat_count
        lda key_code
        bpl @none
        jsr translate_key
        tax
        lda console_flags
        and #CLICK_OFF
        bne @done
        txa
        pha
        jsr click_for_key
        pla
        tax
@done:  rts
@none:  ldx #0
        rts

        piece
click_for_key:
        cpx #KEY_DOWN | ' '
        jcs key_click
        jmp control_click

        piece
; Sets key_modifier and then key_code: games read a held key from the row and column that the VIA is
; left with.
find_keys:
        ldx #<~(1 << MODIFIER_COLUMN)
        jsr find_row
        bmi :+
        tya
        ora #MODIFIER_CODE
        skip_two_bytes
:       lda #NO_KEY
        sta key_modifier
        jsr find_key
        sta key_code
        rts

        piece
; A = the code of a key that is down, modifiers aside. One that is being held comes first.
find_key:
        lda key_code
        bpl @search
        and #PB_KEY_ROW
        tay
        ldx key_columns
        jsr select_columns
        jsr sense_row
        beq @search
        lda key_code
        rts
@search:
        ldx #1 << MODIFIER_COLUMN
        jsr find_row
        bmi @none
        lda #<~$80
        sta key_columns
        tya
        ora #KEY_DOWN | 7 << 3
@column:
        pha
        ldx key_columns
        cpx #<~(1 << MODIFIER_COLUMN)
        beq :+
        jsr select_columns
        jsr sense_row
        beq :+
        pla
        rts
:       pla
        cld
        sec
        sbc #1 << 3
        sec
        ror key_columns
        bcs @column
@none:  ldx #<~1                ; as 1.1 leaves port A, which programs read
        jsr select_columns
        lda #NO_KEY
        rts

        piece
; Y = the highest row with a key down in the columns whose bits are 0 in X; N set if none.
find_row:
        jsr select_columns
        ldy #7
:       jsr sense_row
        bne :+
        dey
        bpl :-
:       rts

        piece
select_columns:
        lda #AY_PORT
        jmp write_ay

        piece
; Z clear if a selected key of row Y is down.
sense_row:
        tya
        eor VIA_ORB
        and #PB_KEY_ROW
        eor VIA_ORB
        sta VIA_ORB
        nop                     ; the sense line takes a few microseconds to settle
        nop
        lda #PB_KEY_SENSE
        and VIA_ORB
        rts

        piece
; A = KEY_DOWN and the character of key_code.
translate_key:
        lda key_code
        and #KEY_COUNT - 1
        asl
        tax
        ldy key_modifier
        lda legends+1,x
        cpy #KEY_LEFT_SHIFT
        beq @done
        cpy #KEY_RIGHT_SHIFT
        beq @done
        lda legends,x
        cmp #'@'
        bcc @done
        cpy #KEY_CTRL
        bne :+
        and #CONTROL_MASK
:       bit caps_lock
        bpl @done
        cmp #'a'
        bcc @done
        cmp #'z' + 1
        bcs @done
        and #<~('a' - 'A')
@done:  ora #KEY_DOWN
        rts
