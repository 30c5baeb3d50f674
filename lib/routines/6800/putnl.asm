* PUTNL: starts a new line, with CR and LF.
* Changes: A CC
* kit77: cpu=6800 dialect=motorola

        XDEF    PUTNL
        XREF    PUTCH

        PSCT
PUTNL   LDAA    #$0D
        JSR     PUTCH
        LDAA    #$0A
        JMP     PUTCH

        END
