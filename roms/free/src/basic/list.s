; LIST and LLIST: all lines, one, or a range with either end left open.

        piece
do_llist:
        jsr select_printer
        jsr this_char
do_list:
        drop_return_address     ; ends at the prompt, not at the next statement
        php                     ; the carry is clear if the last line's number is given
        jsr parse_line_number
        jsr find_line
        jsr this_char
        cmp #TOKEN_MINUS
        bne :+
        plp
        jsr next_char
        php
        jsr parse_line_number
:       jsr this_char
        jne syntax_error
        plp
        bcc :+
        dec integer+1
:       jsr new_line
@line:  ldy #1
        lda (line_address),y
        beq @done
        jsr check_break
        ldy #LINE_NUMBER
        lda integer
        cmp (line_address),y
        iny
        lda integer+1
        sbc (line_address),y
        bcc @done
        jsr list_line
        jsr follow_link
        bne @line
@done:  jmp prompt

        piece
list_line:
        ldy #LINE_NUMBER
        lda (line_address),y
        pha
        iny
        lda (line_address),y
        tay
        pla
        jsr set_unsigned
        jsr print_number
        ldy #LINE_TEXT
:       lda (line_address),y
        beq :+
        sty counter
        jsr print_keyword
        ldy counter
        iny
        bne :-
:       jmp new_line

        piece
; Lists the line, and leaves the cursor on it for CTRL-A to copy.
do_edit:
        drop_return_address
        jsr parse_line_number
        jsr find_line
        jcc undefined_line_error
        jsr new_line
        jsr list_line
        lda #UP
        jsr echo
        lda #DIRECT_MODE
        sta current_line+1
        jmp read_command
