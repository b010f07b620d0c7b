; Runs statements, and stops running them.

        piece
; The text pointer is at the end of a statement.
run_statements:
        jsr check_break
        lda text+1              ; a typed line is in page 0
        beq :+
        copy16 stopped_text, text ; as on 1.1, where a CONT in a program so goes back to itself
:       jsr this_char
        jne syntax_error
        cmp #':'
        beq next_statement
        cmp #TOKEN_ELSE
        beq @else
        jsr skip_line
        lda text+1
        jeq prompt
        ldy #2
        lda (text),y
        jeq end_program
        iny
        lda (text),y
        sta current_line
        iny
        lda (text),y
        sta current_line+1
        jsr advance_text
        jmp start_line
@else:  lda else_allowed        ; its THEN branch has just run
        jeq syntax_error
        jsr skip_statement
        jmp run_statements

start_line:
        lda #0
        sta else_allowed
; The text pointer is just before a statement.
next_statement:
        bit tracing
        bpl :+
        jsr trace
:       jmp fetch_statement

        piece   fixed, $C90C, $C8F5 ; a DOS that has patched the fetch knows a statement by this caller
fetch_statement:
        jsr next_char
        jsr execute
        jmp run_statements

        piece
; Runs the statement whose first character is in A, with the flags of this_char. Its routine
; starts with the next character and its flags, and with twice the token's index in X.
execute:
        bne execute_this
        rts
execute_this:
        tax
        jsr forget_scratch
        txa
        jpl do_let
        cmp #TOKEN_TAB
        jcs syntax_error
        asl
        tax
        lda statements+1,x
        pha
        lda statements,x
        pha
        jmp next_char

        piece
do_tron:
        lda #$80
        skip_two_bytes
do_troff:
        lda #0
        sta tracing
        rts

        piece
trace:  ldx current_line+1
        inx                     ; DIRECT_MODE
        beq :+
        lda #'['
        jsr print_char
        jsr print_line_number
        lda #']'
        jmp print_char
:       rts

        piece
; These three drop their return address, so that CONT finds the loops and subroutines on top.
do_end: jne syntax_error
stop_quietly:
        drop_return_address
end_program:
        jsr remember_place
        jmp prompt

        piece
check_break:
        lda key
        cmp #KEY_DOWN | CTRL_C
        beq :+
        rts
:       jsr read_key
        lda #0
do_stop:
        jne syntax_error
        drop_return_address
        jsr remember_place
        jsr select_screen
        point_at break_text
        jmp report_stop

        piece
break_text: .byte RETURN, DOWN, " BREAK", 0

        piece
remember_place:
        ldx current_line+1
        inx
        beq :+
        copy16 stopped_line, current_line
        copy16 stopped_text, text
:       rts

        piece
do_cont:
        jne syntax_error
        lda stopped_text+1
        jeq cannot_continue_error
        copy16 text, stopped_text
        copy16 current_line, stopped_line
        jsr this_char
        cmp #TOKEN_INPUT        ; the one statement that can be stopped before it ends
        jeq execute_this
        rts

        piece
do_run: php
        jsr clear_variables
        plp
        beq run_program
        jsr reset_stack
        jsr do_goto
        jmp run_statements

run_program:
        jsr reset_stack
        jsr rewind_text
        jmp run_statements

        piece
do_clear:
        jsr clear_variables
; Forgets every loop and subroutine and the place for CONT, and returns to the caller.
reset_stack:
        pla
        tay
        pla
        ldx #STACK_TOP
        txs
        pha
        tya
        pha
        lda #0
        sta STACK+STACK_TOP+1   ; not a frame's token
        sta stopped_text+1
        rts

        piece
check_stack:
        tsx
        cpx #STACK_RESERVE
        jcc out_of_memory_error
        rts
