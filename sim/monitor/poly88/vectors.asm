; The restarts, the clock, and input from the keyboard and the tape.

        ORG     0
RESET:  LXI     SP,STACK
        JMP     BOOT

; GETPC: returns its own return address in HL.
        ASSERT  $ EQ 0006H
GETPC:  POP     H
        PCHL

; Each restart saves all the registers and jumps to its handler, which ends at IORET.
        ASSERT  $ EQ 0008H
VI6:    PUSH    PSW             ; from the bus
        PUSH    B
        PUSH    D
        PUSH    H
        LHLD    SRA1
        PCHL

        ASSERT  $ EQ 0010H
VI5:    PUSH    PSW             ; from the bus
        PUSH    B
        PUSH    D
        PUSH    H
        LHLD    SRA2
        PCHL

        ASSERT  $ EQ 0018H
VI4:    PUSH    PSW             ; from the bus
        PUSH    B
        PUSH    D
        PUSH    H
        LHLD    SRA3
        PCHL

        ASSERT  $ EQ 0020H
VI3:    PUSH    PSW             ; the 8251
        PUSH    B
        PUSH    D
        PUSH    H
        LHLD    SRA4
        PCHL

        ASSERT  $ EQ 0028H
VI2:    PUSH    PSW             ; the keyboard
        PUSH    B
        PUSH    D
        PUSH    H
        LHLD    SRA5
        PCHL

        ASSERT  $ EQ 0030H
CLOCK:  PUSH    PSW             ; the mains, 60 times a second
        PUSH    B
        PUSH    D
        PUSH    H
        JMP     TICK

        PIN     0038H
SS:     PUSH    PSW             ; a single step, or a breakpoint
        PUSH    B
        PUSH    D
        PUSH    H
        LHLD    SRA7
        PCHL

; Counts TIMER up, and calls on WAKEUP when all four bytes have carried.
TICK:   LXI     H,TIMER
        OUT     RTCACK
        MVI     A,4
CARRY:  INR     M
        JNZ     IORET
        DCR     A
        INX     H
        JNZ     CARRY
        LHLD    WAKEUP
        PCHL

; USRTSR: the handler for the 8251. It only receives.
        ASSERT  $ EQ 0054H
USRTSR: LXI     H,RBUFF
        IN      USSTAT
        ANI     RXRDY
        JZ      IORET
        IN      USDATA

; IOPUT: ends a handler by leaving A in the buffer at HL, which is a flag and a byte.
        ASSERT  $ EQ 0060H
IOPUT:  MVI     M,0
        INX     H
        MOV     M,A

; IORET: ends a handler.
        ASSERT  $ EQ 0064H
IORET:  POP     H
        POP     D
        POP     B
        POP     PSW
        EI
        RET

; KI: waits for a key, and returns it in A.
        ASSERT  $ EQ 006AH
KI:     PUSH    H
        LXI     H,KBUFF
AWAIT:  MOV     A,M
        ORA     A
        JNZ     AWAIT
        DCR     M               ; taken
        INX     H
        MOV     A,M
        POP     H
        RET

; USRTI: waits for a byte from the tape, and returns it in A.
        ASSERT  $ EQ 0078H
USRTI:  PUSH    H
        LXI     H,RBUFF
        JMP     AWAIT
