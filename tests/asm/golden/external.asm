; flags:
	EXTRN	FAR
	CALL	FAR
