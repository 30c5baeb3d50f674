; G and S. For a step the 8155's timer is started so that it raises TRAP just after the program's
; next instruction has begun.

STEP_STATES EQU 197             ; from the end of the OUT that starts the timer to that instruction

; TRAP comes here, with the program's PC on the program's stack.
        ASSERT  $ LE 0F238H
        ORG     0F238H
STEPPED:
        SHLD    LSAV
        POP     H
        PUSH    PSW
        LDA     CSRCOPY
        ORI     TIMER_STOP
        OUT     RAMCSR
        SHLD    PSAV
        POP     H
        SHLD    FSAV
        LXI     H,0
        DAD     SP
        SHLD    SSAV
        LXI     SP,BSAV+1
        PUSH    B
        PUSH    D
        RIM                     ; the first one shows the interrupt enable as it was before TRAP
        ANI     MASKS+IE_FLAG
        STA     ISAV
        LHLD    PSAV
        CALL    PUT_WORD
        CALL    CROUT
STEP_KEY:
        CALL    GETCH
        CPI     ' '
        JZ      STEP_ONCE
        CPI     CR
        JNZ     MONITR
        CALL    REGDS
        JMP     STEP_KEY

; G[addr]. The program runs with interrupts enabled, whatever ISAV says.
GO:     CALL    GET_PC
        DI
        LDA     ISAV
        ORI     IE_FLAG
        JMP     RESUME

; S[addr]. The figures are states: by either way out they add up to STEP_STATES.
STEP:   CALL    GET_PC
STEP_ONCE:
        DI
        MVI     A,SQUARE_WAVE
        OUT     TIMERHI
        MVI     A,STEP_STATES
        OUT     TIMERLO
        LDA     CSRCOPY
        ORI     TIMER_START
        OUT     RAMCSR
        CPI     0               ;  7, only to pass the time
        CPI     0               ;  7
        CPI     0               ;  7
        LDA     ISAV            ; 13

; Runs the program, with the masks and the interrupt enable that are in A.
RESUME: MOV     B,A             ;  4
        ANI     MASKS           ;  7
        ORI     SET_MASKS       ;  7
        SIM                     ;  4
        MOV     A,B             ;  4
        ANI     IE_FLAG         ;  7
        LXI     SP,ESAV         ; 10
        POP     D               ; 10
        POP     B               ; 10
        JNZ     RESUME_ENABLED  ;  7 or 10
        CPI     0               ;  7, to match the jump and the EI
        POP     PSW             ; 10
        LHLD    SSAV            ; 16
        SPHL                    ;  6
        LHLD    PSAV            ; 16
        PUSH    H               ; 12
        LHLD    LSAV            ; 16
        RET                     ; 10
RESUME_ENABLED:
        POP     PSW
        LHLD    SSAV
        SPHL
        LHLD    PSAV
        PUSH    H
        LHLD    LSAV
        EI                      ;  4
        RET

; Reads the rest of the line, and takes an address there as the program's PC.
GET_PC: CALL    GETHX
        PUSH    PSW
        CALL    NEED_CR
        POP     PSW
        RNC
        MOV     H,B
        MOV     L,C
        SHLD    PSAV
        RET
