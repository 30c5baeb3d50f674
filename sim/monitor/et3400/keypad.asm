; Input. Registers that are not named are kept.

STEADY  EQU     32              ; scans in a row that must agree

; ENCODE: scans the keypad once. If just one key is down, sets C and gives its value in A.
; Clears H and V, and sets N and Z by X.
        ORG     $FDBB
ENCODE  STX     T0
        PSHB
        LDAA    KEYCOL1         ; gather the 16 keys in B and A, in the order of KEYTAB
        ASLA
        ASLA
        ASLA
        LDAB    KEYCOL0
        ASLA
        ROLB
        ASLA
        ROLB
        PSHB
        LDAB    KEYCOL2
        ANDB    #%00011111
        ABA                     ; no bits meet, so H and C are cleared
        PULB
        LDX     #KEYTAB-1
        INCA
        BEQ     ENCODE1         ; none of A's keys is down
        INCB
        BNE     ENCODE3         ; some of both are
        DECA
        TAB
        LDX     #KEYTAB+8-1
ENCODE1 COMB
        CLC
        BEQ     ENCODE3         ; no key: A gets the last byte of DISTAB, 47
        INX                     ; ten cycles, so that a key takes 104 to 187
        DEX
        NOP
ENCODE2 INX
        LSRB
        BCC     ENCODE2
        CMPB    #1              ; C stays set if that was the only key
ENCODE3 LDAA    0,X
        LDX     T0
        PULB
        RTS
        ASSERT  *<=INCH

        ORG     $FFA6
KEYTAB  FCB     $5,$2,$D,$A,$7,$4,$1,$0 ; B's keys, from bit 0
        FCB     $F,$C,$9,$6,$3,$E,$B,$8 ; and A's

; INCH: waits until no key is down, and then until one is. Gives its value in A.
        ORG     $FDF4
INCH    PSHB
KEYUP   LDAB    #-STEADY
KEYUP1  BSR     ENCODE
        BCS     KEYUP
        INCB
        BNE     KEYUP1
KEYDN   LDAB    #-STEADY
KEYDN1  BSR     ENCODE
        BCC     KEYDN
        INCB
        BNE     KEYDN1
        PULB
        RTS

; IHB: reads a byte into A as two keys, showing each, and waits for the second's release.
        ASSERT  *==$FE09
IHB     PSHB
        BSR     INCH
        BSR     OUTHEX
        TAB
        ASLB
        ASLB
        ASLB
        ASLB
        BSR     INCH
        BSR     OUTHEX
        ABA
        PULB
        PSHA
IHB1    BSR     ENCODE
        BCS     IHB1
        PULA
        RTS
        ASSERT  *<=OUTBYT

; REPLAC, which is the command CHAN: has the B bytes just shown typed anew, and stores them at X.
        ORG     $FD1B
REPLAC  TSTB
        BEQ     REPLAC1
        PSHA
        BSR     RETYPE
        PULA
REPLAC1 RTS
RETYPE  BSR     BKSP

; PROMPT: shows two underscores for each of B bytes, and reads those bytes to X. Clears A.
        ASSERT  *==$FD25
PROMPT  LDAA    #UNDER
        PSHB
        ASLB
PROMPT1 JSR     OUTCH
        DECB
        BNE     PROMPT1
        PULB                    ; the count again, and it stays on the stack for REWIND
        PSHB
        BSR     BKSP
PROMPT2 JSR     IHB
        STAA    0,X
        INX
        DECB
        BNE     PROMPT2
        BRA     REWIND
        ASSERT  *<=IFBACK

; DOPMT and ADDR: prompt ____do. or ____Ad. and read two bytes to X. Leave A = 0 and B = 2.
        ORG     $FC6F
DOPMT   STX     T1
        BSR     OUTSTA
        FCB     LC_D,LC_O+POINT
ASK     LDAB    #2              ; to the address in T1, on the first four digits
        LDX     T1
        BSR     REDIS
        JMP     PROMPT
        ASSERT  *==$FC7E
ADDR    STX     T1
        BSR     OUTSTA
        FCB     UC_A,LC_D+POINT
        BRA     ASK
        ASSERT  *<=OUTSTA

; BADDR: the same as ADDR, but gives the address in X.
        ORG     $FCC6
BADDR   LDX     #T1
        BSR     ADDR
        LDX     T1
        RTS
        ASSERT  *<=TRAP
