; Text on its way to the screen or the printer, with the column that PRINT keeps.

        piece
do_cls: lda #CLEAR_SCREEN
        jmp print_char

        piece
print_space:
        lda #' '
; Keeps A, X and Y.
print_char:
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
@control:                       ; on the screen, the count goes on from where the cursor ends up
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

; Prints without counting.
echo:   bit to_printer
        jmi printer_jump
        pha
        txa
        pha
        tsx
        lda STACK+2,x
        tax
        jsr print_jump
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
        lda #0
        bit to_printer
        bmi :+
        jsr first_column
:       sta print_column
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
