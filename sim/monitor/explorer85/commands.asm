; The prompt, and the commands for memory and registers. A command is jumped to, and ends by jumping
; to MONITR or ERROR.

        ASSERT  $ LE 0F080H
        ORG     0F080H
MONITR: LXI     SP,STACK
        MVI     C,'.'
        CALL    ECHO
AWAIT_COMMAND:
        CALL    GETCH
OBEY:   CALL    ECHO
        LXI     H,COMMANDS
        CALL    LOOK_UP
        XCHG
        PCHL

COMMANDS:
        DB      'C'
        DW      CHANGE
        DB      'D'
        DW      DUMP
        DB      'F'
        DW      FILL
        DB      'G'
        DW      GO
        DB      'I'
        DW      INSERT
        DB      'L'
        DW      LOAD
        DB      'M'
        DW      MOVE
        DB      'R'
        DW      RECORD
        DB      'S'
        DW      STEP
        DB      'T'
        DW      TOGGLE
        DB      'X'
        DW      EXAMINE
        DB      0

; Dlo,hi
DUMP:   CALL    GET_FIRST
        CALL    GET_LAST
        MOV     D,B
        MOV     E,C
        CALL    CROUT
DUMP_LINE:
        CALL    PUT_WORD
DUMP_BYTE:
        CALL    PUT_BLANK
        MOV     A,M
        CALL    NMOUT
        CALL    HILO
        JC      END_LINE
        INX     H
        LDA     DUMPMSK
        ANA     L
        JNZ     DUMP_BYTE
        CALL    CROUT
        JMP     DUMP_LINE

; Flo,hi,byte
FILL:   CALL    GET_THREE
FILL_BYTE:
        MOV     M,C
        CALL    HILO
        INX     H
        JNC     FILL_BYTE
        JMP     MONITR

; Mlo,hi,to. It copies upwards, whatever overlaps.
MOVE:   CALL    GET_THREE
MOVE_BYTE:
        MOV     A,M
        STAX    B
        CALL    HILO
        INX     H
        INX     B
        JNC     MOVE_BYTE
        JMP     MONITR

; Iaddr, then digits until ESC. A byte's first digit is stored at once, with a 0 after it.
INSERT: CALL    GET_LAST
        MOV     H,B
        MOV     L,C
INSERT_BYTE:
        CALL    INSERT_DIGIT
        RLC
        RLC
        RLC
        RLC
        MOV     M,A
        CALL    INSERT_DIGIT
        ORA     M
        MOV     M,A
        INX     H
        JMP     INSERT_BYTE

; The value of the next digit to A. ESC ends the command.
INSERT_DIGIT:
        CALL    GET_ECHOED
        CALL    VALDL
        JC      INSERT_DIGIT
        CALL    VALDG
        JC      CNVBN
        MOV     A,C
        CPI     ESC
        JNZ     ERROR
END_LINE:
        CALL    CROUT
        JMP     MONITR

; Caddr, then a byte or nothing for each address in turn, until CR.
CHANGE: CALL    GETHX
        MOV     H,B
        MOV     L,C
CHANGE_NEXT:
        MOV     A,D
        CPI     CR
        JZ      MONITR
        MOV     A,M
        CALL    NMOUT
        CALL    GET_NEW_VALUE
        JNC     CHANGE_KEPT
        MOV     M,C
CHANGE_KEPT:
        INX     H
        JMP     CHANGE_NEXT

; X shows the registers. Xr changes them, from r on.
EXAMINE:
        CALL    GET_ECHOED
        MOV     A,C
        CPI     CR
        JZ      EXAMINE_ALL
        LXI     H,REGISTERS
        CALL    LOOK_UP
        DCX     H
        DCX     H               ; back to the row's letter
        CALL    PUT_BLANK
EXAMINE_NEXT:
        CALL    PUT_REGISTER
        PUSH    H
        PUSH    D
        CALL    GET_NEW_VALUE
        POP     H
        JNC     EXAMINE_KEPT
        MOV     M,C
        CALL    IS_PAIR
        JC      EXAMINE_KEPT
        INX     H
        MOV     M,B
EXAMINE_KEPT:
        POP     H
        MOV     A,D
        CPI     CR
        JZ      MONITR
        MOV     A,M
        ORA     A
        JNZ     EXAMINE_NEXT
        JMP     END_LINE
EXAMINE_ALL:
        CALL    REGDS
        JMP     ERROR           ; Netronics' monitor ends this way, so a script may wait for the *

; T0 and T1. The digit is obeyed at once, and a CR after it is passed over.
TOGGLE: CALL    GET_ECHOED
        MOV     A,C
        SUI     '0'
        CPI     2
        JNC     ERROR
        ASSERT  PAT EQ 1 SHL 3
        RLC
        RLC
        RLC
        MOV     B,A
        IN      ROMPA
        ANI     0FFH-PAT
        ORA     B
        OUT     ROMPA
        CALL    CROUT
        MVI     C,'.'
        CALL    ECHO
        CALL    GETCH
        CPI     CR
        JZ      AWAIT_COMMAND
        JMP     OBEY
