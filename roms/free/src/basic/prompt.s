; "Ready", and the line editor.

        piece
abandon_program:
        jsr reset_stack
prompt: jsr select_screen
        jsr read_key            ; a key that was meant for the program must not start a command
        lda #DIRECT_MODE
        sta current_line+1
        point_at ready_text
        jsr ready_jump
read_command:
        jsr read_line
        bcs read_command
        ldx #line_buffer - 1
        ldy #0
; The line follows the address in X (low) and Y (high).
obey_line:
        stx text
        sty text+1
        jsr next_char
        bcc @numbered
        tax
        beq read_command
        jsr tokenize
        dec text
        jmp start_line
@numbered:
        jsr parse_line_number
        jsr tokenize
        jsr store_line
        jsr reset_stack
        jmp read_command

        piece
ready_text: .byte RETURN, DOWN, "Ready ", RETURN, DOWN, 0

        piece
; Reads a line into the buffer, and ends it with a zero. Carry set if CTRL-C gave it up.
read_line:
        ldx #0
@key:   jsr wait_for_key
        cmp #CTRL_A
        bne :+
        jsr character_at_cursor
:       cmp #RETURN
        beq @end
        cmp #CTRL_C
        beq @give_up
        cmp #CTRL_X
        beq @cancel
        cmp #DELETE
        beq @delete
        cmp #' '
        bcc @echo
        sta line_buffer,x
        inx
@echo:  jsr echo
        cpx #LINE_CAPACITY
        bcc @key
        bcs @cancel
@delete:
        dex
        bpl @echo
        inx
        beq @key
@cancel:
        lda #BACKSLASH
        jsr echo
        jsr new_line
        jmp read_line
@give_up:
        jsr new_line
        sec
        rts
@end:   lda #0
        sta line_buffer,x
        jsr new_line
        clc
        rts

        piece
; Attributes copy as spaces.
character_at_cursor:
        ldy cursor_column
        lda (row_address),y
        and #ASCII_MASK
        cmp #' '
        bcs :+
        lda #' '
:       rts
