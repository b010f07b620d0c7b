; The legends of the keys: one line a column, rows 0 to 7.

plain_keys:
        .byte "7jmk uy8"
        .byte "nt69,ihl"
        .byte "5rb;.og0"
        .byte "vf4-", UP, "pe/"
        .res 8
        .byte "1", ESCAPE, "z", 0, LEFT, DELETE, "a", RETURN
        .byte "xq2", BACKSLASH, DOWN, "]s", 0
        .byte "3dc'", RIGHT, "[w="

shifted_keys:
        .byte "&JMK UY*"
        .byte "NT^(<IHL"
        .byte "%RB:>OG)"
        .byte "VF$_", UP, "PE?"
        .res 8
        .byte "!", ESCAPE, "Z", 0, LEFT, DELETE, "A", RETURN
        .byte "XQ@|", DOWN, "}S", 0
        .byte "#DC", QUOTE, RIGHT, "{W+"
