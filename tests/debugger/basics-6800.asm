* The same labels on the same lines as basics-8080.asm.
MAIN    LDAA    #0
FIRST   STAA    COUNT
LOOP    JSR     OUTER
BACK    LDAA    COUNT
CHECK   CMPA    #5
AGAIN   BNE     LOOP
DONE    LDX     #$1234
STORE   STX     TOTAL
PUT     STAA    BUFFER+2
LAST    NOP
SPIN    BRA     SPIN

OUTER   JSR     INNER
LEAVE   RTS

INNER   LDAA    COUNT
BUMP    INCA
SAVE    STAA    COUNT
SAVED   RTS

DOUBLE  ASLA
        RTS

COUNT   FCB     9
TOTAL   FDB     0
BUFFER  FCB     1,2,3,4
TEXT    FCB     'H,'E,'L,'L,'O,0
        END     MAIN
