; CLOAD and CSAVE.

do_cload:
        jsr parse_file
        php
; Entered with the status on the stack; programs jump here to load their next part.
load_wanted_file:
        jsr start_tape
        jsr show_searching
        jsr find_file
:       bit file_type
        bvc :+                  ; not FILE_ARRAY
        jsr skip_file
        jmp :-
:       jsr show_loading
        jsr read_body
        jsr stop_tape
        plp
        lda tape_verify
        bne report_verify
        lda tape_errors
        beq :+
        point_at errors_text
        jsr print_text
:       lda file_type
        beq start_basic_file
        lda file_autorun
        beq :+
        copy16 integer, file_start
        jmp call_checked
:       rts

start_basic_file:
        copy16 variables_start, file_end
        jsr link_lines
        jsr clear_variables
        lda file_autorun
        jne run_program
        jmp abandon_program

report_verify:
        lda verify_errors
        ldy verify_errors+1
        jsr set_unsigned
        jsr print_number
        point_at verify_text
        jmp print_text

errors_text: .byte "Errors found", RETURN, DOWN, 0
verify_text: .byte "Verify errors detected", RETURN, DOWN, 0

do_csave:
        jsr parse_file
        php
        jsr start_tape
        jsr show_saving
        jsr write_header
        jsr write_body
        jsr stop_tape
        plp
        rts
