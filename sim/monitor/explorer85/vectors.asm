; The vectors. After a reset or an interrupt the ROM also shows at 0000, and each of these jumps
; takes it away again.

        ORG     0F000H
        JMP     0F003H
        JMP     POWER_ON

        ORG     0F024H
        JMP     STEPPED         ; TRAP, from the 8155's timer
        ORG     0F02CH
        JMP     RST55
        ORG     0F034H
        JMP     RST65
        ORG     0F03CH
        JMP     BUTTON          ; RST 7.5

; The I button saves the registers and signs on. As in Netronics' monitor, PC and SP are not kept:
; both then read as the top of the monitor's stack.
        ORG     0F04BH
BUTTON: LXI     SP,HSAV+1
        PUSH    H
        PUSH    PSW
        PUSH    B
        PUSH    D
        RIM
        ANI     MASKS+IE_FLAG
        STA     ISAV
        LXI     H,STACK
        SHLD    PSAV
        SHLD    SSAV
SIGN_ON:
        LXI     H,T_SIGN_ON
        CALL    PUT_TEXT
        JMP     MONITR
