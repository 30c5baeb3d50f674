; PUTDEC: prints HL in decimal, with no leading zeros.
; Changes: A F
; kit77: cpu=8080 dialect=intel

        PUBLIC  PUTDEC
        EXTRN   DIV16,PUTCH

        CSEG
PUTDEC: PUSH    H
        PUSH    D
        LXI     D,10
        CALL    DIV16
        MOV     A,H
        ORA     L
        CNZ     PUTDEC          ; the digits before the last
        MOV     A,E
        POP     D
        POP     H
        ADI     '0'
        JMP     PUTCH

        END
