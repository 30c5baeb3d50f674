; flags:
Q	MACRO
	Q
	ENDM
	Q
