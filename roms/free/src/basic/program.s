; The stored program. A line is the next line's address, its number, its text and a zero;
; an address whose high byte is zero ends the program.

LINE_NUMBER     = 2
LINE_TEXT       = 4
LINE_LIMIT      = 64000

        piece
; `integer` = the digits at the text pointer, 0 if there are none.
parse_line_number:
        jsr parse_integer
        lda integer+1
        cmp #>LINE_LIMIT
        bcs :+
        jmp this_char
:       jmp syntax_error

        piece
; line_address = the line whose number the text gives.
evaluate_line:
        jsr evaluate_word
        cmp current_line+1      ; as on 1.1, a line well ahead is looked for from here
        bcc @from_start
        beq @from_start
        ldy #$FF
:       iny
        lda (text),y
        bne :-
        tya
        adc text                ; the carry is set, and steps over the zero
        sta line_address
        lda text+1
        adc #0
        sta line_address+1
        jsr find_later_line
        bcs @done
@from_start:
        jsr find_line
        jcc undefined_line_error
@done:  rts

        piece
; line_address = the first line numbered `integer` or more. Carry set if it is that very line.
find_line:
        copy16 line_address, program_start
find_later_line:
@line:  ldy #1
        lda (line_address),y
        beq @absent
        ldy #LINE_NUMBER + 1
        lda (line_address),y
        cmp integer+1
        bne :+
        dey
        lda (line_address),y
        cmp integer
        beq @done
:       bcs @absent
        jsr follow_link
        bne @line
@absent:
        clc
@done:  ldx line_address+1      ; Sedoric's DELETE takes it from there
        rts

        piece
follow_link:                    ; leaves Z clear
        ldy #0
        lda (line_address),y
        tax
        iny
        lda (line_address),y
        stx line_address
        sta line_address+1
        rts

        piece
; Replaces line `integer` with the tokens from `text` to offset Y of the buffer.
store_line:
        tya
        clc
        adc #line_buffer
        sec
        sbc text
        sta counter
        jsr clear_variables
        jsr find_line
        bcc :+
        jsr delete_line
:       lda counter
        beq @done
        clc
        adc #LINE_TEXT + 1
        ldx #line_address
        jsr open_gap
        copy16 variables_start, arrays_end
        ldy #1
        tya                     ; any link but 0, until it is worked out
        sta (line_address),y
        iny
        lda integer
        sta (line_address),y
        iny
        lda integer+1
        sta (line_address),y
        ldx text
:       iny
        inx
        lda $FF,x
        sta (line_address),y
        bne :-
@done:  jsr link_lines
        jmp clear_variables

        piece
delete_line:
        ldy #0
        lda (line_address),y
        sta source
        iny
        lda (line_address),y
        sta source+1
        copy16 destination, line_address
        difference16 work, variables_start, source
        clc
        lda destination
        adc work
        sta variables_start
        lda destination+1
        adc work+1
        sta variables_start+1
        ldx work
        lda work+1
        jsr copy_memory
        jmp clear_variables

        piece
; Works out every link from the text. A damaged program is cut off at the damage.
link_lines:
        copy16 line_address, program_start
link_later_lines:
@line:  ldy #1
        lda (line_address),y
        beq @done
        lda line_address+1      ; not variables_start, which a load of data may have left anywhere
        cmp #>TEXT_SCREEN
        bcs @cut
        ldy #LINE_TEXT - 1
:       iny
        beq @cut
        lda (line_address),y
        bne :-
        tya
        ldy #0
        sec
        adc line_address
        sta (line_address),y
        tya
        iny
        adc line_address+1
        sta (line_address),y
        jsr follow_link
        bne @line
@cut:   lda #0
        ldy #1
        sta (line_address),y
@done:  rts

        piece
do_new: jne syntax_error
        lsr tracing
        jsr erase_program
        jmp abandon_program

        piece
erase_program:
        lda #0
        tay
        sta (program_start),y
        iny
        sta (program_start),y
        copy16 variables_start, program_start
        lda #2
        add_a_to variables_start
        jmp clear_variables
