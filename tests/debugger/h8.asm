; A clock hook, RST as a call, and each way to end.
MAIN:   MVI     A,0C3H
        STA     UIVEC
        STA     UIVEC+12
        LXI     H,HOOK
VECTOR: SHLD    UIVEC+1
        LXI     H,FIVE
        SHLD    UIVEC+13
        MVI     A,UO.CLK
FLAGS:  STA     .MFLAG
RESTART: RST    5
BEEP:   MVI     A,2
CALLS:  CALL    HORN
ASK:    CALL    RCK
GOT:    MVI     B,77
        CPI     1
        JZ      HALT
        CPI     2
FAIL:   JZ      ERROR
SPIN:   JMP     SPIN
HALT:   HLT
PORTS:  OUT     OP.SEG
        IN      IP.PAD

HOOK:   LXI     H,TICKS
TICK:   INR     M
        RET

FIVE:   MVI     E,5
        RET

TICKS:  DB      0
        END     MAIN
