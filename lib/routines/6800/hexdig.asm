* HEXDIG: turns the low four bits of A into a hex digit, in upper case.
* Changes: A CC
* kit77: cpu=6800 dialect=motorola

        XDEF    HEXDIG

        PSCT
HEXDIG  ANDA    #$0F
        ADDA    #'0
        CMPA    #'9
        BLS     DONE
        ADDA    #'A-'9-1
DONE    RTS

        END
