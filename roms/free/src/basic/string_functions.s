; Functions that give strings.

        piece
fn_chr: jsr evaluate_bracket
        jsr require_byte
        txa
        jmp set_character

        piece
fn_key: jsr read_key_jump
        jmi set_character
        lda #0
        jmp set_string_length

        piece
fn_str: jsr number_argument
        jsr number_to_string
        jmp keep_string

        piece
fn_hex: jsr word_argument
        jsr hex_to_string
        jmp keep_string

        piece
fn_left:
        lda #0
        beq :+
fn_right:
        lda #1
        bne :+
fn_mid: lda #2
:       pha
        jsr expect_open
        jsr evaluate_string
        inc held_strings
        push16 string_address
        lda string_length
        pha
        jsr evaluate_next_byte
        txa
        pha
        tsx
        lda STACK+5,x           ; which function
        ldx #$FF
        cmp #2
        bne :+
        jsr accept_comma
        bne :+
        jsr evaluate_byte
:       stx counter             ; the most characters to take
        jsr expect_close
        dec held_strings
        pla
        tay                     ; the second argument
        pla
        jsr set_string_length
        pull16 string_address
        pla
        lsr
        bne @mid
        sty counter
        bcc @take
        lda string_length
        sbc counter
        bcs @skip
        bcc @take
@mid:   tya
        jeq illegal_quantity_error
        dey
        tya
        cmp string_length
        bcc @skip
        lda string_length
@skip:  pha
        add_a_to string_address
        pla
        eor #$FF
        sec
        adc string_length
        sta string_length
@take:  lda counter
        cmp string_length
        bcs :+
        sta string_length
:       jmp keep_string
