* DELAY: waits for A:B milliseconds, and for whatever time interrupts take.
* Changes: A B X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    DELAY
        XREF    CLKKHZ

        PSCT
SPIN    EQU     8               ; cycles
EXTRA   EQU     11              ; cycles of the rest of a millisecond
HALF    EQU     SPIN/2

MILLI   LDX     #(CLKKHZ-EXTRA+HALF)/SPIN
AGAIN   DEX
        BNE     AGAIN
DELAY   SUBB    #1
        SBCA    #0
        BCC     MILLI
        RTS

        END
