; The restarts, and the ways into and out of the monitor.

        ORG     0
INIT0:  LXI     D,PROBE.STEP    ; its opcode is .IDENT
        JMP     BOOT

        ORG     010Q
INT1:   CALL    SAVALL
        JMP     CLOCK

        ORG     020Q
INT2:   CALL    SAVALL
        JMP     STEPPED

        ORG     030Q
INT3:   JMP     UIVEC+6

        ORG     040Q
INT4:   JMP     UIVEC+9

        ORG     050Q
INT5:   JMP     UIVEC+12

; Waits for A ticks. Changes A and F.
        ASSERT  $ = 002BH
DLY:    JMP     PAUSE

        ORG     060Q
INT6:   JMP     UIVEC+15

        ORG     070Q
INT7:   JMP     UIVEC+18

; The body of DLY.
PAUSE:  PUSH    H
        MOV     H,A
        LDA     TICCNT
        MOV     L,A             ; the count at the start
PAUSE1: LDA     TICCNT
        SUB     L
        CMP     H
        JC      PAUSE1
        POP     H
        RET

; Completes a frame on the PC that lies under the return address. The frame becomes the program's,
; unless it is the monitor that was interrupted.
; Out: HL = the frame, DE = CTLFLG's address. Changes A and F.
        ASSERT  $ <= 005AH
        ORG     005AH
SAVALL: XTHL
        PUSH    D
        PUSH    B
        PUSH    PSW
        XCHG                    ; DE = the return address
        LXI     H,FRAME.SIZE-2
        DAD     SP
        PUSH    H
        LXI     H,0
        DAD     SP
        PUSH    D
        LXI     D,CTLFLG
        LDAX    D
        ANI     CB.MTL+CB.SSI
        CPI     CB.MTL+CB.SSI
        RZ
        SHLD    REGPTR
        RET

; The end of a tick. A clock hook finds INTXIT as its return address.
        ASSERT  $ <= 0077H
        ORG     0077H
HOOK:   CNZ     UIVEC

; Resumes from the frame on top of the stack.
        ASSERT  $ = 007AH
INTXIT: POP     H               ; the copy of SP
        POP     PSW
        POP     B
        POP     D
        POP     H
        EI
        RET

; Level 2: a step has been made, or RST 2 was run. DE = CTLFLG's address.
STEPPED:
        LDAX    D
        ORI     CB.SSI
        STAX    D
        OUT     OP.CTL
        ANI     CB.MTL
        JZ      UIVEC+3       ; the program's own step or breakpoint
        JMP     MTR

; Takes the display and the mode back from a program.
RECLAIM:
        LDA     .MFLAG
        ANI     NOT (UO.DDU+UO.NFR) AND 0FFH
        STA     .MFLAG
        MVI     A,STOPPED
        STA     CTLFLG
        RET

; Gives up whatever is under way, and goes back to the last frame.
        ASSERT  $ <= 00D2H
        ORG     00D2H
ERROR:  DI
        LHLD    REGPTR
        SPHL
        CALL    RECLAIM
        EI
        CALL    ALARM
        JMP     MTR

; The command loop, with the program's frame on top of the stack.
        ASSERT  $ <= 00E4H
        ORG     00E4H
MTR:    EI
MTR1:   LDA     DSPMOD
        ANI     DM.MW           ; one point to go round in alter mode, otherwise none
        CMA
        STA     DSPROT
        CALL    RCK
        CALL    OBEY
        JMP     MTR1
