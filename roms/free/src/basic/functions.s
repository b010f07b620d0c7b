; Calling functions, and those that give numbers. One that comes before PI among the tokens finds its
; argument in the value. The others start at their opening bracket.

        piece
; A is the token.
evaluate_function:
        pha
        tax
        jsr next_char
        cpx #TOKEN_PI
        bcs @call
        jsr evaluate_bracket
        bit value_type
        bpl @call
        pla
        pha
        ldx #@end - @take_strings
:       dex
        jmi type_mismatch_error
        cmp @take_strings,x
        bne :-
@call:  pla
        asl
        tax
        lda functions_by_token,x
        sta pointer
        lda functions_by_token+1,x
        sta pointer+1
        jmp (pointer)
@take_strings:
        .byte TOKEN_USR, TOKEN_FRE, TOKEN_AMPERSAND, TOKEN_ASC, TOKEN_VAL, TOKEN_LEN
@end:

        piece
absolute:
        lda #0
        sta sign
        rts

        piece
set_signum:
        jsr signum
        jmp set_signed_byte

        piece
fn_usr: jsr describe_value
        jsr usr_jump
        jmp require_number

        piece
fn_ampersand:
        jsr describe_value
        jsr ampersand_jump
        jmp require_number

        piece
fn_fre: jsr collect_strings
free_bytes:
        sec
        lda strings_start
        sbc arrays_end
        tax
        lda strings_start+1
        sbc arrays_end+1
        tay
        txa
        jmp set_unsigned

        piece
fn_peek:
        jsr require_word
        ldy #0
        lda (integer),y
        jmp set_byte

        piece
fn_deek:
        jsr require_word
        ldy #1
        lda (integer),y
        pha
        dey
        lda (integer),y
        tax
        pla
        tay
        txa
        jmp set_unsigned

        piece
fn_len: jsr require_string
        lda string_length
        jmp set_byte

        piece
fn_asc: jsr require_string
        lda string_length
        jeq illegal_quantity_error
        ldy #0
        lda (string_address),y
        jmp set_byte

        piece
fn_val: jsr require_string
        lda string_length
        jsr make_room_for_value
        dec16 scratch_start     ; there is always room for one more
        lda #0
        tay
        sta (scratch_start),y   ; ends the copy that comes before it
        jsr copy_to_scratch
        push16 text
        copy16 text, string_address
        jsr parse_signed
        pull16 text
        rts
