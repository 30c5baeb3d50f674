; INLD: loads Intel hex from the READER until the tape runs out or something is wrong. It needs no
; RAM but 10 bytes of stack, and ends in DEBUG's report, with BC = FFFF, a code in D, a byte in E and
; an address in HL.
;
; While it runs, HL is where the next byte goes, B counts the record's bytes and D sums them.

E_TIMEOUT EQU   0               ; E = 00, HL = past the last byte stored
E_TYPE  EQU     1               ; E = the type, HL = 0000
E_MEMORY EQU    2               ; E = the byte wanted, HL = where
E_CHECKSUM EQU  3               ; E = the sum, HL = past the record

END_RECORD EQU  1

        ASSERT  $ LE 0EF61H
        ORG     0EF61H
INLD:   LXI     H,0
        MVI     C,FRAMING
        CALL    TSET
        MVI     C,XON
        CALL    SSR
        CALL    TAPE_CHAR       ; a reader's first character cannot be trusted

FIND_RECORD:
        CALL    TAPE_CHAR
        CPI     ':'
        JNZ     FIND_RECORD
        MVI     D,0
        CALL    TAPE_BYTE
        MOV     B,E
        CALL    TAPE_BYTE
        MOV     H,E
        CALL    TAPE_BYTE
        MOV     L,E
        CALL    TAPE_BYTE
        MVI     A,END_RECORD
        CMP     E
        JC      BAD_TYPE
        INR     B               ; the checksum is read as the last byte
NEXT_BYTE:
        CALL    TAPE_BYTE
        DCR     B
        JZ      CHECK_SUM
        MOV     M,E
        MOV     A,M
        CMP     E
        MVI     A,E_MEMORY
        JNZ     FINISH
        INX     H
        JMP     NEXT_BYTE

CHECK_SUM:
        MOV     A,D
        ORA     A
        JZ      FIND_RECORD
        MOV     E,D
        MVI     A,E_CHECKSUM
        JMP     FINISH

BAD_TYPE:
        LXI     H,0
        MVI     A,E_TYPE
        JMP     FINISH

; The next character to A, without its parity bit. It does not return at the end of the tape.
TAPE_CHAR:
        CALL    RI
        JC      TAPE_ENDED
        ANI     7FH
        RET
TAPE_ENDED:
        XRA     A
        ASSERT  E_TIMEOUT EQ 0
        MOV     E,A

; Stops the reader, and reports the code in A.
FINISH: MOV     D,A
        MVI     C,XOFF
        CALL    SSR
        LXI     B,0FFFFH
        CALL    REPORT          ; it does not return

; Two digits to E, and added to D.
TAPE_BYTE:
        CALL    TAPE_DIGIT
        ADD     A
        ADD     A
        ADD     A
        ADD     A
        MOV     E,A
        CALL    TAPE_DIGIT
        ORA     E
        MOV     E,A
        ADD     D
        MOV     D,A
        RET

; A digit's value to A. Nothing is checked: whatever has bit 6 set is taken for a letter.
TAPE_DIGIT:
        CALL    TAPE_CHAR
        ANI     4FH
        CPI     40H
        RC
        SUI     'A'-10
        RET

        ASSERT  $ LE 0EFFBH
