; CLOAD and CSAVE.

        piece
do_cload:
        jsr parse_file
        php
; Entered with the status on the stack; programs jump here to load their next part.
load_wanted_file:
        jsr start_tape
.if BASIC_1_0
        jsr load_file
        jsr stop_tape
        plp
        lda file_type
        beq start_basic_file
        lda file_autorun
        beq :+
        jmp (file_start)
:       jsr end_program_at_file ; whatever the file is, which programs for 1.0 allow for
        jmp abandon_program
.else
        jsr show_searching
        jsr find_file
:       bit file_type
        bvc :+                  ; not FILE_ARRAY
        jsr skip_file
        jmp :-
:       lda tape_join
        beq :+
        jsr move_file_to_join
:       jsr show_loading
        jsr read_body
        jsr stop_tape
        plp
        ldx tape_verify
        jne report_verify
        jsr report_bad_parity
        lda file_type
        beq start_basic_file
        lda file_autorun
        beq :+
        jmp (file_start)
:       rts
.endif

start_basic_file:
        jsr end_program_at_file
        jsr link_lines
        lda file_autorun
        jne run_program
        jmp abandon_program

        piece
end_program_at_file:
        copy16 variables_start, file_end
        jmp clear_variables

        piece
do_csave:
        jsr parse_file
        php
        jsr start_tape
        jsr save_file
        jsr stop_tape
        plp
        rts

        piece
save_file:
        jsr show_saving
        jsr write_header
        jmp write_body

.if BASIC_1_0
        piece
load_file:
        jsr show_searching
        jsr find_file
        jsr show_loading
        jmp read_body
.else
        piece
; The file goes over the two bytes that end the present program.
move_file_to_join:
        difference16 file_end, file_end, file_start
        copy16 file_start, variables_start
        subtract_from file_start, #2
        clc
        lda file_end
        adc file_start
        sta file_end
        lda file_end+1
        adc file_start+1
        sta file_end+1
        rts

        piece
report_bad_parity:
        lda tape_errors
        bne :+
        rts
:       point_at errors_text
        jmp print_text

        piece
report_verify:
        lda verify_errors
        ldy verify_errors+1
        jsr set_unsigned
        jsr print_number
        point_at verify_text
        jmp print_text

        piece
errors_text: .byte "Errors found", RETURN, DOWN, 0
verify_text: .byte "Verify errors detected", RETURN, DOWN, 0
.endif
