; Mistakes in a program: the same ones, with the same names, as on 1.1.

.macro mistake routine, words
routine:
        jsr report_error
        .asciiz words
.endmacro

        mistake next_without_for_error,  "NEXT WITHOUT FOR"
        mistake syntax_error,            "SYNTAX"
        mistake no_gosub_error,          "RETURN WITHOUT GOSUB"
        mistake out_of_data_error,       "OUT OF DATA"
        mistake illegal_quantity_error,  "ILLEGAL QUANTITY"
        mistake overflow_error,          "OVERFLOW"
        mistake out_of_memory_error,     "OUT OF MEMORY"
        mistake undefined_line_error,    "UNDEF'D STATEMENT"
        mistake bad_subscript_error,     "BAD SUBSCRIPT"
        mistake redimensioned_error,     "REDIM'D ARRAY"
        mistake division_by_zero_error,  "DIVISION BY ZERO"
        mistake illegal_direct_error,    "ILLEGAL DIRECT"
        mistake wrong_display_error,     "DISP TYPE MISMATCH"
        mistake type_mismatch_error,     "TYPE MISMATCH"
        mistake string_too_long_error,   "STRING TOO LONG"
        mistake cannot_continue_error,   "CAN'T CONTINUE"
        mistake undefined_function_error, "UNDEF'D FUNCTION"
        mistake bad_until_error,         "BAD UNTIL"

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

print_line_reference:
        ldx current_line+1
        inx                     ; DIRECT_MODE
        beq @done
        point_at @text
        jsr print_text
        lda current_line
        ldy current_line+1
        jsr set_unsigned
        jsr number_to_string
        jmp print_string
@done:  rts
@text:  .asciiz " IN "

refuse_direct_mode:
        ldx current_line+1
        inx
        jeq illegal_direct_error
        rts
