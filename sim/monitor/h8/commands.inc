; The keypad's commands. Each returns to the command loop, or goes to ERROR, or resumes the program.

OPCODE.IN EQU   333Q
OPCODE.OUT EQU  323Q

; Does the command of key A.
OBEY:   MOV     C,A
        CPI     10
        JNC     OBEY1
        LDA     DSPMOD
        ANI     DM.MW
        JNZ     STORE           ; in alter mode a digit begins a value
OBEY1:  MVI     B,0
        LXI     H,COMMANDS
        DAD     B
        DAD     B
        MOV     A,M
        INX     H
        MOV     H,M
        MOV     L,A
        PCHL

COMMANDS:
        DW      ERROR,ERROR,ERROR,ERROR
        DW      GO,INPUT,OUTPUT,STEP
        DW      RMEM,WMEM
        DW      NEXT,LAST,CANCEL,ALTER,MEMORY,REGISTER

; Reads a new value for what is on display. C = its first digit.
STORE:  LDA     DSPMOD
        ANI     DM.RR
        JNZ     STORE.REGISTER
        LHLD    ABUSS
        MOV     A,C
        STC
        CALL    IOB
        INX     H
        SHLD    ABUSS
        RET

STORE.REGISTER:
        CALL    LRA
        CPI     FRAME.SP
        JZ      ERROR           ; the frame is on the stack, which therefore cannot move
        INX     H
        MOV     A,C
        STC
        JMP     IOA

GO:     DI
        MVI     A,RUNNING
        JMP     RESUME

; The panel interrupts after the instruction that follows INTXIT's EI and RET.
STEP:   DI
        MVI     A,STEPPING
        OUT     OP.CTL
RESUME: STA     CTLFLG
        POP     H               ; the way back to the command loop
        JMP     INTXIT

; The port is the low byte of the address on display, and the data its high byte.
INPUT:  MVI     E,OPCODE.IN
        JMP     TRANSFER

OUTPUT: MVI     E,OPCODE.OUT
TRANSFER:
        LHLD    ABUSS
        MOV     D,L
        MOV     A,H
        XCHG
        SHLD    IOWRK
        CALL    IOWRK
        STA     ABUSS+1
        RET

NEXT:   LXI     D,1
        MVI     C,2
        JMP     MOVE

LAST:   LXI     D,-1
        MVI     C,FRAME.SIZE-2

; Adds DE to the address on display, or C to the register's offset, round the frame.
MOVE:   LDA     DSPMOD
        ANI     DM.RR
        JNZ     MOVE.REGISTER
        LHLD    ABUSS
        DAD     D
        SHLD    ABUSS
CANCEL: RET

MOVE.REGISTER:
        LDA     REGI
        ADD     C
        CPI     FRAME.SIZE
        JC      SELECT
        SUI     FRAME.SIZE
SELECT: STA     REGI
        RET

ALTER:  LDA     DSPMOD
        XRI     DM.MW
        STA     DSPMOD
        RET

MEMORY: MVI     A,DM.MR
        CALL    PROMPT
        LXI     H,ABUSS+1
        JMP     IOA

; Keys 1 to 6 name the frame's words in order.
REGISTER:
        MVI     A,DM.RR
        CALL    PROMPT
        CALL    RCK
        DCR     A
        CPI     FRAME.SIZE/2
        JNC     ERROR
        ADD     A
        JMP     SELECT

; Sets display mode A, with all the points lit. Clears the carry.
PROMPT: STA     DSPMOD
        XRA     A
        STA     DSPROT
        RET
