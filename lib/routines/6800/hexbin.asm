* HEXBIN: A:B = the hex number at X, in either case, the low 16 bits. Leaves X at the first
* character that is not a digit.
* Changes: A B X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    HEXBIN

        PSCT
HEXBIN  CLRA
        CLRB
NEXT    PSHA
        LDAA    0,X
        SUBA    #'0
        CMPA    #10
        BCS     KNOWN
        LDAA    0,X
        ANDA    #$DF            ; upper case
        SUBA    #'A
        CMPA    #6
        BCC     DONE
        ADDA    #10
KNOWN   STAA    DIGIT
        PULA
        BSR     TIMES4
        BSR     TIMES4
        ORAB    DIGIT
        INX
        BRA     NEXT
DONE    PULA
        RTS

TIMES4  ASLB
        ROLA
        ASLB
        ROLA
        RTS

        DSCT
DIGIT   RMB     1

        END
