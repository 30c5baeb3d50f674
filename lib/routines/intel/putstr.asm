; PUTSTR: prints the string at HL, up to a 0 byte, at which it leaves HL.
; Changes: A F HL
; kit77: cpu=8080 dialect=intel

        PUBLIC  PUTSTR
        EXTRN   PUTCH

        CSEG
PUTSTR: MOV     A,M
        ORA     A
        RZ
        CALL    PUTCH
        INX     H
        JMP     PUTSTR

        END
