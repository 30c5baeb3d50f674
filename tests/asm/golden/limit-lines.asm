; flags:
	REPT	65535
	REPT	65535
; nothing
	ENDM
	ENDM
