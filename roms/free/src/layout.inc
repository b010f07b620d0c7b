; Cuts the source into pieces, which place.py fits between the fixed addresses.
;
; A piece runs from one `piece` to the next. Nothing may fall or branch out of it: `jeq` and its
; kin reach anywhere. The source is assembled twice, first with MEASURING set, for the sizes.
;
; What is left of a gap is a run of NOPs that ends in a jump to missing_entry, so a call to any byte
; of it stops with a message, whatever the program has done to the interrupt vector. The jump's own
; operand reads as NOP and CLD, and a BRK follows it, which the interrupt handler catches.

TRAP_ADDRESS = OPCODE_CLD << 8 | OPCODE_NOP

.enum Rule
        anywhere
        within_page
        fixed
.endenum

.ifndef MEASURING
        .include "places.inc"
.endif
        .org ROM_START / 2
piece_count .set 0
entry_count .set 0

.macro end_piece
        .if piece_count = 0
        .elseif piece_rule = Rule::fixed
                .out .sprintf("%04X %d fixed", piece_address, * - piece_start)
        .elseif piece_rule = Rule::within_page
                .out .sprintf("%04X %d within_page", piece_address, * - piece_start)
        .else
                .out .sprintf("%04X %d anywhere", piece_address, * - piece_start)
        .endif
.endmacro

; `piece`, `piece within_page` or `piece fixed, address`.
.macro piece rule, address
        end_piece
        .ifndef MEASURING
                .org .ident(.sprintf("place_%d", piece_count))
        .endif
        piece_start .set *
        piece_address .set *
        piece_rule .set Rule::anywhere
        piece_count .set piece_count + 1
        .ifnblank rule
                piece_rule .set Rule::rule
        .endif
        .ifnblank address
                piece_address .set address
        .endif
.endmacro

; An address that programs may call; CALL accepts no other in the ROM.
.macro provide address
        .ident(.sprintf("entry_%d", entry_count)) = address
        entry_count .set entry_count + 1
.endmacro

.macro entry address, routine
        provide address
        piece fixed, address
        jmp routine
.endmacro

; Addresses that programs are known to call and that this ROM lacks.
.macro missing address, a2, a3, a4, a5, a6, a7, a8, a9, a10
        .ifnblank address
        piece fixed, address
        jmp missing_entry
        missing a2, a3, a4, a5, a6, a7, a8, a9, a10
        .endif
.endmacro

; One byte of each entry's address, as `<` or `>` picks it.
.macro list_entries half
        .repeat entry_count, index
                .byte half .ident(.sprintf("entry_%d", index))
        .endrepeat
.endmacro

; A branch if `target` is a little way back in this piece, or else a branch over a jump.
.macro reach target, branch, opposite
        .if .defined(target)
                .if .const(target)
                        .if target >= piece_start && target <= * && * + 2 - target <= 128
                                branch target
                                .exitmacro
                        .endif
                .endif
        .endif
        opposite * + 5
        jmp target
.endmacro

.macro jeq target
        reach target, beq, bne
.endmacro
.macro jne target
        reach target, bne, beq
.endmacro
.macro jmi target
        reach target, bmi, bpl
.endmacro
.macro jpl target
        reach target, bpl, bmi
.endmacro
.macro jcs target
        reach target, bcs, bcc
.endmacro
.macro jcc target
        reach target, bcc, bcs
.endmacro
