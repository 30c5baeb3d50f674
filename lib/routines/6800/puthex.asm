* PUTHEX: prints A:B as four hex digits.
* Changes: A CC
* kit77: cpu=6800 dialect=motorola

        XDEF    PUTHEX
        XREF    PUTBYT

        PSCT
PUTHEX  JSR     PUTBYT
        TBA
        JMP     PUTBYT

        END
