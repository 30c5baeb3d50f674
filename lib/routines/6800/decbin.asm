* DECBIN: A:B = the decimal number at X, the low 16 bits. Leaves X at the first character that is
* not a digit.
* Changes: A B X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    DECBIN

        PSCT
DECBIN  CLRA
        CLRB
NEXT    PSHA
        LDAA    0,X
        SUBA    #'0
        STAA    DIGIT
        CMPA    #10
        PULA
        BCC     DONE
        ASLB
        ROLA
        STAA    TWICE
        STAB    TWICE+1
        ASLB
        ROLA
        ASLB
        ROLA
        ADDB    TWICE+1
        ADCA    TWICE           ; times 10
        ADDB    DIGIT
        ADCA    #0
        INX
        BRA     NEXT
DONE    RTS

        DSCT
TWICE   RMB     2
DIGIT   RMB     1

        END
