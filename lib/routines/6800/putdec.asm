* PUTDEC: prints A:B in decimal, with no leading zeros.
* Changes: A B X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    PUTDEC
        XREF    DIV10,PUTCH

        PSCT
PUTDEC  DES                     ; room for the last digit
        TSX
        JSR     DIV10
        TSTA
        BNE     MORE
        TSTB
        BEQ     LAST
MORE    BSR     PUTDEC
LAST    PULA
        ADDA    #'0
        JMP     PUTCH

        END
