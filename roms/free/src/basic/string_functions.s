; Functions that give strings.

        piece
fn_chr: jsr require_byte
        txa
        jmp set_character

        piece
fn_key: jsr read_key
        jmi set_character
        lda #0
        jmp set_string_length

        piece
fn_str: jsr number_to_string
        jmp keep_string

        piece
fn_hex: jsr require_word
        jsr hex_to_string
        jmp keep_string

        piece
fn_left:
        lda #0
        skip_two_bytes
fn_right:
        lda #1
        skip_two_bytes
fn_mid: lda #2
        pha
        jsr expect_open
        jsr evaluate_string
        tsx
        txa
        sec
        sbc #HELD_LINK
        jsr hold_string_at
        ldx #HELD_LINK
:       lda value,x
        pha
        dex
        bpl :-
        jsr evaluate_next_byte
        txa
        pha
        tsx
        lda STACK+HELD_LINK+3,x ; which function
        ldx #$FF
        cmp #2
        bne :+
        jsr accept_comma
        bne :+
        jsr evaluate_byte
:       stx counter             ; the most characters to take
        jsr expect_close
        pla
        tay                     ; the second argument
        pla
        jsr set_string_length
        pull16 string_address
        pla
        sta held_strings
        pla
        lsr
        bne @mid
        sty counter
        bcc @skip
        lda string_length
        sbc counter
        bcs @skip
        lda #0
        beq @skip
@mid:   tya
        jeq illegal_quantity_error
        dey
        tya
        cmp string_length
        bcc @skip
        lda string_length
@skip:  pha
        eor #$FF
        sec
        adc string_length
        cmp counter
        bcc :+
        lda counter
:       pha
        jsr make_room_for_value ; while the value is still a whole string, which the collector can move
        pla
        sta string_length
        pla
        add_a_to string_address
        jmp copy_to_scratch
