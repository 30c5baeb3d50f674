; The terminal, bit by bit on SID and SOD, and the parallel ports. A bit takes 14 states for each
; count in BITTIME, and about 84 for the rest of its loop. Interrupts are held off during a
; character, and are enabled after it.

; CI: a byte to A, through the driver at INDRV.
        ASSERT  $ LE 0F47FH
        ORG     0F47FH
CI:     PUSH    H
        LHLD    INDRV
        PCHL

; It returns in the middle of the stop bit.
        ORG     0F48AH
SERIN:  PUSH    B
AWAIT_START:
        RIM
        ORA     A
        JM      AWAIT_START
        DI
        MVI     B,8+1
        LHLD    HALFBIT
IN_HALF:
        DCR     L
        JNZ     IN_HALF
        DCR     H
        JNZ     IN_HALF
IN_BIT: LHLD    BITTIME
IN_DELAY:
        DCR     L
        JNZ     IN_DELAY
        DCR     H
        JNZ     IN_DELAY
        RIM
        DCR     B
        JZ      IN_DONE
        ADD     A               ; SID to the carry
        MOV     A,C
        RAR
        MOV     C,A
        NOP
        JMP     IN_BIT
IN_DONE:
        MOV     A,C
        POP     B
        POP     H
        EI
        RET

; PARIN: a byte from the 8155's port B to A, inverted.
        ASSERT  $ EQ 0F4BBH
PARIN:  IN      RAMCSR
        ANI     B_FULL
        JZ      PARIN
        IN      RAMPB
        CMA
        RET

; PAROUT: C to the 8155's port A, inverted.
        ASSERT  $ EQ 0F4C6H
PAROUT: IN      RAMCSR
        ANI     A_FULL
        JNZ     PAROUT
        MOV     A,C
        CMA
        OUT     RAMPA
        RET

; COB: prints B unaltered, and returns it in A.
        ASSERT  $ EQ 0F4D2H
COB:    PUSH    B
        MOV     C,B
        CALL    CO
        POP     B
        MOV     A,B
        RET

; CO: prints C unaltered, through the driver at OUTDRV.
        ASSERT  $ EQ 0F4DAH
CO:     PUSH    H
        LHLD    OUTDRV
        PCHL

; The carry holds each bit in turn: the start bit, C from its low end, and then ones.
        ORG     0F4E5H
SEROUT: PUSH    B
        MVI     B,1+8+2
        ORA     A
        DI
OUT_BIT:
        LHLD    BITTIME
        MVI     A,SOD_LOW*2
        RAR
        SIM
OUT_DELAY:
        DCR     L
        JNZ     OUT_DELAY
        DCR     H
        JNZ     OUT_DELAY
        MOV     A,C
        STC
        RAR
        MOV     C,A
        DCR     B
        JNZ     OUT_BIT
        POP     B
        POP     H
        EI
        RET
