; Running a program. A breakpoint is an SWI in place of an opcode, and is there only while the
; program runs. The four opcodes wait at the top of the monitor's stack meanwhile. An empty
; breakpoint needs no care, since FFFF is in ROM.

; DO: asks for the saved PC.
        ORG     $FC8C
CMDD    LDAB    #F_PC
        LDX     USERS
DO1     INX
        DECB
        BNE     DO1
        BSR     DOPMT

; RTI: resumes the program.
        ASSERT  *==$FC96
CMD7    LDS     #STACK
        BSR     CLEAR
        JSR     SSTEP           ; to get past a breakpoint at the saved PC
        LDX     #BKSIZE
PLANT   STX     T1
        LDX     BKTBL-2,X
        LDAA    0,X
        PSHA
        LDAA    #OP_SWI
        STAA    0,X
        LDX     T1
        DEX
        DEX
        BNE     PLANT
        LDX     #TRAP
        JMP     SWIVE1
        ASSERT  *<=REDIS

; SWIVE1: sends every SWI to X from now on, and resumes the frame.
        ORG     $FEFC
SWIVE1  STX     SYSSWI+1
        LDAA    #OP_JMP
        STAA    SYSSWI
RESUME  LDS     USERS
        RTI
        ASSERT  *<=BRANCH

; A running program has met an SWI.
        ORG     $FCCE
TRAP    STS     USERS
        TSX
        LDS     #STACK-BKSIZE/2 ; below the opcodes
        LDX     F_PC-1,X
        DEX
        CPX     BKTBL
        BEQ     BREAK
        CPX     BKTBL+2
        BEQ     BREAK
        CPX     BKTBL+4
        BEQ     BREAK
        CPX     BKTBL+6
        BEQ     BREAK
        JSR     DOSWI           ; it is the program's own
        JMP     RESUME
BREAK   LDAB    #-1             ; the instruction under the SWI has yet to run
        JSR     ADVANCE
        JMP     LIFT
        ASSERT  *<=SHOWPC

; Puts the opcodes back, and waits for a command. The order is the reverse of PLANT's, for the
; sake of an address that is in the table twice.
        ORG     $FFD6
LIFT    LDX     #-BKSIZE
LIFT1   STX     T1
        LDX     BKTBL+BKSIZE,X
        PULA
        STAA    0,X
        LDX     T1
        INX
        INX
        BNE     LIFT1
        JSR     SHOWPC
        JMP     MAIN
        ASSERT  *<=STEPPED
