; Output. Each digit goes to DIGADD, which then moves to the right. Registers that are not named
; are kept.

; REDIS: points DIGADD at the left digit.
        ORG     $FCBC
REDIS   STX     T0
        LDX     #DIGITH
        STX     DIGADD
        LDX     T0
        RTS
        ASSERT  *<=BADDR

; BKSP: moves DIGADD left by B pairs of digits, and leaves its low byte in A.
        ORG     $FD43
BKSP    LDAA    DIGADD+1
        PSHB
BKSP1   ADDA    #2*DIGSTEP
        DECB
        BNE     BKSP1
        PULB
        STAA    DIGADD+1
        RTS
        ASSERT  *<=CMD4

; DSPLAY: shows the B bytes at X. Clears A.
        ORG     $FD7B
DSPLAY  PSHB
DSPLAY1 LDAA    0,X
        INX
        JSR     OUTBYT
        DECB
        BNE     DSPLAY1
REWIND  PULB                    ; takes X back over the B bytes
        TBA
REWIND1 DEX
        DECA
        BNE     REWIND1
        RTS
        ASSERT  *<=OUTSTJ

; OUTBYT: shows A as two digits.
        ORG     $FE20
OUTBYT  PSHA
        LSRA
        LSRA
        LSRA
        LSRA
        BSR     OUTHEX
        PULA

; OUTHEX: shows the low four bits of A. Counting along the table leaves H and C as they are.
        ASSERT  *==$FE28
OUTHEX  STX     T0
        LDX     #DISTAB-1
        PSHA
        ANDA    #$0F
OUTHEX1 INX
        DECA
        BPL     OUTHEX1
        LDAA    0,X
        BSR     OUT0
        PULA
        RTS

; OUTCH: shows the segment code in A. OUT0 does too, and loads X from T0.
;
; A segment takes bit 0 of what is stored at its address, and a digit's 16 addresses hold its
; segments twice over. Storing to them all brings X to the next digit. Eighteen rotations bring A
; and C back to where they were, and the last eight show bits 7 to 0.
        ASSERT  *==$FE3A
OUTCH   STX     T0
OUT0    PSHB
        LDAB    #DIGSTEP
        LDX     DIGADD
        ROLA
        ROLA
OUTCH1  ROLA
        STAA    0,X
        DEX
        DECB
        BNE     OUTCH1
        PULB
        STX     DIGADD
        LDX     T0
        RTS

; OUTSTR: shows the codes that follow the call, through the first with its point lit, and resumes
; after them. Clears A, and leaves that address in X. OUTST1 starts at the digit in X.
        ASSERT  *==$FE50
OUTST1  STX     DIGADD
OUTSTR  TSX
        LDX     0,X
        INS
        INS
OUTSTR1 LDAA    0,X
        INX
        BSR     OUTCH
        ASLA
        BCC     OUTSTR1
        CLRA
        JMP     0,X
        ASSERT  *<=CMD8

; OUTSTA: the same from the fifth digit.
        ORG     $FC86
OUTSTA  LDX     #DIGITV
        JMP     OUTST1
        ASSERT  *<=CMDD

; OUTSTO: the same from the left digit. OUTSTJ clears B as well.
        ORG     $FD8C
OUTSTJ  CLRB
OUTSTO  LDX     #DIGITH
        JMP     OUTST1
        ASSERT  *<=CMD5

; The segment codes of the digits 0 to F.
        ORG     $FF96
DISTAB  FCB     $7E,$30,$6D,$79,$33,$5B,$5F,$70,$7F,$7B,$77,$1F,$4E,$3D,$4F,$47
