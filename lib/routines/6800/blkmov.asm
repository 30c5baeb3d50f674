* BLKMOV: copies a block. X points at three words: from, to and the count. The blocks may overlap,
* and the count may be 0.
* Changes: A B X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    BLKMOV

        PSCT
BLKMOV  LDAA    2,X
        LDAB    3,X
        STAA    TO
        STAB    TO+1
        SUBB    1,X
        SBCA    0,X             ; the loads and stores keep this carry
        LDAA    4,X
        LDAB    5,X
        LDX     0,X
        STX     FROM
        BCS     UP

* A move to a higher address starts from the end.
        LDX     #FROM
        BSR     PASS
        LDX     #TO
        BSR     PASS
DOWN    SUBB    #1
        SBCA    #0
        BCS     DONE
        PSHA
        LDX     FROM
        DEX
        STX     FROM
        LDAA    0,X
        LDX     TO
        DEX
        STX     TO
        STAA    0,X
        PULA
        BRA     DOWN

UP      SUBB    #1
        SBCA    #0
        BCS     DONE
        PSHA
        LDX     FROM
        LDAA    0,X
        INX
        STX     FROM
        LDX     TO
        STAA    0,X
        INX
        STX     TO
        PULA
        BRA     UP

* Adds the count to the word at X.
PASS    PSHA
        PSHB
        ADDB    1,X
        ADCA    0,X
        STAA    0,X
        STAB    1,X
        PULB
        PULA
DONE    RTS

        DSCT
FROM    RMB     2
TO      RMB     2

        END
