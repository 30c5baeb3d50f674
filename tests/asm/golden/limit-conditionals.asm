; flags:
	REPT	5000
	IFT	1
	ENDM
