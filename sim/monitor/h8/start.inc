; Power-on and RST. RAM keeps its contents, but for a few cells and the top of the stack.

RAM     EQU     2000H
PROBE.STEP EQU  1024
TAPE.MODE EQU   116Q            ; 8 data bits, no parity, 1 stop bit, clock x16
OPCODE.RET EQU  311Q

; DE = PROBE.STEP
BOOT:   LXI     H,RAM
BOOT1:  DAD     D
        MOV     A,M
        CMA
        MOV     M,A
        CMP     M
        CMA
        MOV     M,A
        JZ      BOOT1           ; this KiB is there too
        DCX     H
        SPHL
        PUSH    H               ; so that the PC on display shows the size of memory too

        MVI     A,OPCODE.RET
        STA     IOWRK+2
        MVI     A,FRAME.PC
        STA     REGI
        LXI     H,0
        SHLD    DSPROT          ; and DSPMOD
        SHLD    .MFLAG          ; and CTLFLG
        MVI     A,1
        STA     REFIND
        MVI     A,TAPE.MODE
        OUT     OP.TPC

        LXI     H,ERROR         ; HL and the flags as PAM-8 leaves them
        CMP     A
        CALL    SAVALL
        JMP     ERROR
