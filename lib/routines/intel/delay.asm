; DELAY: waits for HL milliseconds, and for whatever time interrupts take.
; Changes: A F HL
; kit77: cpu=8080 dialect=intel

        PUBLIC  DELAY
        EXTRN   CLKKHZ

        CSEG
SPIN    EQU     24              ; states, on the 8080 and the 8085 alike
EXTRA   EQU     60              ; states of the rest of a millisecond

DELAY:  MOV     A,H
        ORA     L
        RZ
        PUSH    H
        LXI     H,(CLKKHZ-EXTRA+SPIN/2)/SPIN
AGAIN:  DCX     H
        MOV     A,H
        ORA     L
        JNZ     AGAIN
        POP     H
        DCX     H
        JMP     DELAY

        END
