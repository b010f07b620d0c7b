; Text on its way to the screen or the printer, with the column that PRINT keeps.

; Where 1.0 starts to count a line, which is why programs for it add 13 to each TAB.
FIRST_COUNT = 13

        piece   fixed, $CCD1, $CC0A
do_cls: lda #CLEAR_SCREEN
        skip_two_bytes
print_space:
        lda #' '
        skip_two_bytes
print_question_mark:
        lda #'?'
; Keeps A, X and Y.
print_char:
.if BASIC_1_0
        bit to_printer
        bpl echo                ; on the screen the column stays as a new line leaves it
.endif
        cmp #' '
        bcc @control
        cmp #DELETE
        beq @control
        pha
        lda print_column
        cmp print_width
        bcc :+
        jsr new_line
:       inc print_column
        pla
        bne echo
@control:
.if !BASIC_1_0 ; on the screen, the count goes on from where the cursor ends up
        jsr echo
        pha
        bit to_printer
        bmi :+
        lda cursor_column
        bpl @count
:       eor #RETURN
        bne :+
@count: sta print_column
:       pla
        rts
.endif

; Prints without counting.
echo:   bit to_printer
        jmi printer_jump
        pha
        txa
        pha
        tsx
        lda STACK+2,x
        tax
        jsr console_print
        pla
        tax
        pla
        rts

        piece
new_line:
        lda #RETURN
        jsr echo
        bit to_printer
        bmi :+
        lda print_column        ; after a full line the screen has moved down by itself
        cmp print_width
        beq reset_column
        lda cursor_row
        cmp window_rows
        bne :+
        jsr keep_pace_of_scrolling
:       lda #DOWN
        jsr echo
reset_column:
.if BASIC_1_0
        lda #FIRST_COUNT
.else
        jsr left_edge
.endif
        sta print_column
        rts

        piece
; A = the column that a line starts in, as PRINT counts.
left_edge:
.if !BASIC_1_0
        bit to_printer
        jpl first_column
.endif
        lda #0
        rts

        piece
; Games that scroll the screen take their speed from it. Keeps X and Y.
keep_pace_of_scrolling:
        txa
        pha
        lda #8
:       keep_pace 1275
        sbc #1                  ; the carry is set
        bne :-
        pla
        tax
        rts

        piece
; Prints from A (low) and Y (high) up to a zero.
print_text:
        sta pointer
        sty pointer+1
        ldy #0
:       lda (pointer),y
        beq :+
        jsr print_char
        iny
        bne :-
:       rts

        piece
print_number:
        jsr number_to_string
        lda string_length
        clc
        adc print_column
        cmp print_width
        bcc :+
        jsr new_line
:       jsr print_string
        jmp print_space

        piece
print_string:
        ldy #0
:       cpy string_length
        beq :+
        lda (string_address),y
        jsr print_char
        iny
        bne :-
:       rts

        piece
.if BASIC_1_0
select_printer:
        lda #$80
        skip_two_bytes
select_screen:
        lda #0
        sta to_printer
        rts
.else
select_printer:
        lda print_column
        sta screen_column
        lda printer_column
        ldx printer_width
        sec
        bcs :+
select_screen:
        bit to_printer
        bpl :++
        lda print_column
        sta printer_column
        lda screen_column
        ldx screen_width
        clc
:       sta print_column
        stx print_width
        lda #0
        ror
        sta to_printer
:       rts
.endif
