; flags: -w
	REPT	1000
	ORG	0
	DS	60000
	ENDM
