; PUTBYT: prints A as two hex digits.
; Changes: A F
; kit77: cpu=8080 dialect=intel

        PUBLIC  PUTBYT
        EXTRN   HEXDIG,PUTCH

        CSEG
PUTBYT: PUSH    PSW
        RRC
        RRC
        RRC
        RRC
        CALL    ONE
        POP     PSW
ONE:    CALL    HEXDIG
        JMP     PUTCH

        END
