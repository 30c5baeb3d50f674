; The stepper. The trainer has no hardware for it, and an SWI cannot be planted in ROM. So an
; instruction is copied to the stack and run there with an SWI after it, unless it could go
; somewhere else: what those do is done to the frame.

; SSTEP: runs one instruction of the frame, or none if its opcode is undefined. Changes T1 and
; every register.
        ORG     $FE6B
SSTEP   LDX     USERS
        LDX     F_PC,X
        LDX     0,X
        STX     T1              ; the opcode, and the byte after it
        LDAB    T1
        LDX     #OPTAB-1
STEP1   INX
        SUBB    #8
        BCC     STEP1
        LDAA    0,X
STEP2   LSRA
        INCB
        BNE     STEP2
        BCS     STEPEND

        LDAA    T1              ; count its bytes in B, by the rows of the opcode map
        CMPA    #OP_BRA
        BCS     ONE
        CMPA    #$30
        BCS     BRANCH
        CMPA    #$60
        BCS     ONE
        ANDA    #%10111101
        CMPA    #OP_CPX         ; or LDS or LDX, immediate
        BEQ     THREE
        COMA
        BITA    #$30            ; rows 7, B and F are extended
        BNE     TWO
THREE   INCB
TWO     INCB
ONE     INCB
        PSHB
        BSR     ADVANCE
        PULB

; From here on X is USERS, and the frame's PC is past the instruction.
        LDAA    T1
        CMPA    #OP_BSR
        BEQ     DOBSR
        CMPA    #OP_RTI
        BEQ     DORTI
        CMPA    #OP_RTS
        BEQ     DORTS
        CMPA    #OP_SWI
        BEQ     DOSWI
        ANDA    #%11101111      ; extended as indexed
        CMPA    #OP_JMPX
        BEQ     DOJMP
        CMPA    #OP_JSRX
        BEQ     DOJSR
        JMP     EXECUTE

DOJSR   BSR     PUSHPC
DOJMP   LDX     USERS
        LDAB    T1+1
        LDAA    T1
        BITA    #%00010000
        BNE     DOJMP1
        DEX                     ; indexed: add B to the frame's X instead of its PC
        DEX
        CLRA
        BRA     ADDPC
DOJMP1  TBA                     ; extended: the low byte is the instruction's last
        LDX     F_PC,X
        DEX
        LDAB    0,X
        BRA     SETPC

DOBSR   BSR     PUSHPC
        LDAB    T1+1

; ADVANCE adds the signed B to the frame's PC, and SETPC sets that to A and B. Both leave X = USERS.
ADVANCE LDX     USERS
        CLRA
        TSTB
        BPL     ADDPC
        DECA
ADDPC   ADDB    F_PC+1,X
        ADCA    F_PC,X
SETPC   LDX     USERS
        STAA    F_PC,X
        STAB    F_PC+1,X
STEPEND RTS

; The frame above this one takes its place.
DORTI   LDAB    #F_SIZE
DORTI1  INX
        DECB
        BNE     DORTI1
        STX     USERS
        RTS
        ASSERT  *<=SWIVE1

; The CPU decides. With the program's flags it calls these four bytes on the stack, which clear
; the offset unless the branch is taken: Bcc *+3, CLRB, RTS.
        ORG     $FF05
BRANCH  LDAB    #OP_RTS
        PSHB
        LDAB    #OP_CLRB
        PSHB
        LDAB    #1
        PSHB
        PSHA
        INCB
        BSR     ADVANCE         ; past the branch
        LDAB    T1+1
        LDAA    F_CC,X
        ORAA    #I_FLAG
        TSX
        TAP
        JSR     0,X
        INS
        INS
        INS
        INS
        BRA     ADVANCE

; The other registers move up to meet the return address, which so becomes the frame's PC.
DORTS   LDAB    #F_PC-1
DORTS1  LDAA    F_PC-1,X
        STAA    F_PC+1,X
        DEX
        DECB
        BNE     DORTS1
        BRA     DORTI           ; X is five below USERS, which must rise by two

; The frame stays as the one that SWI pushed. A copy below it goes on at USWI, with I set.
DOSWI   LDX     USERS
        LDAB    #F_SIZE
DOSWI1  LDAA    F_SIZE,X
        STAA    0,X
        DEX
        DECB
        BNE     DOSWI1
        STX     USERS
        ORAA    #I_FLAG
        STAA    F_CC,X
        CLRA
        LDAB    #USWI
        BRA     SETPC

; The frame moves down by two. What is left of the old one is its PC, as a return address.
PUSHPC  DEX
        DEX
        STX     USERS
        LDAB    #F_SIZE
PUSHPC1 LDAA    3,X
        STAA    1,X
        INX
        DECB
        BNE     PUSHPC1
        RTS

; Pushes the frame's PC, an SWI and the B bytes of the instruction, and resumes the frame there.
EXECUTE LDAA    F_PC+1,X
        PSHA
        LDAA    F_PC,X
        PSHA
        LDAA    #OP_SWI
        PSHA
        LDX     F_PC,X
EXEC1   DEX
        LDAA    0,X
        PSHA
        DECB
        BNE     EXEC1
        TSX
        STX     T1
        LDAA    T1
        LDAB    T1+1
        JSR     SETPC
        LDX     #STEPPED
        BRA     SWIVE1
        ASSERT  *<=OPTAB

; The copy has run. The PC that its SWI saved points at the true PC on the monitor's stack, so no
; cell that the instruction could have changed is needed to find the way back.
        ORG     $FFEC
STEPPED STS     USERS
        TSX
        LDX     F_PC-1,X
        TXS
        PULA
        PULB
        JMP     SETPC
        ASSERT  *<=VECTORS

; A bit for each opcode, highest first; 1 is undefined. As in Heath's table, 02 is let through.
        ORG     $FF76
OPTAB   FDB     %1001110000000000,%0011110010101111 ; 00
        FDB     %0100000000000000,%0000000010101100 ; 20
        FDB     %0110010000010010,%0110010000010010 ; 40
        FDB     %0110010000010000,%0110010000010000 ; 60
        FDB     %0001000100000001,%0001000000000100 ; 80
        FDB     %0001000000000000,%0001000000000000 ; A0
        FDB     %0001000100001101,%0001000000001100 ; C0
        FDB     %0001000000001100,%0001000000001100 ; E0
