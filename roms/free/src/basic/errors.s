; Mistakes in a program: the same ones, with the same names, as on 1.1.

; The number is what machine code gives to 1.1 in X.
.macro mistake number, routine, words
        .byte number
routine:
        jsr report_error
        .asciiz words
.endmacro
MISTAKE_WORDS = 4

        piece
mistakes:
        mistake $00, next_without_for_error, "NEXT WITHOUT FOR"
        mistake $10, syntax_error, "SYNTAX"
        mistake $16, no_gosub_error, "RETURN WITHOUT GOSUB"
        mistake $2A, out_of_data_error, "OUT OF DATA"
        mistake $35, illegal_quantity_error, "ILLEGAL QUANTITY"
        mistake $45, overflow_error, "OVERFLOW"
        mistake $4D, out_of_memory_error, "OUT OF MEMORY"
        mistake $5A, undefined_line_error, "UNDEF'D STATEMENT"
        mistake $6B, bad_subscript_error, "BAD SUBSCRIPT"
        mistake $78, redimensioned_error, "REDIM'D ARRAY"
        mistake $85, division_by_zero_error, "DIVISION BY ZERO"
        mistake $95, illegal_direct_error, "ILLEGAL DIRECT"
        mistake $A3, wrong_display_error, "DISP TYPE MISMATCH"
        mistake $A8, type_mismatch_error, "TYPE MISMATCH"
        mistake $B5, string_too_long_error, "STRING TOO LONG"
        mistake $D7, cannot_continue_error, "CAN'T CONTINUE"
        mistake $E5, undefined_function_error, "UNDEF'D FUNCTION"
        mistake $F5, bad_until_error, "BAD UNTIL"
        .byte $FF
        jmp syntax_error

; The words follow the call.
report_error:
        pull16 other_pointer
        inc16 other_pointer
        jsr reset_stack
        jsr select_screen
        jsr new_line
        lda #'?'
        jsr print_char
        lda other_pointer
        ldy other_pointer+1
        jsr print_text
        point_at @text
        jsr print_text
        jsr print_line_reference
        jmp abandon_program
@text:  .asciiz " ERROR"

        piece
; Reports the first mistake whose number is X or more.
report_mistake:
        set16 pointer, mistakes
@mistake:
        ldy #0
        txa
        cmp (pointer),y
        beq @found
        bcc @found
        ldy #MISTAKE_WORDS
:       lda (pointer),y
        iny
        cmp #0
        bne :-
        tya
        add_a_to pointer
        jmp @mistake
@found: inc16 pointer
        jmp (pointer)

        piece
print_line_reference:
        ldx current_line+1
        inx                     ; DIRECT_MODE
        beq @done
        point_at @text
        jsr print_text
        jmp print_line_number
@done:  rts
@text:  .asciiz " IN "

        piece
refuse_direct_mode:
        ldx current_line+1
        inx
        jeq illegal_direct_error
        rts

        piece
print_line_number:
        lda current_line
        ldy current_line+1
; Prints A (low) and Y (high), after a space.
print_word:
        jsr set_unsigned
        jsr number_to_string
        jmp print_string
