; READ and GET, and the items that INPUT shares with READ.

        piece
do_read:
        jsr parse_target
        copy16 item_text, data_text
        jsr swap_texts
        jsr this_char
        cmp #','
        beq :+
        jsr find_data
:       jsr take_item
        bcs @bad
        copy16 data_text, item_text
        jsr accept_comma
        beq do_read
        rts
@bad:   copy16 current_line, data_line
        jmp type_mismatch_error

        piece
; From the end of a statement to the next DATA token.
find_data:
        ldy #0
        lda (text),y
        bne @statement
        ldy #2
        lda (text),y
        jeq out_of_data_error
        iny
        lda (text),y
        sta data_line
        iny
        lda (text),y
        sta data_line+1
        jsr advance_text
@statement:
        inc16 text              ; not by next_char, whose hooks would take this for a statement that runs
        jsr this_char
        cmp #TOKEN_DATA
        beq :+
        jsr skip_statement
        jmp find_data
:       rts

        piece
; Assigns the item after the text pointer to the target, and swaps back to the statement.
; Carry set if the item is malformed.
take_item:
        jsr next_char
        bit target_name+1
        bpl @number
        bit target_name
        bmi @number
        cmp #QUOTE
        bne :+
        jsr parse_quoted
        jmp @end
:       lda #','
        ldx #':'
        jsr parse_until
        jmp @end
@number:
        jsr parse_signed
@end:   jsr this_char
        beq :+
        cmp #','
:       php
        jsr swap_texts
        plp
        sec
        bne :+
        jsr assign
        clc
:       rts

        piece
swap_texts:
        ldx #1
:       lda text,x
        ldy item_text,x
        sta item_text,x
        sty text,x
        dex
        bpl :-
        rts

        piece
do_get: jsr refuse_direct_mode
:       jsr parse_target
        jsr wait_for_key
        bit target_name+1
        bpl @number
        bit target_name
        bmi @number
        jsr set_character
        jsr assign
        jmp @next
@number:                        ; an item of one character, so a space or a point is 0
        sta line_buffer
        lda #0
        sta line_buffer+1
        jsr start_items
        jsr swap_texts
        jsr take_item
        jcs type_mismatch_error
@next:  jsr accept_comma
        beq :-
        rts
