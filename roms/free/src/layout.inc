; Places code at fixed addresses, and fills what lies between with traps.
;
; A gap is a run of NOPs that ends in a jump to missing_entry, so a call to any byte of it stops
; with a message, whatever the program has done to the interrupt vector. The jump's own operand
; reads as NOP and CLD, and a BRK follows it, which the interrupt handler catches.

TRAP_ADDRESS = OPCODE_CLD << 8 | OPCODE_NOP
TRAP_SIZE    = 4

entry_count .set 0

.macro trap
        jmp TRAP_ADDRESS
        brk
.endmacro

.macro at address
        .if * > address
                .error .sprintf("The code before $%04X is %d bytes too long", address, * - address)
        .elseif address - * >= TRAP_SIZE
                .res address - * - TRAP_SIZE, OPCODE_NOP
                trap
        .else
                .res address - *, OPCODE_BRK
        .endif
.endmacro

; An address that programs may call; CALL accepts no other in the ROM.
.macro provide address
        at address
        .ident(.sprintf("entry_%d", entry_count)) = address
        entry_count .set entry_count + 1
.endmacro

.macro entry address, routine
        provide address
        jmp routine
.endmacro

; Addresses that programs are known to call and that this ROM lacks: keeps them inside a gap.
.macro missing address, a2, a3, a4, a5, a6, a7, a8, a9, a10
        .ifnblank address
        .if * > address
                .error .sprintf("Code covers $%04X, which must stay a trap", address)
        .endif
        .res address + 1 - *, OPCODE_NOP
        missing a2, a3, a4, a5, a6, a7, a8, a9, a10
        .endif
.endmacro

.macro list_entries
        .repeat entry_count, index
                .addr .ident(.sprintf("entry_%d", index))
        .endrepeat
.endmacro
