; kit77: board=h8 dialect=intel
; The source of intel.object. The bytes of the link are noted after "=", in order of address.
        EXTRN   N,SIGNED,HEATH          ; N is 1234H
PAIR    MACRO   X
        LOCAL   HERE
HERE:   DW      X,HERE
        ENDM
        ASEG
        ORG     2040H
        CALL    HORN                    ; = CD 60 02
        CSEG    INPAGE
GO:     MVI     A,HIGH(N+GO)            ; = 3E 32
        DB      LOW N,(N AND 0FH)+JMP   ; = 34 C7
        DW      -N,NOT N,!N             ; = CC ED CB ED 00 00
        DW      N*2,N/2,N MOD 7,N-1     ; = 68 24 1A 09 05 00 33 12
        DW      N SHL 4,N SHR 4         ; = 40 23 23 01
        DW      N OR 1,N XOR 4          ; = 35 12 30 12
        DB      N && 0,N || 0           ; = 00 FF
        DB      N EQ 1,N NE 1,N LT 1    ; = 00 FF 00
        DB      N LE 1,N GT 1,N GE 1    ; = 00 FF FF
        PAIR    LATER                   ; = 35 12 65 20
        PHASE   8000H
AWAY:   DW      AWAY                    ; = 00 80
        DEPHASE
        DW      SIGNED,HEATH,CELL,BOTH  ; = 31 F7 34 12 78 20 7A 20
LATER   EQU     N+1
        ASSERT  N,'N is zero'
        ERRNZ   N-1234H
        ERRPL   -N
        ERRMI   N
        DSEG    ALIGN=8
CELL:   DS      2
        COMMON  /BOTH/
BOTH:   DS      1
        END     GO
