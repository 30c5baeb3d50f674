; PUTCH: shows the character in A, through wormhole 1.
; Changes: F
; kit77: board=poly88 dialect=intel

        PUBLIC  PUTCH

        CSEG
PUTCH:  JMP     WH1

        END
