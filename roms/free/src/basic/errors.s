; Mistakes in a program: the same ones, with the same names, as on 1.1.

; A mistake's number, which machine code gives in X, is where its words begin.
        piece
mistakes:
.macro mistake name, words
name = * - mistakes
        marked_text words
.endmacro
        mistake NEXT_WITHOUT_FOR, "NEXT WITHOUT FOR"
        mistake SYNTAX, "SYNTAX"
        mistake NO_GOSUB, "RETURN WITHOUT GOSUB"
        mistake OUT_OF_DATA, "OUT OF DATA"
        mistake ILLEGAL_QUANTITY, "ILLEGAL QUANTITY"
        mistake OVERFLOW, "OVERFLOW"
        mistake OUT_OF_MEMORY, "OUT OF MEMORY"
        mistake UNDEFINED_LINE, "UNDEF'D STATEMENT"
        mistake BAD_SUBSCRIPT, "BAD SUBSCRIPT"
        mistake REDIMENSIONED, "REDIM'D ARRAY"
        mistake DIVISION_BY_ZERO, "DIVISION BY ZERO"
        mistake ILLEGAL_DIRECT, "ILLEGAL DIRECT"
WRONG_DISPLAY = * - mistakes
        .byte "DISP "           ; and the next one's words
        mistake TYPE_MISMATCH, "TYPE MISMATCH"
        mistake STRING_TOO_LONG, "STRING TOO LONG"
        mistake TOO_COMPLEX, "FORMULA TOO COMPLEX"
        mistake CANNOT_CONTINUE, "CAN'T CONTINUE"
        mistake UNDEFINED_FUNCTION, "UNDEF'D FUNCTION"
        mistake BAD_UNTIL, "BAD UNTIL"

.macro raises routine, number
routine:
        ldx #number
        skip_two_bytes
.endmacro

        piece
        raises next_without_for_error, NEXT_WITHOUT_FOR
        raises no_gosub_error, NO_GOSUB
        raises out_of_data_error, OUT_OF_DATA
        raises illegal_quantity_error, ILLEGAL_QUANTITY
        raises overflow_error, OVERFLOW
        raises undefined_line_error, UNDEFINED_LINE
        raises bad_subscript_error, BAD_SUBSCRIPT
        raises redimensioned_error, REDIMENSIONED
        raises division_by_zero_error, DIVISION_BY_ZERO
        raises illegal_direct_error, ILLEGAL_DIRECT
        raises wrong_display_error, WRONG_DISPLAY
        raises type_mismatch_error, TYPE_MISMATCH
        raises string_too_long_error, STRING_TOO_LONG
        raises cannot_continue_error, CANNOT_CONTINUE
        raises undefined_function_error, UNDEFINED_FUNCTION
        raises bad_until_error, BAD_UNTIL
syntax_error:
        ldx #SYNTAX
report_mistake:
        txa
        pha
        jsr select_screen
        jsr new_line
        jsr print_question_mark
        set16 pointer, mistakes
        pla
        tay
        jsr print_marked_text
finish_mistake:
        jsr reset_stack
        point_at error_text
; Prints the text at A and Y, and the line that the program has stopped in.
report_stop:
        jsr print_text
report_line:
        jsr print_line_reference
        jmp prompt

        piece   fixed, $C47C, $C483
out_of_memory_error:
        ldx #OUT_OF_MEMORY
entry_report_mistake:
        jmp report_mistake

        piece
error_text: .asciiz " ERROR"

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
