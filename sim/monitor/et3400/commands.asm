; Reset, the command loop, and the commands that show and change things.
;
; Three registers say what is on show. Each command gets them, and returns them for the next:
;   X   where its value is kept
;   B   how many bytes CHAN may change there, or 0
;   A   0 if it is an address in memory, from which FWD and BACK can move

        ORG     $FC00
RESET   LDS     #BKTBL+BKSIZE-1
        LDX     #USTACK-F_SIZE  ; the frame that WAI leaves can be read after a reset
        STX     USERS
        JSR     OUTSTO
        FCB     UC_C,UC_P,UC_U,BLANK,UC_U,UC_P+POINT
        DECA
        LDAB    #BKSIZE
EMPTY   PSHA                    ; FF into BKTBL, which brings SP down to STACK
        DECB
        BNE     EMPTY
MAIN    BSR     OBEY
        BRA     MAIN

; Waits for a key, and goes to its command with Z set if A is 0.
OBEY    PSHA
        JSR     INCH
        STX     T0
        LDX     #CMDTAB-2
OBEY1   INX
        INX
        DECA
        BPL     OBEY1
        PULA
        STAA    T1
        LDAA    1,X
        PSHA
        LDAA    0,X
        PSHA
        LDX     T0
        LDAA    T1
        RTS

; Blanks the display, and points DIGADD at its left.
CLEAR   JSR     OUTSTO
        FCB     BLANK,BLANK,BLANK,BLANK,BLANK,BLANK,POINT ; a seventh digit is not seen
        BRA     REDIS
        ASSERT  *<=CMD0

        ORG     $FFB6
CMDTAB  FDB     CMD0,CMD1,CMD2,CMD3,CMD4,CMD5,CMD6,CMD7
        FDB     CMD8,CMD9,CMDA,IFBACK,REPLAC,CMDD,CMDE,IFFWD

        ORG     $FC45
CMD0    RTS

; BR: asks for a breakpoint, if there is room for one.
        ASSERT  *==$FC46
CMD9    LDX     #BKTBL-2
BR1     INX
        INX
        CPX     #BKTBL+BKSIZE
        BEQ     FULL
        LDAA    0,X
        ANDA    1,X
        COMA
        BNE     BR1
        STX     T1
        BSR     OUTSTA
        FCB     LC_B,LC_R+POINT
        BSR     ASK
        BRA     BR2
FULL    JSR     OUTSTJ
        FCB     BLANK,UC_F,UC_U,UC_L,UC_L,BANG
BR2     INCA
        RTS
        ASSERT  *<=DOPMT

; Shows the saved PC and the opcode there.
        ORG     $FCF5
SHOWPC  LDX     USERS
        LDX     F_PC,X

; MEM: shows X and the byte at X. Leaves A = 0 and B = 1.
        ASSERT  *==$FCF9
MEM     STX     T1
        BSR     REDIS
        LDAB    #2
        LDX     #T1
        BSR     DSPLAY
        DECB
        LDX     T1
        BRA     DSPLAY
        ASSERT  *<=CMDA

; AUTO: stores byte after byte. With REPLAC for RETYPE, the stack would reach the frame.
        ORG     $FD0A
CMDA    BSR     BADDR
AUTO1   BSR     MEM
        BSR     RETYPE
        INX
        BRA     AUTO1

; EXAM, FWD and BACK. Each adds to X what the next takes away.
        ASSERT  *==$FD13
CMDE    BSR     BADDR
        DEX
        ASSERT  *==$FD16
CMDF    INX
        INX
        ASSERT  *==$FD18
CMDB    DEX
        BRA     MEM
        ASSERT  *<=REPLAC

; The keys reach BACK and FWD through these, and so only while memory is on show.
        ORG     $FD3E
IFBACK  BEQ     CMDB
IFFWD   BEQ     CMDF
        RTS
        ASSERT  *<=BKSP

; INDEX, ACCA, ACCB and PC. OUTSTJ clears A and B. On the way to SHOWREG, A counts how far the
; register is above F_B, and B its bytes.
        ORG     $FD4F
CMD4    BSR     OUTSTJ
        FCB     UC_I,LC_N+POINT
        BRA     SHOWX
        ASSERT  *==$FD55
CMD1    BSR     OUTSTJ
        FCB     UC_A,LC_C,LC_C,LC_A+POINT
        BRA     SHOWA
        ASSERT  *==$FD5D
CMD2    BSR     OUTSTJ
        FCB     UC_A,LC_C,LC_C,LC_B+POINT
        BRA     SHOWB
        ASSERT  *==$FD65
CMD3    BSR     OUTSTJ
        FCB     UC_P,LC_C+POINT
        LDAA    #F_PC-F_X
SHOWX   INCA
        INCB
SHOWA   INCA
SHOWB   INCB
SHOWREG LDX     USERS
        INX
SHOW1   INX
        DECA
        BPL     SHOW1
        BSR     DSPLAY
NOTMEM  INCA
        RTS
        ASSERT  *<=DSPLAY

; CC: the six flags, a digit each.
        ORG     $FD93
CMD5    LDX     USERS
        LDAB    F_CC,X
        JSR     REDIS
        SEC                     ; a 1 follows the flags, and B is 0 once that has gone
        ROLB
        ASLB
FLAGS1  CLRA
        ASLB
        BEQ     NOTMEM
        ROLA
        JSR     OUTHEX
        BRA     FLAGS1
        ASSERT  *<=CMD6

; SP: the program's stack pointer, which is at the top of the frame.
        ORG     $FDA8
CMD6    BSR     OUTSTJ
        FCB     UC_S,UC_P+POINT
        LDAB    #F_SIZE
        ADDB    USERS+1
        ADCA    USERS
        BSR     OUTBYT
        TBA
        BSR     OUTBYT
        CLRB
        LDAA    #1
        RTS
        ASSERT  *<=ENCODE

; SS: runs one instruction, and shows the next.
        ORG     $FE62
CMD8    BSR     SSTEP
        JMP     SHOWPC
        ASSERT  *<=SSTEP
