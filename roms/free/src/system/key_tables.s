; What each key gives alone and with SHIFT: one line a column, rows 0 to 7.

        piece
legends:
        .byte "7&", "jJ", "mM", "kK", "  ", "uU", "yY", "8*"
        .byte "nN", "tT", "6^", "9(", ",<", "iI", "hH", "lL"
        .byte "5%", "rR", "bB", ";:", ".>", "oO", "gG", "0)"
        .byte "vV", "fF", "4$", "-_", UP, UP, "pP", "eE", "/?"
        .res 2 * 8              ; the modifiers
        .byte "1!", ESCAPE, ESCAPE, "zZ", 0, 0, LEFT, LEFT, DELETE, DELETE, "aA", RETURN, RETURN
        .byte "xX", "qQ", "2@", BACKSLASH, "|", DOWN, DOWN, "]}", "sS", 0, 0
        .byte "3#", "dD", "cC", "'", QUOTE, RIGHT, RIGHT, "[{", "wW", "=+"
