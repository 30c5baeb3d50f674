; PUTNL: starts a new line, with CR and LF.
; Changes: A F
; kit77: cpu=8080 dialect=intel

        PUBLIC  PUTNL
        EXTRN   PUTCH

        CSEG
PUTNL:  MVI     A,0DH
        CALL    PUTCH
        MVI     A,0AH
        JMP     PUTCH

        END
