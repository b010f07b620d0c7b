; The Centronics port.

        piece
; Sends A and waits for the acknowledge. CTRL-C gives up on a printer that is not there.
; Keeps A, X and Y.
printer_send:
        php
        pha
        sei                     ; the keyboard scan uses port A too
        sta VIA_ORA
        lda VIA_ORB
        and #<~PB_STROBE
        sta VIA_ORB
        ora #PB_STROBE
        sta VIA_ORB
@wait:  lda VIA_IFR
        and #IRQ_CA1
        bne @done
        cli
        lda key
        cmp #KEY_DOWN | CTRL_C
        bne @wait
@done:  pla
        plp
        rts
