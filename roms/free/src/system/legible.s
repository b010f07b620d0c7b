; Loaders hide the screen, redefine letters and divert "Ready"; a refusal must still be seen.

        piece
begin_refusal:
        sei
        jsr select_screen
        jsr reset_vectors
        lda #CURSOR_ON | SCREEN_ON
        sta console_flags
        lda #ATTR_PAPER | WHITE
        sta paper
        lda #BLACK
        sta ink
        jsr text_mode           ; HIRES has too few rows for the message and "Ready"
        lda window_rows
        cmp #TEXT_ROWS - 1
        beq :+
        jsr open_text_screen
:       jsr load_font
        cli
        jsr new_line
        jsr clear_to_bottom     ; attributes there could hide the letters
        lda #'?'
        jmp print_char

        piece
clear_to_bottom:
        php
        sei                     ; the interrupt draws the cursor through row_address
        push16 row_address
        ldx cursor_row
:       jsr clear_row
        lda #COLUMNS
        add_a_to row_address
        cpx window_rows
        inx
        bcc :-
        pull16 row_address
        plp
        rts
