; The logical devices and their drivers. The routines themselves stand at the published addresses,
; and each leaves BC, DE, HL and the interrupt enable alone.
;
; Masking a field of the status byte sorts it by the flags: 00 (the TTY) is zero, 11 (the user's
; driver) has even parity, and 01 and 10 have odd parity.

; CI: a byte from the CONSOLE to A. The dummy gives 00.
        ORG     0EE84H
CI:     LDA     IOSB
        ANI     F_CONSOLE
        JZ      TTY_IN
        JPE     USERCI
        DCR     A
        RZ
        JMP     RI              ; batch

; RI: a byte from the READER to A, with carry clear; or 00 and carry set if none comes.
        ASSERT  $ LE 0EE95H
        ORG     0EE95H
RI:     LDA     IOSB
        ANI     F_READER
        JZ      TTY_READ
        JPE     USERRI
        CPI     00001000B       ; the dummy gives its field, 08
        RZ
        JMP     FAST_READ

; CO: C to the CONSOLE.
        ASSERT  $ LE 0EEAAH
        ORG     0EEAAH
CO:     LDA     IOSB
        ANI     F_CONSOLE
        JZ      TTY_OUT
        JPE     USERCO
        DCR     A
        RZ
        JMP     LO              ; batch

; PO: C to the PUNCH.
        ASSERT  $ LE 0EEBBH
        ORG     0EEBBH
PO:     LDA     IOSB
        ANI     F_PUNCH
        JZ      TTY_OUT
        JPE     USERPO
        CPI     00100000B       ; the dummy
        RZ
        JMP     FAST_PUNCH

; LO: C to the LIST device.
        ASSERT  $ LE 0EECEH
        ORG     0EECEH
LO:     LDA     IOSB
        ANI     F_LIST
        JZ      TTY_OUT
        RPO                     ; either dummy
        JMP     USERLO

; CSTS: FF if a byte from the TTY waits, else 00. Any other CONSOLE gives its field.
        ASSERT  $ LE 0EEE1H
        ORG     0EEE1H
CSTS:   LDA     IOSB
        ANI     F_CONSOLE
        RNZ
        IN      TTYSTAT
        ANI     TTYRECV
        JMP     TRUTH

; TBRK: FF if the TTY's line has had a framing error, else 00.
        ASSERT  $ LE 0EEEFH
        ORG     0EEEFH
TBRK:   IN      TTYSTAT
        ANI     TTYBREAK
TRUTH:  RZ
        ORI     0FFH
        RET

; ICHK: the status byte to A.
        ASSERT  $ EQ 0EEF7H
ICHK:   LDA     IOSB
        RET

; ISET: C to the status byte.
        ASSERT  $ EQ 0EEFBH
ISET:   MOV     A,C
        STA     IOSB
        RET

; SSR: C, which is XON or XOFF, to the TTY if that is the READER.
        ASSERT  $ EQ 0EF00H
SSR:    LDA     IOSB
        ANI     F_READER
        JZ      TTY_OUT
        RET

; TSET: C to the serial module's control word.
        ASSERT  $ EQ 0EF09H
TSET:   MOV     A,C
        OUT     TTYCTRL
        RET

FAST_PUNCH:
        IN      PTSTAT
        ANI     PTPREADY
        JZ      FAST_PUNCH
        MOV     A,C
        OUT     PTPDATA
        RET

; A reader is given 2.74 million states, which is this many turns of 51.
PATIENCE EQU    53835

FAST_READ:
        PUSH    H
        LXI     H,PATIENCE
FAST_POLL:
        IN      PTSTAT
        ANI     PTRREADY
        JNZ     FAST_TAKE
        DCX     H
        MOV     A,H
        ORA     L
        JNZ     FAST_POLL
TIMED_OUT:
        POP     H
        STC
        RET
FAST_TAKE:
        POP     H
        IN      PTRDATA
        RET

TTY_READ:
        PUSH    H
        LXI     H,PATIENCE
TTY_POLL:
        IN      TTYSTAT
        ANI     TTYRECV
        JNZ     TTY_HAS_BYTE
        DCX     H
        MOV     A,H
        ORA     L
        JNZ     TTY_POLL
        JMP     TIMED_OUT
TTY_HAS_BYTE:
        POP     H
TTY_IN: IN      TTYSTAT
        ANI     TTYRECV
        JZ      TTY_IN
        IN      TTYDATA
        RET

TTY_OUT:
        IN      TTYSTAT
        ANI     TTYSEND
        JZ      TTY_OUT
        MOV     A,C
        OUT     TTYDATA
        RET
