* kit77: board=et3400 dialect=motorola
* The source of motorola.object. The bytes of the link are noted after "=", in order of address.
        XREF    FIVE
        PSCT
GO      LDAA    CELL            ; = B6 00 0C
        LDAA    <CELL           ; = 96 0C
        LDAB    #-FIVE          ; = C6 FB
        STAA    FIVE,X          ; = A7 05
        BRA     FIVE            ; = 20 FA
        RTS                     ; = 39
        BSCT
CELL    RMB     1
        END     GO
