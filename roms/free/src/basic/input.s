; INPUT.

        piece
do_input:
        jsr refuse_direct_mode
        copy16 input_text, text
@again: jsr this_char
        cmp #QUOTE
        bne @ask
        jsr parse_quoted
        jsr print_string
        lda #';'
        jsr expect
@ask:   jsr ask_for_items
        bcs @break
        lda line_buffer
        beq @ask
@item:  jsr parse_target
        jsr swap_texts
        jsr take_item
        bcs @redo
        ldy #0
        jsr accept_comma
        bne @last
        lda (item_text),y
        bne @item
        jsr print_question_mark
        jsr ask_for_items       ; here an empty line is an answer
        bcc @item
        bcs @break
@last:  lda (item_text),y
        beq :+
        point_at extra_text
        jmp print_text
:       rts
@redo:  point_at redo_text
        jsr print_text
        copy16 text, input_text
        jmp @again
@break: copy16 text, input_text
:       dec16 text              ; back to the keyword, so that CONT asks again
        ldy #0
        lda (text),y
        cmp #TOKEN_INPUT
        bne :-
        jmp stop_quietly

        piece
ask_for_items:
        jsr print_question_mark
        jsr print_space
        jsr start_items
        jmp read_line

        piece
start_items:
        set16 item_text, line_buffer - 1
        rts

        piece
extra_text: .byte "?EXTRA IGNORED", RETURN, DOWN, 0
redo_text:  .byte "?REDO FROM START", RETURN, DOWN, 0
