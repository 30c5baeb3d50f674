* Inline arguments, an IRQ handler and SWI as a call.
MAIN    LDAA    #$7E
        STAA    $F7
        STAA    $FA
        LDX     #HANDLER
        STX     $F8
        STX     $FB
SHOW    JSR     OUTSTR
        FCB     $37,$30,$80
TRAP    SWI
ASK     JSR     INCH
GOT     LDAB    #77
        CLI
SPIN    BRA     SPIN

HANDLER INC     COUNT
LEAVE   RTI

COUNT   FCB     0
        END     MAIN
