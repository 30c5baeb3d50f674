; The tick, every 2 ms. Programs time themselves with loops, so each path through here takes about
; as many states as PAM-8's does.

DIGITS  EQU     9
UPDATE.TICKS EQU 32
OPCODE.HLT EQU  166Q

; The frame is on top of the stack, and DE = CTLFLG's address.
CLOCK:  LHLD    TICCNT
        INX     H
        SHLD    TICCNT
        LDA     .MFLAG
        ANI     UO.NFR
        JNZ     UNLIT

        LXI     H,REFIND        ; light the next digit to the left
        DCR     M
        JNZ     LIGHT
        MVI     M,DIGITS
LIGHT:  LDAX    D
        ORA     M
        MOV     C,A
        MOV     A,L
        ADD     M               ; FPLEDS follows REFIND
        MOV     L,A
        MOV     A,C
        OUT     OP.DIG
        MOV     A,M
        OUT     OP.SEG

REFRESHED:
        LDA     TICCNT
        ANI     UPDATE.TICKS-1
        CZ      UPDATE
        LDA     CTLFLG
        ANI     CB.MTL
        JNZ     INTXIT

        LDA     .MFLAG          ; a program is running: has it halted?
        ORA     A               ; UO.HLT
        JM      NOT.HALTED
        MVI     A,FRAME.PC
        CALL    LRA.
        MOV     C,M
        INX     H
        MOV     B,M
        DCX     B
        LDAX    B
        CPI     OPCODE.HLT
        JZ      ERROR
NOT.HALTED:
        IN      IP.PAD
        CPI     PAD.RTM
        JZ      ERROR
        LDA     .MFLAG
        ANI     UO.CLK
        JMP     HOOK

; With no digit selected, the write still clears the tick.
UNLIT:  LDAX    D
        OUT     OP.CTL
        MVI     A,DARK
        OUT     OP.SEG
        JMP     REFRESHED

; Puts the address or the register on display into FPLEDS, unless the program has taken them over.
UPDATE: LDA     .MFLAG
        ANI     UO.DDU
        RNZ
        LDA     DSPROT
        RLC
        STA     DSPROT
        MOV     B,A
        LDA     DSPMOD
        ANI     DM.RR
        JNZ     SHOW.REGISTER
        LXI     H,ABUSS
        CALL    SHOW.WORD
        LDAX    D
        ORA     A
        JMP     DOD

SHOW.REGISTER:
        CALL    LRA
        PUSH    D
        CALL    SHOW.WORD
        MVI     M,DARK
        POP     D
        LXI     H,DSPA
        DAD     D
        MOV     A,M
        INX     H
        MOV     H,M
        MOV     L,A
        SHLD    DLEDS+1
        RET

; Shows the word at HL on the first six digits, with points from B. Out: DE = the word, HL = DLEDS.
SHOW.WORD:
        MOV     E,M
        INX     H
        MOV     D,M
        LXI     H,ALEDS
        MOV     A,D
        ORA     A
        CALL    DOD
        MOV     A,E
        ORA     A
        JMP     DOD
