; The front panel's commands. Each gets WINDOW in HL and its key in B, with DISP's address on the
; stack above the program's registers.

; Space, backspace, Return and line feed move the window.
FORWARD:
        INX     H
        JMP     AIM
BACK:   DCX     H
        JMP     AIM
UP:     LXI     D,-8
        JMP     SHIFT
DOWN:   LXI     D,8
SHIFT:  DAD     D
AIM:    SHLD    WINDOW
        RET

; L: to the address that is typed.
LOOK:   CALL    HEXC
        JMP     AIM

; I: to the address that is in the window.
FOLLOW: MOV     E,M
        INX     H
        MOV     D,M
        XCHG
        JMP     AIM

; J: stores the word that is typed.
JUMBO:  XCHG
        CALL    HEXC
        XCHG
        MOV     M,E
        INX     H
        MOV     M,D
        RET

; S: to the saved pair whose letter is typed.
SELECT: CALL    LCFLD
        MOV     B,A
        LXI     H,0
        DAD     SP
        LXI     D,PAIRS
SEEK:   INX     H
        INX     H
        LDAX    D
        ORA     A
        RZ
        CMP     B
        JZ      AIM
        INX     D
        JMP     SEEK

; In the order of the stack. The saved SP has no effect, so the second P keeps it out of reach.
PAIRS:  DB      'PPHDBA',0

; G and X: the panel's PC becomes the interrupt's return address.
GO:     POP     H               ; DISP
        POP     D               ; PC
        POP     H               ; SP
        LXI     H,8
        DAD     SP
        MOV     M,E
        INX     H
        MOV     M,D
        MOV     A,B
        CPI     'G'
        JZ      IORET
        POP     H
        POP     D
        POP     B
        POP     PSW
        EI
        OUT     SSTEP           ; RST 7 comes after two instructions: this RET, and one more
        RET
        ASSERT  HIGH(GO) EQ HIGH(TAPE)
